package org.hostbin.base;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A timer that can be restarted. Use it only on its scheduler's thread. */
public final class Alarm {
  private final Scheduler scheduler;
  private Scheduler.@Nullable Scheduled pending;

  public Alarm(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Replaces whatever was set before. */
  public void set(Duration delay, Runnable task) {
    cancel();
    pending =
        scheduler.schedule(
            delay,
            () -> {
              pending = null;
              task.run();
            });
  }

  public void cancel() {
    if (pending != null) {
      pending.cancel();
      pending = null;
    }
  }

  public boolean isSet() {
    return pending != null;
  }
}
