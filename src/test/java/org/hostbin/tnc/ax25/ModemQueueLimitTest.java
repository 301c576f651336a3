package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On a path so poor that no single lost tail proves anything. */
class ModemQueueLimitTest {
  private final ModemQueueLimit limit = new ModemQueueLimit();

  private void burstsEndAfter(int... frames) {
    IntStream.of(frames).forEach(passed -> limit.add(Collections.nCopies(4, 100), passed, 0.4));
  }

  @Test
  void burstsThatNoiseEndsEarlierDoNotHideTheLimit() {
    burstsEndAfter(2, 2, 1, 2, 0, 2, 1, 2);
    assertThat(limit.frames()).isEqualTo(2);
  }

  @Test
  void aBurstThatGetsFurtherClearsTheModem() {
    burstsEndAfter(2, 2, 2, 2, 3, 2, 2, 2, 2);
    assertThat(limit.frames()).isGreaterThan(3);
  }
}
