package org.hostbin.tnc.kiss;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.List;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.jspecify.annotations.Nullable;

/**
 * Estimates when the modem will have transmitted the frames it was given, which KISS never reports.
 */
final class OwnTransmission {
  private static final int FULL_FRAME_BITS = 2300;
  private static final int ANSWER_BITS = 320;

  /**
   * The most that other stations' traffic may postpone the estimated end. After that T1 runs
   * anyway.
   */
  private static final Duration MAX_CHANNEL_WAIT = Duration.ofMinutes(1);

  /** On a channel that has been free for this long, the modem has taken its turn. */
  private static final Duration MAX_SLOT_WAIT = Duration.ofSeconds(4);

  private static final Duration LATE_START = Duration.ofSeconds(2);

  private final BitRateEstimate bitRateEstimate;
  private @Nullable Frame lastFrame;
  private boolean hasInformation;
  private boolean polls;
  private boolean answered;
  private Duration txDelay = Duration.ZERO;
  private Duration handedOverAt = Duration.ZERO;
  private Duration lastBusyAt = Duration.ZERO;
  private Duration length = Duration.ZERO;
  private Duration end = Duration.ZERO;
  private Duration endAtSlowestRate = Duration.ZERO;
  private Duration latestEnd = Duration.ZERO;

  OwnTransmission(BitRateEstimate bitRateEstimate) {
    this.bitRateEstimate = bitRateEstimate;
  }

  Duration end() {
    return end;
  }

  /**
   * When more may be handed over. The modem may have begun late, and would add the frames to a long
   * transmission that is still going on.
   */
  Duration readyAt() {
    return answered || length.compareTo(LATE_START) < 0 ? end : end.plus(LATE_START);
  }

  /**
   * When T1 may start to run: once the first frame of a prompt answer would have been heard. If our
   * burst did not poll, that may be a full I frame with the acknowledgement piggybacked.
   */
  Duration earliestRetry() {
    boolean mayBePiggybacked = hasInformation && !polls;
    return answered || lastFrame == null
        ? end
        : end.plus(txDelay)
            .plus(
                mayBePiggybacked
                    ? bitRateEstimate.timeOf(FULL_FRAME_BITS)
                    : bitRateEstimate.timeOf(hasInformation ? ANSWER_BITS : ANSWER_BITS / 2));
  }

  /** Records a transmission. Its length includes every digipeater's, as each sends it all again. */
  void handedToModem(List<Frame> frames, Duration txDelay, Duration now) {
    Frame last = frames.get(frames.size() - 1);
    long bits = frames.stream().mapToLong(f -> Hdlc.bitsOnAir(f.encode()) * hopsLeft(f)).sum();
    lastFrame = last;
    hasInformation = frames.stream().anyMatch(frame -> frame.control().type() == FrameType.I);
    polls = last.isCommand() && last.control().pollFinal();
    // While the rate is unknown, a long burst gets one early poll, in case the channel is a fast
    // one.
    // Whatever follows that poll waits for the slowest rate.
    Duration start = answered ? now : Comparators.max(Comparators.max(end, endAtSlowestRate), now);
    answered = false;
    this.txDelay = txDelay;
    handedOverAt = now;
    lastBusyAt = now;
    Duration keying = txDelay.multipliedBy(hopsLeft(last));
    endAtSlowestRate = start.plus(keying).plus(bitRateEstimate.timeOf(bits));
    length =
        keying.plus(
            bits > 2 * FULL_FRAME_BITS
                ? bitRateEstimate.likelyTimeOf(bits)
                : bitRateEstimate.timeOf(bits));
    end = start.plus(length);
    latestEnd = end.plus(MAX_CHANNEL_WAIT);
  }

  private static long hopsLeft(Frame frame) {
    return 1L + frame.route().via().size() - frame.repeated();
  }

  /** A peer has answered what was handed over at {@code when}. */
  void confirm(Duration when, Duration now) {
    if (when.compareTo(handedOverAt) >= 0) {
      answered = true;
      end = Comparators.min(end, now);
    }
  }

  /**
   * Corrects the estimate. A half-duplex radio hears nothing while it sends, so our transmission is
   * either over (this frame answers it) or has not begun.
   */
  void heard(Frame frame, Duration now) {
    Frame last = lastFrame;
    if (last == null || frame.source().equals(last.source())) {
      return;
    }
    boolean answers =
        frame.source().equals(last.route().destination())
            && frame.route().destination().equals(last.source());
    Duration began = now.minus(bitRateEstimate.timeOf(Hdlc.bitsOnAir(frame.encode())));
    boolean modemHadTime =
        began.minus(lastBusyAt).compareTo(MAX_SLOT_WAIT.multipliedBy(hopsLeft(last))) > 0;
    lastBusyAt = now;
    if (answers && (!hasInformation || modemHadTime)) {
      answered = true;
      end = Comparators.min(end, now);
    } else if (now.compareTo(end) < 0) {
      end = Comparators.min(now.plus(length), latestEnd);
    }
  }
}
