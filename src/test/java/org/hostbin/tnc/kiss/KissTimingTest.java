package org.hostbin.tnc.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.TncModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The link layer without carrier sense, on modems that wait for the channel by themselves. */
class KissTimingTest {
  private static final int FRAMES = 80;
  private static final Bytes CONTENT = Content.random(FRAMES * 256, 1);

  private Air air;
  private TestStation a;
  private TestStation b;
  private RawTransmitter monitor;

  private void setUp(int bitrate, double loss, long seed) {
    air = new Air(bitrate, loss, seed);
    a = air.station("N0CALL-1");
    b = air.station("N0CALL-2");
    monitor = new RawTransmitter(air.channel);
  }

  /** Returns the bytes per second from the connect on. */
  private double stream(String route) {
    a.attach();
    b.attach();
    WatchedLink out = a.call(route);
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    Duration start = air.clock.now();
    out.stream(CONTENT);
    air.runUntil(() -> out.acknowledged() == CONTENT.size() || out.hasEnded());
    assertThat(in.received()).isEqualTo(CONTENT);
    assertThat(out.all(LinkEvent.Disturbed.class)).isEmpty();
    return CONTENT.size() * 1e3 / air.clock.now().minus(start).toMillis();
  }

  private long heard(FrameType type, TestStation from) {
    return monitor.heard(type).stream()
        .filter(frame -> frame.source().equals(from.call) && frame.repeated() == 0)
        .count();
  }

  private List<Frame> iFramesOf(TestStation from) {
    return monitor.heard(FrameType.I).stream()
        .filter(frame -> frame.source().equals(from.call) && frame.repeated() == 0)
        .map(frame -> frame.withExtendedControl().orElseThrow())
        .toList();
  }

  private void assertNoDataWentTwice() {
    assertThat(iFramesOf(a).stream().mapToInt(frame -> frame.info().size()).sum())
        .isEqualTo(CONTENT.size());
  }

  @ParameterizedTest(name = "{0} bit/s")
  @CsvSource({"300, 33", "1200, 132", "9600, 800"})
  void aCleanChannelSeesNoFrameTwiceAndOneAnswerForEachBurst(int bitrate, int rate) {
    setUp(bitrate, 0, 1);
    a.useKiss("bitrate=" + bitrate);
    b.useKiss("bitrate=" + bitrate);

    assertThat(stream("N0CALL-2")).isGreaterThan(rate);
    assertNoDataWentTwice();
    assertThat(heard(FrameType.RR, a)).as("polls").isZero();
    assertThat(heard(FrameType.RR, b))
        .isEqualTo(
            1
                + iFramesOf(a).stream()
                    .limit(iFramesOf(a).size() - 1L)
                    .filter(frame -> frame.control().pollFinal())
                    .count());
  }

  @ParameterizedTest(name = "{0} bit/s, {1} s")
  @CsvSource({
    "300, 30",
    "600, 30",
    "1200, 30",
    "3600, 30",
    "9600, 30",
    "300, 10",
    "1200, 5",
    "9600, 3"
  })
  void withNoBitRateSetNoBurstIsTooLongAndNoPollPilesUp(int bitrate, int seconds) {
    setUp(bitrate, 0, 1);
    a.useKiss("max-burst=" + seconds + "s");
    b.useKiss();
    a.attach();
    b.attach();
    WatchedLink out = a.call("N0CALL-2");
    // Stuffed bits make this data a fifth longer on the air.
    Bytes content = CONTENT.concat(Bytes.ofLatin1("\377".repeat(10_000)));
    out.stream(content);

    assertThat(longestBurstUntil(() -> out.acknowledged() == content.size()))
        .isLessThanOrEqualTo(Duration.ofSeconds(seconds));

    assertThat(heard(FrameType.RR, a)).as("polls").isLessThanOrEqualTo(1);
  }

  @ParameterizedTest(name = "{0} bit/s taken for {1}")
  @CsvSource({"300, 1200, 30", "9600, 1200, 600", "1200, 9600, 115", "1200, 300, 122"})
  void aWrongBitRateIsMeasuredAndCostsNoRepeatedData(int real, int assumed, int rate) {
    setUp(real, 0, 1);
    a.useKiss("bitrate=" + assumed);
    b.useKiss("bitrate=" + assumed);
    assertThat(stream("N0CALL-2")).isGreaterThan(rate);
    assertNoDataWentTwice();
    assertThat(heard(FrameType.RR, a)).as("polls").isLessThan(8);
  }

  @ParameterizedTest(name = "{0} bit/s")
  @ValueSource(ints = {300, 1200})
  void twoDigipeatersAreWaitedFor(int bitrate) {
    setUp(bitrate, 0, 1);
    a.useKiss("bitrate=" + bitrate);
    b.useKiss("bitrate=" + bitrate);
    TestStation first = air.station("N0CALL-5").attach();
    TestStation second = air.station("N0CALL-6").attach();
    for (List<TestStation> apart : List.of(List.of(a, b), List.of(a, second), List.of(first, b))) {
      air.channel.setPath(apart.get(0).radio, apart.get(1).radio, false);
      air.channel.setPath(apart.get(1).radio, apart.get(0).radio, false);
    }
    stream("N0CALL-2 via N0CALL-5 N0CALL-6");
    assertNoDataWentTwice();
    assertThat(heard(FrameType.RR, a)).as("polls").isZero();
  }

