package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.tnc.adapt.LossEstimate;

/** The I frames of one transmission, kept until the peer has said what became of them. */
final class Burst {
  /** {@code bits} counts the burst from its start to the end of this frame, on every hop. */
  private record Sent(OutgoingFrames.Entry entry, long bits) {}

  final Duration handedOverAt;

  /** Whether the last frame asks for an answer at once. */
  final boolean polls;

  /** How many other frames of the link went to the modem ahead of these. */
  final int framesBefore;

  private final List<Sent> frames = new ArrayList<>();

  /** The peer has named missing frames, so it is thought to hold the others. */
  boolean selectivelyRejected;

  /** The peer has sent REJ, so some frame after the first missing one did reach it. */
  boolean rejected;

  /** The poll that ended the burst was answered before T1, so the end of the burst was sent. */
  boolean pollWasAnswered;

  /** An XID command went with it: ahead of its frames if it polls, and otherwise behind them. */
  boolean hasXidCommand;

  /** An RR poll follows the last frame, in case that frame or its answer is lost. */
  boolean pollsTwice;

  Burst(Duration handedOverAt, boolean polls, int framesBefore) {
    this.framesBefore = framesBefore;
    this.handedOverAt = handedOverAt;
    this.polls = polls;
  }

  void add(OutgoingFrames.Entry entry, long bitsOnAir) {
    entry.fate = OutgoingFrames.Fate.UNKNOWN;
    entry.transmissions++;
    frames.add(
        new Sent(entry, bitsOnAir + (frames.isEmpty() ? 0 : frames.get(frames.size() - 1).bits())));
  }

  /**
   * How much of this burst must have been transmitted if the peer knows of {@code entry}. A frame
   * that was also in an earlier burst shows nothing.
   */
  long bitsShownBy(OutgoingFrames.Entry entry) {
    return frames.stream()
        .filter(sent -> sent.entry() == entry && entry.transmissions == 1)
        .mapToLong(Sent::bits)
        .sum();
  }

  boolean contains(OutgoingFrames.Entry entry) {
    return frames.stream().anyMatch(sent -> sent.entry() == entry);
  }

  int bytes() {
    return frames.stream().mapToInt(sent -> sent.entry().info.size()).sum();
  }

  /** Takes the frames that the peer has not asked for as held, and says what became of each. */
  List<LossEstimate.Outcome> settle() {
    List<LossEstimate.Outcome> outcomes = new ArrayList<>();
    for (Sent sent : frames) {
      OutgoingFrames.Entry entry = sent.entry();
      if (entry.fate == OutgoingFrames.Fate.UNKNOWN) {
        entry.fate = OutgoingFrames.Fate.ARRIVED;
      }
      outcomes.add(
          new LossEstimate.Outcome(entry.info.size(), entry.fate == OutgoingFrames.Fate.ARRIVED));
    }
    return outcomes;
  }
}
