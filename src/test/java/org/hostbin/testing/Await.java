package org.hostbin.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;

/** Waits for something that another thread or process does. Nothing is concluded from the time. */
public final class Await {
  /**
   * The tests' only time limit. It ends a test that hangs, and is far beyond what a slow computer
   * needs. To see a failure sooner, give {@code -Dhostbin.waitMinutes=2}.
   */
  public static final Duration LIMIT = Duration.ofMinutes(Long.getLong("hostbin.waitMinutes", 30));

  /** A condition that may need to read a file. */
  public interface Condition {
    boolean holds() throws IOException;
  }

  private Await() {}

  public static void until(String what, Condition condition) throws IOException {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    while (!condition.holds()) {
      assertThat(System.nanoTime() < deadline).as("gave up waiting until %s", what).isTrue();
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
    }
  }
}
