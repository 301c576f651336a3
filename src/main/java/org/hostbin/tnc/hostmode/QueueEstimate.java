package org.hostbin.tnc.hostmode;

import java.time.Duration;
import org.hostbin.base.Scheduler;

/**
 * Estimates how many of our frames a node still holds, from how far its free buffers have fallen.
 * It is for a TNC whose status reply ({@code L}) always shows an empty queue. Such a TNC would
 * otherwise be given a whole file at once, and progress, timeouts and aborts would mean nothing.
 */
final class QueueEstimate {
  /**
   * A link that makes no progress fails sooner than this, so buffers that stay in use this long
   * belong to another user of the node.
   */
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(110);

  private final Scheduler clock;
  private final int buffersPerFrame;
  private int freeWhenEmpty;
  private int lastFrames;
  private Duration lastProgressAt = Duration.ZERO;

  QueueEstimate(Scheduler clock, int buffersPerFrame) {
    this.clock = clock;
    this.buffersPerFrame = buffersPerFrame;
  }

  /**
   * The node does not say which channel holds the buffers, so they are divided in proportion to
   * each channel's frames.
   */
  int framesStillQueued(int ownFrames, int allFrames, int freeBuffers) {
    if (allFrames != lastFrames) {
      lastFrames = allFrames;
      lastProgressAt = clock.now();
    }
    boolean stalled = clock.now().minus(lastProgressAt).compareTo(STALL_TIMEOUT) > 0;
    freeWhenEmpty = allFrames == 0 || stalled ? freeBuffers : Math.max(freeWhenEmpty, freeBuffers);
    double held = Math.ceil((double) (freeWhenEmpty - freeBuffers) / buffersPerFrame);
    return ownFrames == 0 ? 0 : (int) Math.min(ownFrames, Math.ceil(held * ownFrames / allFrames));
  }
}
