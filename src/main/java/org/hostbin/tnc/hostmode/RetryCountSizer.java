package org.hostbin.tnc.hostmode;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.tnc.adapt.BurstShape;
import org.hostbin.tnc.adapt.FrameSizer;
import org.hostbin.tnc.adapt.LossEstimate;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;

/**
 * Chooses the frame size of a link on a host-mode TNC. The TNC does not say which frames were lost,
 * so that is read from its counts: a burst that is only partly acknowledged lost the next frame,
 * and retries that end with nothing acknowledged lost the first.
 */
final class RetryCountSizer {
  /** The usual turnaround at 1200 baud; a host-mode TNC does not tell its speed. */
  private static final int TURN_BITS = 2400;

  private static final int MAX_WINDOW = 7;

  private final int maxFrameBytes;
  private LossEstimate loss = new LossEstimate();
  private int unacknowledged;
  private int tries;
  private int longestBurst = 1;

  /** Other threads may read this. */
  private volatile int frameBytes;

  RetryCountSizer(int maxFrameBytes) {
    this.maxFrameBytes = maxFrameBytes;
    frameBytes = maxFrameBytes;
  }

  /** Goes on from what earlier links on the same path have shown. */
  void continueFrom(LossEstimate known) {
    loss = known;
    frameBytes = best(MAX_WINDOW);
  }

  int frameBytes() {
    return frameBytes;
  }

  /**
   * Takes a reply to {@code L}.
   *
   * @param sizes of the frames that were in the TNC before it, oldest first
   * @param acknowledged how many of those have left it since
   */
  void update(ChannelCounts counts, List<Integer> sizes, int acknowledged) {
    List<LossEstimate.Outcome> outcomes = new ArrayList<>();
    // The first frame is left out: when it is lost and rejected, no count changes, so only its
    // successes would be seen.
    sizes.stream()
        .limit(acknowledged)
        .skip(unacknowledged > 1 ? 1 : 0)
        .forEach(size -> outcomes.add(new LossEstimate.Outcome(size, true)));
    boolean lostOne =
        acknowledged > 0 ? acknowledged < unacknowledged : counts.tries() < tries && tries > 1;
    if (lostOne && acknowledged < sizes.size()) {
      outcomes.add(new LossEstimate.Outcome(sizes.get(acknowledged), false));
    }
    unacknowledged = counts.unacknowledged();
    tries = counts.tries();
    longestBurst = Math.max(longestBurst, Math.min(unacknowledged, MAX_WINDOW));
    if (!outcomes.isEmpty()) {
      loss.add(outcomes);
      frameBytes = best(longestBurst);
    }
  }

  private int best(int window) {
    return new FrameSizer(loss, false, Long.MAX_VALUE, TURN_BITS)
        .best(new BurstShape(maxFrameBytes, window), window)
        .frameBytes();
  }
}
