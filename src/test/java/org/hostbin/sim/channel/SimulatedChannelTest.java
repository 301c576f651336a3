package org.hostbin.sim.channel;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hostbin.base.Fcs;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.Hdlc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedChannelTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final SimulatedChannel channel = new SimulatedChannel(clock, 1200, 0, 1);
  private final RawTransmitter a = new RawTransmitter(channel);
  private final RawTransmitter b = new RawTransmitter(channel);
  private final RawTransmitter c = new RawTransmitter(channel);

  private static Frame beacon(Bytes info) {
    return Frame.command(Callsign.parse("N0CALL"), Route.parse("CQ"), new ControlField(3), info);
  }

  @Test
  void theFcsIsTheHdlcOneAndOnesAreStuffed() {
    assertThat(Fcs.append(Content.text("123456789")).littleEndian(9, 2)).isEqualTo(0x906e);
    assertThat(Hdlc.bitsOnAir(Content.text("\0".repeat(100)))).isBetween(824, 827);
    assertThat(Hdlc.bitsOnAir(Content.text("\377".repeat(100)))).isBetween(824 + 160, 827 + 161);
  }

  @Test
  void aTransmissionLastsItsDelayFlagsBitsAndTail() {
    Frame frame = beacon(Content.counting(256));
    a.transmit(frame);
    a.transmit(frame);
    clock.advance(Duration.ofSeconds(10));
    long bits = 8 + 2L * Hdlc.bitsOnAir(frame.encode());
    assertThat(channel.totals().keyed().toMillis())
        .isBetween(339 + bits * 1000 / 1200, 340 + bits * 1000 / 1200);
    assertThat(b.heard).hasSize(2);
    assertThat(a.heard).isEmpty();
  }

  @Test
  void stationsThatKeyTogetherCollideAndHearNothing() {
    a.transmit(beacon(Bytes.of(1)));
    b.transmit(beacon(Bytes.of(2)));
    clock.advance(Duration.ofSeconds(10));
    assertThat(List.of(a.heard, b.heard, c.heard)).allMatch(List::isEmpty);
    assertThat(channel.totals().collided()).isEqualTo(4);
  }

  @ParameterizedTest(name = "hidden: {0}")
  @ValueSource(booleans = {true, false})
  void aStationWaitsForACarrierOnlyIfItHearsIt(boolean hidden) {
    channel.setPath(a.radio, b.radio, !hidden);
    a.transmit(beacon(Content.counting(200)));
    clock.advance(Duration.ofMillis(500));
    b.transmit(beacon(Bytes.of(2)));
    clock.advance(Duration.ofSeconds(10));
    assertThat(c.heard).hasSize(hidden ? 0 : 2);
  }

  @Test
  void lossFollowsItsShareAndItsSeed() {
    assertThat(heardOfAThousand(7))
        .hasSizeBetween(870, 930)
        .isEqualTo(heardOfAThousand(7))
        .isNotEqualTo(heardOfAThousand(8));
  }

  private List<Frame> heardOfAThousand(long seed) {
    SimulatedChannel lossy = new SimulatedChannel(clock, 1200, 0.1, seed);
    RawTransmitter from = new RawTransmitter(lossy);
    RawTransmitter to = new RawTransmitter(lossy);
    IntStream.range(0, 1000).forEach(i -> from.transmit(beacon(Bytes.of(i, i >> 8))));
    clock.advance(Duration.ofHours(1));
    return to.heard;
  }

  @Test
  void randomCutsLastTheirLengthAndSilenceTheChannel() {
    List<Duration> changes = new ArrayList<>();
    channel.cutAtRandom(
        Duration.ofSeconds(100), Duration.ofSeconds(30), cut -> changes.add(clock.now()));
    clock.runUntil(() -> !changes.isEmpty(), Duration.ofHours(1));
    a.transmit(beacon(Bytes.of(1)));
    clock.runUntil(() -> changes.size() == 2, Duration.ofHours(1));
    assertThat(changes.get(0)).isBetween(Duration.ofSeconds(50), Duration.ofSeconds(150));
    assertThat(changes.get(1).minus(changes.get(0))).hasSeconds(30);
    assertThat(b.heard).isEmpty();
  }
}
