package org.hostbin.tnc.hostmode;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Comparators;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Cable;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The driver and the built-in TNC in CRC host mode, on a cable that damages bytes. */
class CrcModeTest {
  private static final Bytes CONTENT =
      Content.text("\252".repeat(300)).concat(Content.random(9000, 1));

  private final Air air = new Air();
  private final TestStation a = crcStation("N0CALL-1", TncModel.STANDARD);
  private final TestStation b = crcStation("N0CALL-2", TncModel.STANDARD);

  private TestStation crcStation(String call, TncModel model) {
    TestStation station = air.station(call, model);
    station.profile = TestStation.profile("builtin", "mode=crc", "entry=\030\033JHOST4\r");
    return station;
  }

  private static Bytes damage(Bytes bytes, int at, String how) {
    return switch (how) {
      case "lost" -> bytes.take(at).concat(bytes.drop(at + 1));
      case "added" -> bytes.take(at).concat(Bytes.of(0xaa)).concat(bytes.drop(at));
      default -> bytes.take(at).concat(Bytes.of(bytes.at(at) ^ 0x04)).concat(bytes.drop(at + 1));
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"lost", "added", "changed"})
  void oneDamagedByteAnywhereCostsAtMostOneRepeat(String how) {
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    Bytes frame = Content.text("d\252ta");
    Predicate<Bytes> carriesIt = bytes -> bytes.latin1().contains("d\252\0ta");
    for (int at = 0; at < 12; at++) {
      int place = at;
      AtomicInteger writes = new AtomicInteger();
      UnaryOperator<Bytes> once = Cable.once(carriesIt, bytes -> damage(bytes, place, how));
      a.cable.towardsTnc =
          bytes -> {
            writes.addAndGet(carriesIt.test(bytes) ? 1 : 0);
            return once.apply(bytes);
          };
      b.cable.towardsHost = Cable.once(carriesIt, bytes -> damage(bytes, place, how));
      out.send(frame);
      air.waitSeconds(8);
      assertThat(writes.get()).as("writes with byte %s %s", at, how).isBetween(1, 2);
    }
    assertThat(in.received().latin1()).isEqualTo(frame.latin1().repeat(12));
    assertThat(a.notices).isEmpty();
    assertThat(b.notices).isEmpty();
  }

  @Test
  void aFileCrossesTwoCablesThatDamageEveryTwentiethMessage() {
    SplittableRandom random = new SplittableRandom(1);
    UnaryOperator<Bytes> noisy =
        bytes ->
            random.nextInt(20) > 0
                ? bytes
                : damage(
                    bytes,
                    random.nextInt(bytes.size()),
                    List.of("lost", "added", "changed").get(random.nextInt(3)));
    for (TestStation station : List.of(a, b)) {
      station.cable.towardsTnc = noisy;
      station.cable.towardsHost = noisy;
    }
    b.receive(false);
    air.waitSeconds(30);
    a.send("N0CALL-2", 0, Content.file("f", CONTENT));
    air.runUntil(() -> a.end != null && b.end != null);
    assertThat(a.host.outcomes()).containsExactly(TransferResult.Outcome.VERIFIED);
    assertThat(b.host.files()).isEqualTo(Map.of("f", CONTENT));
  }

  @ParameterizedTest(name = "up to {0} ms")
  @ValueSource(ints = {700, 1500, 4000})
  void repliesThatAreOnlyLateAreNotTakenTwice(int delayMillis) {
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    SplittableRandom random = new SplittableRandom(1);
    Set<Bytes> delayed = Sets.newIdentityHashSet();
    Duration[] lastArrival = {Duration.ZERO};
    b.cable.towardsHost =
        bytes -> {
          if (delayed.remove(bytes)) {
            return bytes;
          }
          Duration due = air.clock.now().plusMillis(random.nextInt(delayMillis));
          lastArrival[0] = Comparators.max(due, lastArrival[0]);
          delayed.add(bytes);
          air.clock.schedule(
              lastArrival[0].minus(air.clock.now()), () -> b.cable.farEnd().write(bytes));
          return Bytes.EMPTY;
        };
    out.stream(CONTENT);
    air.runUntil(() -> in.received().size() >= CONTENT.size());
    assertThat(in.received()).isEqualTo(CONTENT);
    assertThat(b.notices).isEmpty();
  }

  @ParameterizedTest(name = "state {index}")
  @ValueSource(
      strings = {
        "",
        "half a line",
        "\033JHOST1\r",
        "\033JHOST1\r\1\0\377x",
        "\033JHOST4\r\252\252\1\0\377x"
      })
  void attachesFromAnyModeWithoutTransmitting(String before) {
    a.cable.write(Content.text("\033I N0CALL-9\r" + before));
    air.waitSeconds(1);
    a.replug();
    assertThat(a.attach().info.callsign()).isEqualTo("N0CALL-1");
    air.waitSeconds(10);
    assertThat(air.channel.totals().frames()).isZero();
  }

  @Test
  void aTncWithoutThatModeOrWithoutPowerIsNamed() {
    assertThat(crcStation("N0CALL-3", TncModel.LIKE_FIRMWARE).attach().failure)
        .contains("has no CRC host mode");
    a.cable.towardsHost = bytes -> Bytes.EMPTY;
    assertThat(a.attach().failure).startsWith("no answer from a TNC");
  }

  @Test
  void aRestartedTncIsBroughtBack() {
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    air.runUntil(out::isConnected);
    a.restartTnc();
    air.runUntil(out::hasEnded);
    air.runUntil(a.call("N0CALL-2")::isConnected);
    assertThat(a.failure).isNull();
  }
}
