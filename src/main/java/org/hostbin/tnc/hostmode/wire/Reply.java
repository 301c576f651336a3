package org.hostbin.tnc.hostmode.wire;

import com.google.common.primitives.Ints;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;

/**
 * What the TNC answers: {@code channel, code}, then nothing (code 0), text ending in a zero byte
 * (codes 1 to 5), or {@code length - 1} and bytes (codes 6 and 7).
 */
public record Reply(int channel, Code code, Bytes body) {
  /** The eight reply codes. */
  public enum Code {
    DONE(0),
    TEXT(1),
    REFUSED(2),
    STATUS(3),
    MONITOR_HEADER(4),
    MONITOR_HEADER_WITH_PAYLOAD(5),
    MONITOR_PAYLOAD(6),
    DATA(7);

    final int number;

    Code(int number) {
      this.number = number;
    }

    boolean isCounted() {
      return this == MONITOR_PAYLOAD || this == DATA;
    }
  }

  public static Reply done(int channel) {
    return new Reply(channel, Code.DONE, Bytes.EMPTY);
  }

  public static Reply withText(int channel, Code code, String text) {
    return new Reply(channel, code, Bytes.ofLatin1(text));
  }

  /**
   * The body without the spaces and line ends that some TNCs add. It may still hold control
   * characters, so it is not safe to show.
   */
  public String text() {
    return body.latin1().strip();
  }

  /** The number that a query's answer begins with, as in {@code 10 (0)}. */
  public OptionalInt number() {
    String digits = text().replaceFirst("(?s)\\D.*", "");
    Integer value = code == Code.TEXT ? Ints.tryParse(digits) : null;
    return value == null ? OptionalInt.empty() : OptionalInt.of(value);
  }

  public Bytes encode() {
    Bytes head = Bytes.of(channel, code.number);
    if (code == Code.DONE) {
      return head;
    }
    return code.isCounted()
        ? head.concat(Bytes.of(body.size() - 1)).concat(body)
        : head.concat(body).concat(Bytes.of(0));
  }
}
