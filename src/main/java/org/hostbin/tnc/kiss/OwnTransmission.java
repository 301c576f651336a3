package org.hostbin.tnc.kiss;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.List;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.jspecify.annotations.Nullable;

/**
 * Estimates when the modem will have transmitted the frames it was given, which KISS never reports.
 */
final class OwnTransmission {
  /** In a shorter burst the turnaround takes too much of the round trip to measure the bit rate. */
  private static final int MEASURABLE_BITS = 4000;

  private static final int FULL_FRAME_BITS = 2300;

  /**
   * The most that other stations' traffic may postpone the estimated end. After that T1 runs
   * anyway.
   */
  private static final Duration MAX_CHANNEL_WAIT = Duration.ofMinutes(1);

  /** Information frames that have not all been acknowledged. */
  private record Burst(
      Frame first, Frame last, long bits, Duration handedOverAt, boolean measurable) {}

  private final BitRateEstimate bitRateEstimate;
  private @Nullable Frame lastFrame;
  private @Nullable Burst burst;
  private Duration length = Duration.ZERO;
  private Duration end = Duration.ZERO;
  private Duration latestEnd = Duration.ZERO;

  OwnTransmission(BitRateEstimate bitRateEstimate) {
    this.bitRateEstimate = bitRateEstimate;
  }

  Duration end() {
    return end;
  }

  /**
   * When T1 may start to run. If our burst did not poll, the acknowledgement may be piggybacked on
   * a full I frame, which the modem delivers only at its end.
   */
  Duration earliestRetry() {
    boolean mayBePiggybacked = burst != null && !burst.last().control().pollFinal();
    return mayBePiggybacked ? end.plus(bitRateEstimate.timeOf(FULL_FRAME_BITS)) : end;
  }

  /** Records a transmission. Its length includes every digipeater's, as each sends it all again. */
  void handedToModem(List<Frame> frames, Duration txDelay, Duration now) {
    Frame last = frames.get(frames.size() - 1);
    long bits = frames.stream().mapToLong(f -> Hdlc.bitsOnAir(f.encode()) * hopsLeft(f)).sum();
    lastFrame = last;
    length = txDelay.multipliedBy(hopsLeft(last)).plus(bitRateEstimate.timeOf(bits));
    end = Comparators.max(end, now).plus(length);
    latestEnd = end.plus(MAX_CHANNEL_WAIT);
    if (last.control().type() == FrameType.I) {
      Frame first =
          frames.stream()
              .filter(f -> f.control().type() == FrameType.I && f.route().equals(last.route()))
              .findFirst()
              .orElseThrow();
      // The acknowledgement of a retransmitted burst may belong to either copy, so it is not timed.
      boolean repeat = burst != null && burst.last().control().ns() == last.control().ns();
      burst = new Burst(first, last, bits, now, bits >= MEASURABLE_BITS && !repeat);
    }
  }

  boolean awaitsAcknowledgement() {
    return burst != null;
  }

  private static long hopsLeft(Frame frame) {
    return 1L + frame.route().via().size() - frame.repeated();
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
    boolean progress = burst != null && acknowledgesSome(burst, frame, now);
    if (progress || (last.control().type() != FrameType.I && answers(frame, last))) {
      end = Comparators.min(end, now);
    } else if (now.compareTo(end) < 0) {
      end = Comparators.min(now.plus(length), latestEnd);
    }
  }

  private boolean acknowledgesSome(Burst sent, Frame frame, Duration now) {
    ControlField control = frame.control();
    if (!answers(frame, sent.last())
        || (control.hasNr() && control.nr() == sent.first().control().ns())) {
      return false;
    }
    boolean whole = control.hasNr() && control.nr() == (sent.last().control().ns() + 1) % 8;
    if (whole && sent.measurable()) {
      bitRateEstimate.roundTrip(sent.bits(), now.minus(sent.handedOverAt()));
    }
    burst = whole || !control.hasNr() ? null : sent;
    return true;
  }

  private static boolean answers(Frame heard, Frame sent) {
    return heard.source().equals(sent.route().destination())
        && heard.route().destination().equals(sent.source());
  }
}
