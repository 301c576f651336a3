package org.hostbin.base;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A thread that follows the wall clock, or a multiple of it. Any thread may hand it tasks. */
public final class RealScheduler implements Scheduler, AutoCloseable {
  private final ScheduledThreadPoolExecutor executor;
  private final double speed;
  private final Consumer<Throwable> onCrash;
  private final long startNanos = System.nanoTime();

  /**
   * Starts the thread.
   *
   * @param speed how many seconds of this clock pass in a real one
   * @param onCrash told when a task throws, which the executor would otherwise swallow
   */
  public RealScheduler(String threadName, double speed, Consumer<Throwable> onCrash) {
    this.speed = speed;
    this.onCrash = onCrash;
    executor =
        new ScheduledThreadPoolExecutor(
            1,
            new ThreadFactoryBuilder().setNameFormat(threadName).setDaemon(true).build(),
            new ThreadPoolExecutor.DiscardPolicy());
    executor.setRemoveOnCancelPolicy(true);
  }

  @Override
  public Duration now() {
    return Duration.ofNanos((long) ((System.nanoTime() - startNanos) * speed));
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable task) {
    long realNanos = (long) (delay.toNanos() / speed);
    Future<?> future = executor.schedule(() -> run(task), realNanos, TimeUnit.NANOSECONDS);
    return () -> future.cancel(false);
  }

  private void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error crash) {
      onCrash.accept(crash);
    }
  }

  /** Drops every task that has not run, and any handed in later. */
  @Override
  public void close() {
    executor.shutdownNow();
  }
}