  @ParameterizedTest(name = "window {0}")
  @CsvSource({"2, 90", "4, 108", "7, 115"})
  void aSenderThatDoesNotMarkItsLastFrameIsAnsweredOncePerBurst(int window, int rate) {
    setUp(1200, 0, 1);
    a = air.station("N0CALL-1", TncModel.LIKE_FIRMWARE);
    a.profile = a.profile.withSetup(List.of("O " + window));
    b.useKiss();
    assertThat(stream("N0CALL-2")).isGreaterThan(rate);
    assertThat(heard(FrameType.I, a)).isEqualTo(FRAMES);
    assertThat(heard(FrameType.RR, b)).isLessThanOrEqualTo(FRAMES / window + 2);
  }

  @ParameterizedTest(name = "{0} bit/s")
  @ValueSource(ints = {300, 1200})
  void anAcknowledgementPiggybackedOnAFullFrameIsWaitedFor(int bitrate) {
    setUp(bitrate, 0, 1);
    a.useKiss("bitrate=" + bitrate);
    b.profile =
        TestStation.profile(
            "builtin", "acknowledge-delay=5 s", "tx-delay=1.5 s", "persistence=255");
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.send(Content.text("#OK#\r"));
    air.runUntil(() -> !in.received().isEmpty());
    air.waitSeconds(1);
    in.stream(CONTENT.take(1000));
    air.runUntil(() -> in.acknowledged() == 1000);
    assertThat(monitor.heard(FrameType.RR))
        .noneMatch(rr -> rr.isCommand() && rr.source().equals(a.call));
  }

  @Test
  void theRetryTimerGrowsToASlowPeer() {
    setUp(1200, 0, 1);
    a.useKiss("bitrate=1200");
    b.profile = b.profile.withSetup(List.of("@T2 900"));
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    air.runUntil(out::isConnected);
    for (int line = 1; line <= 12; line++) {
      int sent = line;
      out.send(Content.text("x"));
      air.runUntil(() -> out.acknowledged() == sent);
      if (line == 6) {
        assertThat(heard(FrameType.I, a)).as("repeats at first").isGreaterThan(6);
        monitor.heard.clear();
      }
    }
    assertThat(heard(FrameType.RR, a)).as("polls later").isZero();
    assertThat(heard(FrameType.I, a)).as("frames later").isEqualTo(6);
  }

  @Test
  void aCallThatWasAnsweredLateDoesNotMakeThePeerSeemSlow() {
    setUp(1200, 0, 1);
    a.useKiss();
    b.attach();
    air.channel.setCut(true);
    WatchedLink out = a.attach().call("N0CALL-2");
    air.waitSeconds(40);
    air.channel.setCut(false);
    air.runUntil(out::isConnected);
    air.channel.setCut(true);
    out.send(Content.text("lost"));
    air.waitSeconds(150);
    assertThat(out.hasEnded()).isTrue();
  }

  @Test
  void lossCostsFarLessThanOnAHostModeTnc() {
    double onKiss = 0;
    double onHostMode = 0;
    for (int seed = 1; seed <= 6; seed++) {
      setUp(1200, 0.1, seed);
      a.useKiss();
      b.useKiss();
      onKiss += stream("N0CALL-2");
      setUp(1200, 0.1, seed);
      a.profile = TestStation.profile("builtin");
      b.profile = a.profile;
      onHostMode += stream("N0CALL-2");
    }
    assertThat(onKiss).isGreaterThan(1.3 * onHostMode);
  }

  @Property(tries = 20, seed = "1")
  void bothDirectionsArriveWholeWhateverTheLossAndTheGuess(
      @ForAll long seed,
      @ForAll @IntRange(max = 25) int lossPercent,
      @ForAll @IntRange(max = 2) int speed) {
    setUp(List.of(300, 1200, 9600).get(speed), lossPercent / 100.0, seed);
    a.useKiss("tries=0");
    b.useKiss("tries=0");
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    out.stream(CONTENT.take(5000));
    in.stream(CONTENT.drop(17_000));
    air.runUntil(() -> out.acknowledged() == 5000 && in.acknowledged() == CONTENT.size() - 17_000);
    air.waitSeconds(1);
    assertThat(in.received()).isEqualTo(CONTENT.take(5000));
    assertThat(out.received()).isEqualTo(CONTENT.drop(17_000));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void anAnswerThatMissesItsTurnNeverPutsTwoBurstsIntoTheModem(long seed) {
    setUp(1200, 0.1, seed);
    List<Bytes> late = new ArrayList<>();
    a.useKiss().towardsHost =
        (frame, deliver) -> {
          // The last answer of each turn comes again at the start of the next.
          late.forEach(deliver);
          late.clear();
          air.clock.schedule(Duration.ofMillis(150), () -> deliver.accept(frame));
          air.clock.schedule(
              Duration.ofSeconds(5),
              () -> {
                late.clear();
                late.add(frame);
              });
        };
    b.useKiss();
    b.attach();
    Bytes content = Content.random(60_000, 1);
    WatchedLink out = a.attach().call("N0CALL-2");
    out.stream(content);

    assertThat(longestBurstUntil(() -> out.acknowledged() == content.size()))
        .isLessThanOrEqualTo(Duration.ofSeconds(30));
    assertThat(air.clock.now().toSeconds()).isLessThan(600);
  }

  private Duration longestBurstUntil(BooleanSupplier done) {
    Duration longest = Duration.ZERO;
    while (!done.getAsBoolean()) {
      Duration before = air.channel.totals().keyed();
      air.runUntil(() -> done.getAsBoolean() || !air.channel.totals().keyed().equals(before));
      longest = Comparators.max(longest, air.channel.totals().keyed().minus(before));
    }
    return longest;
  }
}
