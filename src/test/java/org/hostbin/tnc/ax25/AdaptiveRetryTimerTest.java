package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.hostbin.base.VirtualScheduler;
import org.junit.jupiter.api.Test;

/** Lost frames must not pass for a slow peer, or each loss would cost more than the last. */
class AdaptiveRetryTimerTest {
  private static final Duration T1 = Duration.ofSeconds(3);

  private final VirtualScheduler clock = new VirtualScheduler();
  private final AdaptiveRetryTimer timer = new AdaptiveRetryTimer(clock, clock);

  private Duration waitInVain() {
    Duration start = clock.now();
    AtomicBoolean expired = new AtomicBoolean();
    timer.set(T1, 1, () -> expired.set(true));
    clock.runUntil(expired::get, Duration.ofHours(1));
    return clock.now().minus(start);
  }

  private void sendAndWaitASecond() {
    timer.set(T1, 1, () -> {});
    clock.advance(Duration.ofSeconds(1));
  }

  @Test
  void aPeerThatAnswersEachBurstInPartIsNotSlow() {
    for (int burst = 0; burst < 20; burst++) {
      sendAndWaitASecond();
      timer.answerBegan();
      assertThat(waitInVain()).isEqualTo(T1);
      sendAndWaitASecond();
      timer.stop();
    }
  }

  @Test
  void aPeerThatHasBecomeSlowIsWaitedForInTheEnd() {
    sendAndWaitASecond();
    timer.stop();
    for (int burst = 0; burst < 8; burst++) {
      waitInVain();
      timer.stop();
    }
    assertThat(waitInVain()).isGreaterThan(T1);
  }

  @Test
  void aRunOfLostAnswersLeavesTheTimerShort() {
    sendAndWaitASecond();
    timer.stop();
    for (int burst = 0; burst < 6; burst++) {
      assertThat(waitInVain()).isEqualTo(T1);
      sendAndWaitASecond();
      timer.stop();
    }
  }
}
