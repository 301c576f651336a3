package org.hostbin.protocol.bin;

import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.TransferContext;

/** The fixed strings of #BIN#, and the timeouts that sender and receiver share. */
final class BinSyntax {
  static final Bytes CR = Bytes.ofLatin1("\r");
  static final Bytes CHAT_PREFIX = Bytes.ofLatin1("SP\\-");
  static final Bytes ABORT = Bytes.ofLatin1("\r#ABORT#\r");
  static final Bytes BARE_ABORT = Bytes.ofLatin1("#ABORT#\r");

  /**
   * The byte that a host-mode program sends repeatedly to resynchronise with its TNC. If the TNC
   * was still reading a data frame, these bytes complete it and go on the air. That frame is the
   * sender's last and would spoil the whole fragment, so a final frame that ends in this byte is
   * not kept.
   */
  static final Bytes HOST_MODE_FILLER = Bytes.of(1);

  /** The abort of the #BIN# specification, the commoner one without a leading CR, and LinPac's. */
  static final List<Bytes> ABORTS = List.of(ABORT, BARE_ABORT, Bytes.ofLatin1("\n#ABORT#\n"));

  /**
   * The line that a hostbin adds to a bare {@code #OK#} if the sender may be a hostbin too. That
   * sender then knows that a verdict will come, and reports no success without one.
   */
  static final String VERDICT_PROMISE = "#HB1#VERDICT#HB1#";

  /** {@link #VERDICT_PROMISE} has this twice, so that one damaged byte cannot hide it. */
  static final String PROMISE_MARK = "#HB1#";

  private static final String REFUSED = "Refused: ";
  private static final String STOPPED = "Stopped: ";

  private static final int SOCKET_BUFFER_BYTES = 80_000;

  private static final int SLOW_READ_BYTES_PER_SECOND = 2000;

  private static final Pattern AFTER_LINE_END = Pattern.compile("(?<=[\\r\\n])");

  private BinSyntax() {}

  /** Lets a reader stop after any line, and hand on the rest of the frame. */
  static List<Bytes> splitAfterLineEnds(Bytes frame) {
    return AFTER_LINE_END.splitAsStream(frame.latin1()).map(Bytes::ofLatin1).toList();
  }

  static Bytes line(String text) {
    return Bytes.ofUtf8(text + "\r");
  }

  /** The line after a receiver's refusal. */
  static Bytes refusalReason(String reason) {
    return line(REFUSED + reason);
  }

  /** The line after a receiver's abort. */
  static Bytes abortReason(String reason) {
    return line(STOPPED + reason);
  }

  /** The reason in a line that follows a refusal or an abort. */
  static String reasonIn(String line) {
    return line.replaceFirst("^(" + REFUSED + "|" + STOPPED + ")", "");
  }

  /** No single form reaches every program, so both are sent, each in a frame of its own. */
  static void sendAbort(TransferContext context) {
    context.send(ABORT);
    context.send(BARE_ABORT);
  }

  /** Long enough for frames that were sent together to have all arrived. */
  static Duration shortPause(TransferContext context) {
    return context.withinSilenceLimit(Duration.ofSeconds(context.isPacketRadio() ? 10 : 1));
  }

  /** Long enough for a few retries of a lost frame. */
  static Duration longPause(TransferContext context) {
    return context.withinSilenceLimit(Duration.ofSeconds(context.isPacketRadio() ? 45 : 5));
  }

  /**
   * How long a sender waits for the receiver's verdict. On a socket, bytes count as sent while
   * still in its buffers, so time is added for a slow receiver to read them.
   */
  static Duration verdictWait(TransferContext context, long bytesSent) {
    long buffered = context.isPacketRadio() ? 0 : Math.min(bytesSent, SOCKET_BUFFER_BYTES);
    return context.withinSilenceLimit(
        longPause(context).plusSeconds(buffered / SLOW_READ_BYTES_PER_SECOND));
  }
}
