package org.hostbin.tnc.ax25;

import com.google.common.collect.Comparators;
import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Collections;
import java.util.Queue;
import org.hostbin.base.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Measures how long a peer takes to answer once our own transmission is over, and derives T1 from
 * that.
 *
 * <p>An answer after a retry may belong to either try, so a lost frame looks like a slow path. A
 * slow path is slow every time, though. The estimate is therefore the shortest of the last few
 * samples, and a single sample is ignored.
 */
final class RoundTripEstimate {
  private static final int SAMPLE_COUNT = 3;
  private static final Duration MAX_T1 = Duration.ofMinutes(1);

  private final Scheduler idleChannelClock;
  private final Queue<Duration> samples = EvictingQueue.create(SAMPLE_COUNT);
  private @Nullable Duration startedAt;

  RoundTripEstimate(Scheduler idleChannelClock) {
    this.idleChannelClock = idleChannelClock;
  }

  void start() {
    startedAt = startedAt == null ? idleChannelClock.now() : startedAt;
  }

  void stop() {
    if (startedAt != null) {
      samples.add(idleChannelClock.now().minus(startedAt));
      startedAt = null;
    }
  }

  /**
   * Twice the round trip or {@code minimum}, whichever is longer, plus a quarter for each retry so
   * far.
   */
  Duration t1(Duration minimum, int tries) {
    Duration measured = samples.size() < 2 ? Duration.ZERO : Collections.min(samples);
    Duration initial = Comparators.max(minimum, measured.multipliedBy(2));
    Duration backedOff = initial.multipliedBy(3L + Math.max(1, tries)).dividedBy(4);
    return Comparators.max(minimum, Comparators.min(backedOff, MAX_T1));
  }
}
