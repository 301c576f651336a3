package org.hostbin.tnc.ax25;

import com.google.common.collect.Comparators;
import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Collections;
import java.util.Queue;
import org.hostbin.base.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RetryTimer} that grows for a peer that is slow to answer, and with each retry.
 *
 * <p>An answer after a retry may belong to either try, so a lost frame looks like a slow path. A
 * slow path is slow every time, though. The round trip is therefore taken as the shortest of the
 * last few samples, and a single sample is ignored.
 */
final class AdaptiveRetryTimer {
  private static final int SAMPLE_COUNT = 3;
  private static final Duration MAX_T1 = Duration.ofMinutes(1);

  private final RetryTimer timer;
  private final Scheduler idleChannelClock;
  private final Queue<Duration> samples = EvictingQueue.create(SAMPLE_COUNT);
  private @Nullable Duration startedAt;

  AdaptiveRetryTimer(Scheduler clock, Scheduler idleChannelClock) {
    this.idleChannelClock = idleChannelClock;
    timer = new RetryTimer(clock, idleChannelClock);
  }

  /**
   * Starts at twice the round trip or {@code minimum}, whichever is longer, plus a quarter for each
   * retry so far.
   */
  void set(Duration minimum, int tries, Runnable expired) {
    startedAt = startedAt == null ? idleChannelClock.now() : startedAt;
    Duration measured = samples.size() < 2 ? Duration.ZERO : Collections.min(samples);
    Duration initial = Comparators.max(minimum, measured.multipliedBy(2));
    Duration backedOff = initial.multipliedBy(3L + Math.max(1, tries)).dividedBy(4);
    timer.set(Comparators.max(minimum, Comparators.min(backedOff, MAX_T1)), expired);
  }

  /** Stops the timer, and takes the time since the first try as a sample of the round trip. */
  void stop() {
    timer.cancel();
    if (startedAt != null) {
      samples.add(idleChannelClock.now().minus(startedAt));
      startedAt = null;
    }
  }
}
