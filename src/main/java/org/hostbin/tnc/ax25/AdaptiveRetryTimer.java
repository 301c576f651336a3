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
 * last few samples, and a single sample is ignored. Losses come in runs, and each run would double
 * T1 again, so an answer that needed no retry is remembered for longer.
 */
final class AdaptiveRetryTimer {
  private static final int SAMPLE_COUNT = 3;
  private static final int SURE_SAMPLE_LIFE = 8;
  private static final Duration MAX_T1 = Duration.ofMinutes(1);

  private final RetryTimer timer;
  private final Scheduler idleChannelClock;
  private final Queue<Duration> samples = EvictingQueue.create(SAMPLE_COUNT);
  private @Nullable Duration startedAt;
  private boolean isSampled;
  private boolean hasExpired;

  /** The last sample without a retry in it, and for how many more samples it counts. */
  private Duration sureSample = Duration.ZERO;

  private int sureSampleLife;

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
    Duration roundTrip = sureSampleLife > 0 ? Comparators.min(measured, sureSample) : measured;
    Duration initial = Comparators.max(minimum, roundTrip.multipliedBy(2));
    Duration backedOff = initial.multipliedBy(3L + Math.max(1, tries)).dividedBy(4);
    timer.set(
        Comparators.max(minimum, Comparators.min(backedOff, MAX_T1)),
        () -> {
          hasExpired = true;
          expired.run();
        });
  }

  /**
   * Takes the time since the first try as a sample of the round trip. Only the first answer counts,
   * since the wait for the rest of it measures a loss and not the peer.
   */
  void answerBegan() {
    if (startedAt != null && !isSampled) {
      Duration sample = idleChannelClock.now().minus(startedAt);
      samples.add(sample);
      sureSample = hasExpired ? sureSample : sample;
      sureSampleLife = hasExpired ? Math.max(0, sureSampleLife - 1) : SURE_SAMPLE_LIFE;
      isSampled = true;
    }
  }

  /** The answer is complete. */
  void stop() {
    timer.cancel();
    answerBegan();
    startedAt = null;
    isSampled = false;
    hasExpired = false;
  }
}
