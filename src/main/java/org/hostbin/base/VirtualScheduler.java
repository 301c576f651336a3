package org.hostbin.base;

import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/**
 * A clock that jumps from task to task, so an hour on the air takes a moment and repeats exactly.
 */
public final class VirtualScheduler implements Scheduler {
  private record Task(long dueNanos, long order, Runnable action) {}

  private final TreeSet<Task> tasks =
      new TreeSet<>(Comparator.comparingLong(Task::dueNanos).thenComparingLong(Task::order));
  private final Ticker workTicker;
  private long nowNanos;
  private long nextOrder;

  /** Tasks take no time at all, so a run is the same on every computer. */
  public VirtualScheduler() {
    this(
        new Ticker() {
          @Override
          public long read() {
            return 0;
          }
        });
  }

  /** With the system's ticker, a simulated station finds out how fast this computer really is. */
  public VirtualScheduler(Ticker workTicker) {
    this.workTicker = workTicker;
  }

  @Override
  public Duration workClock() {
    return Duration.ofNanos(workTicker.read());
  }

  @Override
  public Duration now() {
    return Duration.ofNanos(nowNanos);
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable action) {
    Task task = new Task(nowNanos + Math.max(0, delay.toNanos()), nextOrder++, action);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  /** Runs everything that falls due within {@code span}. */
  public void advance(Duration span) {
    runUntil(() -> false, span);
  }

  /** Runs tasks until {@code done} holds or {@code limit} has passed, and says whether it holds. */
  public boolean runUntil(BooleanSupplier done, Duration limit) {
    long endNanos = nowNanos + limit.toNanos();
    while (!done.getAsBoolean()) {
      if (tasks.isEmpty() || tasks.first().dueNanos() > endNanos) {
        nowNanos = endNanos;
        return false;
      }
      Task task = tasks.first();
      tasks.remove(task);
      nowNanos = task.dueNanos();
      task.action().run();
    }
    return true;
  }
}
