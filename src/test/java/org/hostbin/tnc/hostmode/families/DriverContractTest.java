package org.hostbin.tnc.hostmode.families;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Redial;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.ProbeResults;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.hostmode.Probe;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.Port;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the driver must do on every family of TNC, given that family's profile. */
@ParameterizedClass(name = "{0}")
@MethodSource("profiles")
class DriverContractTest {
  private static final Bytes CONTENT = Content.counting(256).concat(Content.random(20_000, 1));

  private final Air air = new Air();
  private final TestStation peer = air.station("N0CALL-2");
  private final String name;
  private ImitatedTnc imitation;
  private TestStation station;

  DriverContractTest(String name) {
    this.name = name;
  }

  static Stream<String> profiles() {
    // An AGWPE server has its own link layer and its own tests.
    return Profiles.BUNDLED.stream().filter(name -> !name.equals(Profiles.AGW));
  }

  private boolean isKiss() {
    return TestStation.load(name).kiss().isPresent();
  }

  private TestStation station(String... changes) {
    if (isKiss() || name.equals("builtin")) {
      station = air.station("N0CALL-1");
    } else {
      imitation = Families.of(name);
      station = air.station("N0CALL-1", imitation.model());
      imitation.install(station, air);
    }
    station.profile = TestStation.profile(name, changes);
    if (isKiss()) {
      station.useModem(TestStation.load(name, changes));
    }
    return station;
  }

  @AfterEach
  void nothingWasRefusedOrViolated() {
    assertThat(imitation == null ? List.of() : imitation.violations).isEmpty();
    assertThat(station.failure).isNull();
    assertThat(station.notices + station.host.notices()).doesNotContain("refused", "Out of step");
  }

  @Test
  void aProbeSuggestsTheProfileAndTransmitsNothing() throws SettingsException {
    Port port = station().port;
    List<Object> found = new ArrayList<>();
    String asked = name.equals("scs-ptc") ? name : "generic";
    if (isKiss()) {
      found.add(KissTnc.describe(station.profile, ""));
    } else {
      Probe.run(port, TestStation.profile(asked), air.clock, new ProbeResults(found));
    }
    air.waitSeconds(30);
    TncInfo info = (TncInfo) Iterables.getOnlyElement(found);
    assertThat(Profiles.suggest(info))
        .isEqualTo(
            Map.of("xrouter", "generic", "kiss", "builtin", "kenwood", "builtin")
                .getOrDefault(name, name));
    assertThat(info.extendedPoll())
        .isEqualTo(!name.matches("generic|xrouter|wa8ded|linbpq|kiss|kenwood"));
    assertThat(air.channel.totals().frames()).isZero();
  }

  @Test
  void itCallsAndSendsThroughADigipeater() {
    air.station("N0CALL-5").attach();
    peer.receive(false);
    station().send("N0CALL-2 via N0CALL-5", 0, Content.file("f", CONTENT.take(5000)));
    air.runUntil(() -> station.end != null && peer.end != null);
    assertThat(station.host.outcomes()).containsExactly(TransferResult.Outcome.VERIFIED);
    assertThat(station.host.textShown()).doesNotContain("NODE");
    assertThat(peer.host.files()).isEqualTo(Map.of("f", CONTENT.take(5000)));
  }

  @Test
  void itNeverTransmitsUnderTheCallsignOfThePreviousUser() {
    RawTransmitter monitor = new RawTransmitter(air.channel);
    peer.attach();
    station().attach();
    for (int channel = 1; imitation != null && channel <= 4; channel++) {
      imitation.leaveCallsignOn(channel, "N0OLD");
    }
    air.runUntil(station.call("N0CALL-2")::isConnected);
    assertThat(monitor.heard).extracting(Frame::source).containsOnly(station.call, peer.call);
  }

  @Test
  void itAnswersAndReceives() {
    station().receive(false);
    air.waitSeconds(10);
    peer.send("N0CALL-1", 0, Content.file("f", CONTENT));
    air.runUntil(() -> station.end != null && peer.end != null);
    assertThat(peer.host.outcomes()).containsExactly(TransferResult.Outcome.VERIFIED);
    assertThat(station.host.files()).isEqualTo(Map.of("f", CONTENT));
  }

