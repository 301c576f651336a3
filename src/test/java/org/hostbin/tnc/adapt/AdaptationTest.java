package org.hostbin.tnc.adapt;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.Thorough;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames and bursts follow what gets through. */
class AdaptationTest {
  private static final Bytes FOUR_KB = Content.random(4096, 1);

  private Air air;
  private TestStation a;
  private TestStation b;
  private KissModem modem;

  private void setUp(long seed, String profile, String... changes) {
    air = new Air(0, seed);
    a = air.station("N0CALL-1");
    b = air.station("N0CALL-2");
    if (profile.equals("kiss")) {
      modem = a.useKiss(changes);
      b.useKiss(changes);
    } else {
      a.profile = TestStation.profile(profile, changes);
      b.profile = a.profile;
    }
  }

  /** Returns the seconds that it took. */
  private long transfer(Bytes content) {
    b.receive(true);
    air.waitSeconds(5);
    a.send("N0CALL-2", 3, Content.file("f", content));
    air.runUntil(() -> a.end != null);
    assertThat(b.host.files()).isEqualTo(Map.of("f", content));
    return air.clock.now().toSeconds() - 5;
  }

  @ParameterizedTest(name = "{0} at {1}, best with {2} bytes")
  @CsvSource({"kiss, 1e-4, 128", "builtin, 1e-4, 96"})
  void noiseCostsAtMostATenthMoreThanWithTheBestFixedSize(
      String profile, double errorRate, int bestSize) {
    Bytes content = Content.random(100_000, 1);
    long adapting = 0;
    long fixed = 0;
    for (int seed = 1; seed <= 3; seed++) {
      setUp(seed, profile);
      air.channel.setBitErrorRate(errorRate);
      adapting += transfer(content);
      setUp(seed, profile, "adapt=false", "frame-bytes=" + bestSize);
      air.channel.setBitErrorRate(errorRate);
      fixed += transfer(content);
    }

    assertThat((double) fixed / adapting).isGreaterThan(0.9);
  }

  @ParameterizedTest(name = "{0} at {1}, best with {2} bytes")
  @CsvSource({
    "kiss, 1e-5, 512",
    "kiss, 3e-5, 256",
    "kiss, 3e-4, 64",
    "kiss, 1e-3, 48",
    "builtin, 1e-5, 256",
    "builtin, 3e-5, 256"
  })
  @Thorough("more error rates")
  void thatHoldsAtOtherErrorRates(String profile, double errorRate, int bestSize) {
    noiseCostsAtMostATenthMoreThanWithTheBestFixedSize(profile, errorRate, bestSize);
  }

  @ParameterizedTest
  @CsvSource({"kiss, 1024", "builtin, 256"})
  void framesShrinkWhenNoiseBeginsAndGrowWhenItEnds(String profile, int longest) {
    setUp(1, profile);
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    Bytes content = Content.random(200_000, 1);
    out.stream(content);
    List<Integer> sizes = new ArrayList<>();
    for (double errorRate : new double[] {0, 4e-4, 0}) {
      air.channel.setBitErrorRate(errorRate);
      air.waitSeconds(500);
      sizes.add(Iterables.getLast(in.all(LinkEvent.Received.class)).frame().size());
    }

    assertThat(sizes.get(0)).isGreaterThanOrEqualTo(longest * 3 / 4);
    assertThat(sizes.get(1)).isLessThanOrEqualTo(128);
    assertThat(sizes.get(2)).isGreaterThanOrEqualTo(longest * 3 / 4);
    assertThat(content.startsWith(in.received())).isTrue();
  }

  @ParameterizedTest(name = "{0} frames, AX.25 {1}")
  @CsvSource({"1, 2.2", "2, 2.2", "3, 2.2", "5, 2.2", "1, 2.0", "2, 2.0", "3, 2.0", "6, 2.0"})
  void aModemThatHoldsFewFramesIsGivenAtMostTwiceWhatTheFileNeeds(int frames, String version) {
    setUp(1, "kiss", "ax25=" + version);
    modem.maxQueuedFrames = frames;
    transfer(FOUR_KB);

    assertThat(modem.handedOver(FrameType.I).size()).isLessThanOrEqualTo(2 * 16);
  }

  @ParameterizedTest(name = "{0} bytes")
  @CsvSource({"100, 220", "200, 190", "300, 150", "600, 155"})
  void betweenHostbinsAFrameThatNeverPassesIsCutAnewOnTheSameLink(int limit, int seconds) {
    setUp(1, "kiss");
    modem.maxFrameBytes = limit;

    assertThat(transfer(Content.random(16_000, 1))).isLessThan(seconds);
    assertThat(modem.handedOver(FrameType.SABME)).hasSize(1);
  }

  @Test
  void withAnotherLinkLayerItIsGivenUpWithinTriesAndTheRedialHasShorterFrames() {
    setUp(1, "builtin");
    modem = a.useKiss("tries=5");
    modem.maxFrameBytes = 200;
    transfer(FOUR_KB);

    assertThat(modem.handedOver(FrameType.SABM)).hasSize(2);
    assertThat(
            modem.handedOver(FrameType.I).stream()
                .collect(Collectors.groupingBy(Frame::info, Collectors.counting()))
                .values())
        .allMatch(times -> times <= 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 99})
  void aDownloadIsCutAnewAlsoWhenXidResponsesAreLost(int lost) {
    setUp(1, "builtin");
    AtomicInteger responses = new AtomicInteger();
    a.useKiss().towardsHost =
        (bytes, deliver) -> {
          if (!bytes.latin1().contains("H\2\2") || responses.incrementAndGet() > lost) {
            deliver.accept(bytes);
          }
        };
    b.useKiss().maxFrameBytes = 300;
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.send(Content.text("get"));
    air.runUntil(() -> !in.received().isEmpty());
    in.stream(Content.random(16_000, 1));
    air.runUntil(() -> in.acknowledged() == 16_000 || in.hasEnded());

    assertThat(responses).hasPositiveValue();
    assertThat(out.received()).isEqualTo(Content.random(16_000, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.2", "2.0"})
  void aModemThatHoldsTwoFramesIsRecognisedInNoiseToo(String version) {
    for (int seed = 1; seed <= 5; seed++) {
      setUp(seed, "kiss", "ax25=" + version);
      air.channel.setBitErrorRate(1e-4);
      modem.maxQueuedFrames = 2;
      transfer(Content.random(20_000, 1));

      assertThat(modem.overflows).isBetween(1, modem.handedOver.size() / 5);
    }
  }
}
