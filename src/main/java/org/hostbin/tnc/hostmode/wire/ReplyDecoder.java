package org.hostbin.tnc.hostmode.wire;

import java.util.List;
import org.hostbin.data.Bytes;

/** Decides what the bytes received since the last request amount to. */
public final class ReplyDecoder {
  /** Several times the longest text any TNC is known to send. */
  public static final int MAX_REPLY_BYTES = 1024;

  private static final List<Reply.Code> CODES = List.of(Reply.Code.values());

  /** The outcome of decoding. */
  public sealed interface Result {}

  /** The bytes begin with a reply; {@code surplus} is what follows it. */
  public record Complete(Reply reply, Bytes surplus) implements Result {}

  /** More bytes could still make a reply. */
  public record Incomplete() implements Result {}

  /** No reply begins like this. */
  public record Malformed() implements Result {}

  private ReplyDecoder() {}

  public static Result decode(Bytes input) {
    if (input.size() < 2) {
      return new Incomplete();
    } else if (input.at(1) >= CODES.size()) {
      return new Malformed();
    }
    Reply.Code code = CODES.get(input.at(1));
    if (code == Reply.Code.DONE) {
      return new Complete(Reply.done(input.at(0)), input.drop(2));
    } else if (code.isCounted()) {
      int end = input.size() < 3 ? Integer.MAX_VALUE : 3 + input.at(2) + 1;
      return input.size() < end
          ? new Incomplete()
          : new Complete(new Reply(input.at(0), code, input.slice(3, end)), input.drop(end));
    }
    int end = input.latin1().indexOf('\0', 2);
    if (end < 0) {
      return input.size() > MAX_REPLY_BYTES ? new Malformed() : new Incomplete();
    }
    return new Complete(new Reply(input.at(0), code, input.slice(2, end)), input.drop(end + 1));
  }
}
