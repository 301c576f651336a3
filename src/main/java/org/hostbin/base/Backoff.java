package org.hostbin.base;

import com.google.common.collect.Comparators;
import java.time.Duration;

/** Exponential backoff: a pause that is multiplied each time it is taken, up to a limit. */
public final class Backoff {
  private final Duration first;
  private final int growth;
  private final Duration longest;
  private Duration pause;

  public Backoff(Duration first, int growth, Duration longest) {
    this.first = first;
    this.growth = growth;
    this.longest = longest;
    pause = first;
  }

  public Duration next() {
    Duration taken = pause;
    pause = Comparators.min(pause.multipliedBy(growth), longest);
    return taken;
  }

  public void reset() {
    pause = first;
  }
}
