package org.hostbin.protocol.xmodem;

import java.time.Duration;
import org.hostbin.transfer.TransferContext;

/**
 * The timer of an XMODEM sender or receiver. The timeouts of the XMODEM specification suit a cable.
 * On the radio a block comes in several frames, any of which may need retries, and a NAK sent
 * meanwhile only adds to the queue. So radio timeouts are long, and each starts when the link has
 * delivered what we last sent.
 */
final class XmodemTimer {
  /** What is being waited for, with its milliseconds on a cable and on the radio. */
  enum Timeout {
    /** The rest of a block. */
    NEXT_BYTE(1000, 90_000),
    NEXT_BLOCK(10_000, 120_000),
    /** An answer to C, before it is repeated or given up for NAK. */
    CRC_BLOCK(3000, 30_000),
    /** The end of a damaged block, or of other noise. */
    QUIET(1000, 10_000),
    /** An ACK that may yet follow a C or NAK. A receiver can wait for {@link #QUIET} before it. */
    LATE_ACK(1000, 20_000),
    /** A further byte, which would show that an EOT, C or NAK was only part of noise or text. */
    LONE_BYTE(300, 3000),
    /** A step that only some MacTerminal programs take, such as the transfer of an empty fork. */
    OPTIONAL_STEP(3000, 30_000),
    /** The answer to EOT. Receivers wait a second first, to be sure that nothing follows it. */
    EOT_ANSWER(4000, 20_000),
    /** The receiver's answer to a block. */
    ANSWER(60_000, 300_000);

    private final int cableMillis;
    private final int radioMillis;

    Timeout(int cableMillis, int radioMillis) {
      this.cableMillis = cableMillis;
      this.radioMillis = radioMillis;
    }
  }

  private final TransferContext context;
  private Duration duration = Duration.ZERO;
  private boolean awaitsLinkAck;

  XmodemTimer(TransferContext context) {
    this.context = context;
  }

  void start(Timeout timeout) {
    Duration time =
        Duration.ofMillis(context.isPacketRadio() ? timeout.radioMillis : timeout.cableMillis);
    boolean usesSilenceLimit = timeout == Timeout.ANSWER && context.isPacketRadio();
    start(usesSilenceLimit ? context.silenceLimit() : context.withinSilenceLimit(time));
  }

  void start(Duration time) {
    duration = time;
    awaitsLinkAck = context.acknowledgedBytes() < context.sentBytes();
    context.setTimer(awaitsLinkAck ? context.silenceLimit() : time);
  }

  /** Stops waiting for the link to acknowledge what we sent, because the peer has answered it. */
  void peerHasAnswered() {
    awaitsLinkAck = false;
    context.setTimer(duration);
  }

  void acknowledged() {
    if (awaitsLinkAck) {
      start(duration);
    }
  }

  /** Whether the timer ran out because the link delivered nothing, not because the peer is slow. */
  boolean linkIsStuck() {
    return awaitsLinkAck;
  }
}
