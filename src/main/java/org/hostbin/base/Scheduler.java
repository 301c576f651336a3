package org.hostbin.base;

import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * One thread of control and its clock. Tasks run one at a time in the order they fall due, and
 * tasks handed to {@link #execute} keep their order. Everything that waits does so here, which lets
 * the same code run in real and in virtual time.
 */
public interface Scheduler extends Executor {
  /** The time since an arbitrary start. */
  Duration now();

  /** Like {@link #now}, but for measuring how long this computer takes over a task. */
  default Duration workClock() {
    return now();
  }

  /** Runs {@code task} after {@code delay}, unless it is cancelled first. */
  Scheduled schedule(Duration delay, Runnable task);

  @Override
  default void execute(Runnable task) {
    schedule(Duration.ZERO, task);
  }

  /** A task that is waiting for its time. */
  interface Scheduled {
    /** Harmless if the task has already run. */
    void cancel();
  }
}