  @Test
  void itResumesAfterTheLinkHasFailed() {
    peer.receive(true);
    station().send("N0CALL-2", 3, Content.file("f", CONTENT));
    air.runUntil(() -> peer.host.position() > 8000);
    air.channel.setCut(true);
    air.runUntil(() -> !station.host.all(Redial.class).isEmpty());
    air.channel.setCut(false);
    air.runUntil(() -> station.end != null);
    assertThat(station.host.lastAttempt().offset()).isGreaterThan(8000);
    assertThat(peer.host.files()).isEqualTo(Map.of("f", CONTENT));
  }

  @Test
  void nothingCountsAsAcknowledgedBeforeItHasArrived() {
    peer.attach();
    WatchedLink out = station().attach().call("N0CALL-2");
    WatchedLink in = peer.awaitCaller();
    out.stream(CONTENT);
    for (int second = 0; second < 600; second++) {
      long acknowledged = out.acknowledged();
      air.waitSeconds(1);
      assertThat(acknowledged).isLessThanOrEqualTo(in.received().size());
    }
    assertThat(out.acknowledged()).isEqualTo(CONTENT.size());
  }

  @Test
  void dataThatCameJustBeforeADisconnectIsDeliveredBeforeIt() {
    station().attach();
    RawTransmitter caller = new RawTransmitter(air.channel);
    caller.command("N0CALL-3", "N0CALL-1", 0x3f);
    WatchedLink in = station.awaitCaller();
    // So that the TNC has both before the driver next polls.
    air.waitSeconds(5);
    Callsign from = Callsign.parse("N0CALL-3");
    caller.transmit(
        Frame.command(
            from, Route.to(station.call), ControlField.information(0, 0), Content.text("73")));
    caller.command("N0CALL-3", "N0CALL-1", 0x53);
    air.runUntil(in::hasEnded);
    assertThat(in.received().latin1()).isEqualTo("73");
  }

  @Test
  void anUnansweredAndARefusedCallEndAsSuchAndFourChannelsWork() {
    TestStation busy = air.station("N0CALL-9");
    busy.profile = busy.profile.withSetup(List.of("Y 1"));
    busy.attach();
    air.runUntil(peer.attach().call("N0CALL-9")::isConnected);
    station().attach();
    for (int ssid = 3; ssid <= 5; ssid++) {
      air.station("N0CALL-" + ssid).attach();
      air.runUntil(station.call("N0CALL-" + ssid)::isConnected);
    }
    WatchedLink unanswered = station.call("N0CALL-8");
    air.runUntil(unanswered::hasEnded);
    WatchedLink refused = station.call("N0CALL-9");
    air.runUntil(refused::hasEnded);
    assertThat(unanswered.events).containsExactly(unanswered.end());
    assertThat(unanswered.end().cause()).isEqualTo(LinkEvent.Cause.FAILED);
    assertThat(refused.end().cause()).isEqualTo(LinkEvent.Cause.REFUSED);
  }

  @Test
  void timesMeanTheSameOnEveryTnc() {
    station("tx-delay=0.6 s", "retry-time=14 s", "persistence=255", "tries=2").attach();
    RawTransmitter monitor = new RawTransmitter(air.channel);
    List<Duration> calls = new ArrayList<>();
    monitor.onHeard = frame -> calls.add(air.clock.now());
    station.call("N0CALL-8");
    air.runUntil(() -> calls.size() == 2);
    // A node keeps its own timers.
    // A KISS modem reports a frame only at its end, so the time for the answer is added.
    long expected =
        Map.of("linbpq", 10_500, "kiss", 16_250, "kenwood", 16_250).getOrDefault(name, 14_750);
    assertThat(calls.get(1).minus(calls.get(0)).toMillis())
        .isBetween(expected - 100, expected + (name.equals("linbpq") ? 5000 : 100));
  }
}
