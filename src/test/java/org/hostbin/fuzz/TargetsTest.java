package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import java.util.SplittableRandom;
import org.hostbin.data.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzzer's targets without the fuzzer: their seeds, and some blind changes to those. */
class TargetsTest {
  static List<Target> targets() {
    return Target.all();
  }

  @ParameterizedTest
  @MethodSource("targets")
  void holdsForItsSeedsAndForDamagedOnes(Target target) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    List<Bytes> seeds = target.seeds().call();
    assertThat(seeds)
        .as("the fuzzer would cut a longer seed")
        .allMatch(seed -> seed.size() <= target.maxBytes());
    for (int round = 0; round < 60; round++) {
      byte[] input = seeds.get(round % seeds.size()).toArray();
      for (int change = 0; change < round / seeds.size() % 5; change++) {
        input[random.nextInt(input.length)] = (byte) random.nextInt(256);
      }
      assertThatCode(() -> target.check().on(Bytes.copyOf(input)))
          .as(Bytes.copyOf(input).hex())
          .doesNotThrowAnyException();
    }
  }
}
