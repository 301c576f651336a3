package org.hostbin.base;

import java.time.Duration;
import java.util.Comparator;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A clock that can be stopped, for timers that must not run while the channel is occupied. */
public final class PausableScheduler implements Scheduler {
  private record Task(Duration due, long order, Runnable action) {}

  private final Scheduler base;
  private final Alarm next;
  private final TreeSet<Task> tasks =
      new TreeSet<>(Comparator.comparing(Task::due).thenComparingLong(Task::order));
  private Duration totalPaused = Duration.ZERO;
  private @Nullable Duration pausedAt;
  private long nextOrder;

  public PausableScheduler(Scheduler base) {
    this.base = base;
    next = new Alarm(base);
  }

  public void setPaused(boolean paused) {
    if (paused && pausedAt == null) {
      pausedAt = base.now();
    } else if (!paused && pausedAt != null) {
      totalPaused = totalPaused.plus(base.now().minus(pausedAt));
      pausedAt = null;
    }
    awaitFirstTask();
  }

  @Override
  public Duration now() {
    return (pausedAt == null ? base.now() : pausedAt).minus(totalPaused);
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable action) {
    Task task = new Task(now().plus(delay), nextOrder++, action);
    tasks.add(task);
    awaitFirstTask();
    return () -> {
      tasks.remove(task);
      awaitFirstTask();
    };
  }

  private void awaitFirstTask() {
    if (pausedAt != null || tasks.isEmpty()) {
      next.cancel();
      return;
    }
    Task first = tasks.first();
    next.set(
        first.due().minus(now()),
        () -> {
          tasks.remove(first);
          awaitFirstTask();
          first.action().run();
        });
  }
}
