package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;

/** Two hostbins whose modems lose, double and delay what they hear. */
class UnreliablePathTest {
  private static final Bytes THERE = Content.random(24_000, 1);
  private static final Bytes BACK = Content.random(3000, 2);

  /** Modulo 8 has too few numbers to tell an overtaken frame, so only 2.2 is given those. */
  @Property(tries = 60, seed = "1")
  void theSameBytesArriveInOrder(
      @ForAll long seed,
      @ForAll @IntRange(max = 20) int lossPercent,
      @ForAll boolean noisy,
      @ForAll boolean extended,
      @ForAll boolean overtakes) {
    Air air = new Air(lossPercent / 100.0, seed);
    air.channel.setBitErrorRate(noisy ? 1e-4 : 0);
    TestStation a = air.station("N0CALL-1");
    TestStation b = air.station("N0CALL-2");
    SplittableRandom random = new SplittableRandom(seed);
    for (TestStation station : List.of(a, b)) {
      station.useKiss("tries=0", "ax25=" + (extended ? "2.2" : "2.0")).towardsHost =
          unreliable(air, random.split(), extended && overtakes);
      station.attach();
    }
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.stream(THERE);
    in.stream(BACK);
    air.runUntil(() -> out.acknowledged() == THERE.size() && in.acknowledged() == BACK.size());
    air.waitSeconds(30);

    assertThat(in.received()).isEqualTo(THERE);
    assertThat(out.received()).isEqualTo(BACK);
    for (WatchedLink link : List.of(in, out)) {
      assertThat(link.all(LinkEvent.Disturbed.class)).isEmpty();
      assertThat(link.all(LinkEvent.Ended.class)).isEmpty();
    }
  }

  private static BiConsumer<Bytes, Consumer<Bytes>> unreliable(
      Air air, SplittableRandom random, boolean overtakes) {
    long[] lastDueMillis = {0};
    return (frame, deliver) -> {
      boolean mayBeOvertaken =
          overtakes && !Frame.decode(frame).orElseThrow().control().type().isCall();
      for (int copies = random.nextInt(8) == 0 ? 2 : 1; copies > 0; copies--) {
        long now = air.clock.now().toMillis();
        long due =
            Math.max(
                lastDueMillis[0], now + (random.nextInt(12) == 0 ? random.nextInt(15_000) : 0));
        lastDueMillis[0] = mayBeOvertaken ? lastDueMillis[0] : due + 1;
        air.clock.schedule(Duration.ofMillis(due - now), () -> deliver.accept(frame));
      }
    };
  }
}
