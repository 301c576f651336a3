package org.hostbin.web;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.hostbin.base.Scheduler;

/**
 * Runs requests on a few threads of their own, so that no browser can slow the radio. A request
 * that makes no progress is interrupted, which closes its connection and frees its thread.
 */
final class RequestThreads implements Executor, AutoCloseable {
  static final int THREADS = 12;
  static final Duration STALL_LIMIT = Duration.ofSeconds(30);

  private final ThreadPoolExecutor pool;
  private final Scheduler timers;
  private final Map<Thread, Scheduler.Scheduled> deadlines = new HashMap<>();

  RequestThreads(Scheduler timers) {
    this.timers = timers;
    pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(WebServer.MAX_CONNECTIONS),
            new ThreadFactoryBuilder().setNameFormat("web-%d").setDaemon(true).build());
    pool.allowCoreThreadTimeOut(true);
  }

  @Override
  public void execute(Runnable request) {
    pool.execute(
        () -> {
          restartStallTimer();
          try {
            request.run();
          } finally {
            stopStallTimer();
          }
        });
  }

  /** Gives the calling thread's browser the whole limit again. */
  synchronized void restartStallTimer() {
    stopStallTimer();
    Thread thread = Thread.currentThread();
    deadlines.put(thread, timers.schedule(STALL_LIMIT, () -> interrupt(thread)));
  }

  /** The calling thread is not waiting for its browser, and may take as long as it needs. */
  synchronized void stopStallTimer() {
    Scheduler.Scheduled deadline = deadlines.remove(Thread.currentThread());
    if (deadline != null) {
      deadline.cancel();
    }
  }

  private synchronized void interrupt(Thread stalled) {
    if (deadlines.remove(stalled) != null) {
      stalled.interrupt();
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
