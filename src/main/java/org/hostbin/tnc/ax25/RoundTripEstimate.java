package org.hostbin.tnc.ax25;

import com.google.common.collect.Comparators;
import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Collections;
import java.util.Queue;
import org.hostbin.base.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Measures how long a peer takes to answer once our own transmission is over, and makes T1 of it.
 *
 * <p>An answer after a retry may be to either try, so a loss looks like a slow path. A slow path is
 * slow every time, though, which is why the quickest of the last few answers counts, and one alone
 * does not.
 */
final class RoundTripEstimate {
  private static final int REMEMBERED = 3;
  private static final Duration LONGEST = Duration.ofMinutes(1);

  private final Scheduler quietClock;
  private final Queue<Duration> recent = EvictingQueue.create(REMEMBERED);
  private @Nullable Duration askedAt;

  RoundTripEstimate(Scheduler quietClock) {
    this.quietClock = quietClock;
  }

  void asked() {
    askedAt = askedAt == null ? quietClock.now() : askedAt;
  }

  void answered() {
    if (askedAt != null) {
      recent.add(quietClock.now().minus(askedAt));
      askedAt = null;
    }
  }

  /** Twice the round trip or {@code least}, and a quarter more for each retry so far. */
  Duration patience(Duration least, int tries) {
    Duration measured = recent.size() < 2 ? Duration.ZERO : Collections.min(recent);
    Duration first = Comparators.max(least, measured.multipliedBy(2));
    Duration grown = first.multipliedBy(3L + Math.max(1, tries)).dividedBy(4);
    return Comparators.max(least, Comparators.min(grown, LONGEST));
  }
}
