package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.HandDrivenPeer;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.Ax25Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How a call finds out whether the peer has AX.25 2.2. */
class VersionsTest {
  private final HandDrivenPeer peer = new HandDrivenPeer("bitrate=1200");

  private WatchedLink call() {
    return peer.station.driver == null
        ? peer.station.attach().call(HandDrivenPeer.CALL)
        : peer.station.call(HandDrivenPeer.CALL);
  }

  private void acceptAndHangUp(WatchedLink link) {
    peer.response(FrameType.UA, Bytes.EMPTY);
    peer.air.runUntil(link::isConnected);
    peer.command(FrameType.DISC, Bytes.EMPTY);
    assertThat(peer.answers()).containsExactly("UA-");
  }

  @ParameterizedTest
  @EnumSource(names = {"DM", "FRMR"})
  void aRefusalCostsOneTurnAndIsRemembered(FrameType refusal) {
    WatchedLink first = call();
    assertThat(peer.answers()).containsExactly("SABME+");
    peer.response(refusal, Bytes.EMPTY);
    peer.air.clock.advance(Duration.ofMillis(100));
    assertThat(peer.isSilent()).isFalse();
    assertThat(peer.answers()).containsExactly("SABM+");
    acceptAndHangUp(first);

    call();
    assertThat(peer.answers()).containsExactly("SABM+");
  }

  @Test
  void silenceCostsTwoTriesAndIsRememberedForAnHour() {
    WatchedLink first = call();
    assertThat(List.of(peer.answers(), peer.answers(), peer.answers()))
        .flatMap(answers -> answers)
        .containsExactly("SABME+", "SABME+", "XID+", "SABM+");
    acceptAndHangUp(first);
    WatchedLink second = call();
    assertThat(peer.answers()).containsExactly("SABM+");
    acceptAndHangUp(second);

    peer.air.waitSeconds(3600);
    call();
    assertThat(peer.answers()).containsExactly("SABME+");
  }

  @Test
  void aHostbinThatMissedBothTriesIsStillCalledWithTheNewVersion() {
    Air air = new Air();
    TestStation caller = air.station("N0CALL-1");
    TestStation late = air.station("N0CALL-2");
    KissModem modem = caller.useKiss();
    WatchedLink link = caller.attach().call("N0CALL-2");
    air.waitSeconds(25);
    late.useKiss();
    late.attach();
    air.runUntil(link::isConnected);

    assertThat(modem.handedOver(FrameType.SABM)).isNotEmpty();
    assertThat(Iterables.getLast(modem.handedOver).control().type()).isEqualTo(FrameType.SABME);
  }

  @Test
  void aLateOrDoubledRefusalOfTheNewVersionIsNotTakenForBusy() {
    WatchedLink link = call();
    peer.transmission();
    peer.transmission();
    for (int i = 0; i < 3; i++) {
      peer.response(FrameType.DM, Bytes.EMPTY);
      peer.air.clock.advance(Duration.ofMillis(100));
    }

    assertThat(peer.answers()).containsExactly("SABM+");
    acceptAndHangUp(link);
  }

  @Test
  void aStationThatRefusesBothIsBusy() {
    WatchedLink link = call();
    for (int i = 0; i < 2; i++) {
      peer.transmission();
      peer.response(FrameType.DM, Bytes.EMPTY);
    }
    peer.air.waitSeconds(1);

    assertThat(link.end())
        .isEqualTo(new LinkEvent.Ended(LinkEvent.Cause.REFUSED, "the station is busy"));
  }

  @Test
  void aSettingOfTwoZeroHoldsForCallsBothWays() {
    peer.station.versions.put(HandDrivenPeer.CALL, Ax25Version.V2_0);
    WatchedLink link = call();
    assertThat(peer.answers()).containsExactly("SABM+");
    acceptAndHangUp(link);

    peer.command(FrameType.SABME, Bytes.EMPTY);
    assertThat(peer.answers()).containsExactly("DM-");
    assertThat(peer.station.callers).isEmpty();
  }

  @Test
  void aSettingOfTwoTwoNeverFallsBack() {
    peer.station.versions.put(HandDrivenPeer.CALL, Ax25Version.V2_2);
    WatchedLink link = call();
    peer.air.runUntil(link::hasEnded);

    assertThat(peer.modem.handedOver)
        .hasSize(12)
        .allMatch(frame -> frame.control().type() == FrameType.SABME);
  }

  @Test
  void aPeerThatRejectsXidIsNotSentAnother() {
    WatchedLink link = call();
    peer.extended = true;
    peer.transmission();
    peer.response(FrameType.UA, Bytes.EMPTY);
    link.send(Content.text("a"));
    assertThat(peer.answers()).containsExactly("I0", "XID+");
    peer.response(FrameType.FRMR, Bytes.of(0xbf, 0, 1));
    assertThat(peer.answers()).containsExactly("SABME+");
    peer.response(FrameType.UA, Bytes.EMPTY);
    link.send(Content.text("b"));

    assertThat(peer.answers()).containsExactly("I0");
  }

  @Test
  void aLateAnswerToTheLastLinksDisconnectDoesNotRefuseTheRedial() {
    WatchedLink first = call();
    peer.transmission();
    peer.response(FrameType.DM, Bytes.EMPTY);
    peer.transmission();
    acceptAndHangUp(first);
    WatchedLink redial = call();
    peer.transmission();
    peer.response(FrameType.DM, Bytes.EMPTY);

    acceptAndHangUp(redial);
    assertThat(redial.isConnected()).isTrue();
  }

  @Test
  void aSingleTryUsesTheVersionThatEveryStationHas() {
    HandDrivenPeer once = new HandDrivenPeer("tries=1");
    once.station.attach().call(HandDrivenPeer.CALL);

    assertThat(once.answers()).endsWith("SABM+");
  }
}
