package org.hostbin.tnc.hostmode;

import java.time.Duration;
import org.hostbin.base.Scheduler;

/**
 * Infers how many of our frames a node still holds, from how far its free buffers have fallen.
 * Without that, a TNC whose {@code L} always says zero would swallow a whole file at once, and
 * progress, timeouts and aborts would mean nothing.
 */
final class QueueEstimate {
  /** A link fails sooner. Buffers that stay away this long are some other user's. */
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

  /** Which channel the buffers belong to is unknown, so each is given its share of them. */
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
