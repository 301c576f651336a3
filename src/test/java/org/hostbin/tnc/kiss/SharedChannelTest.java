package org.hostbin.tnc.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.HandDrivenPeer;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A station on a KISS modem among others. */
class SharedChannelTest {
  /**
   * Long enough that the turns which the later caller needs to get going do not decide its share.
   */
  private static final Bytes CONTENT = Content.random(100_000, 1);

  private Air air = new Air();

  private TestStation onKiss(int ssid) {
    TestStation station = air.station("N0CALL-" + ssid);
    station.useKiss();
    return station.attach();
  }

  private void assertFairShares(WatchedLink one, WatchedLink other, int maxSeconds) {
    one.stream(CONTENT);
    other.stream(CONTENT);
    air.runUntil(() -> Math.max(one.acknowledged(), other.acknowledged()) == CONTENT.size());
    assertThat(Math.min(one.acknowledged(), other.acknowledged()))
        .isGreaterThan(CONTENT.size() * 7L / 10);
    air.runUntil(() -> Math.min(one.acknowledged(), other.acknowledged()) == CONTENT.size());
    assertThat(air.clock.now().toSeconds()).isLessThan(maxSeconds);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void twoPairsBothFinishWithFairShares(long seed) {
    air = new Air(0, seed);
    onKiss(2);
    onKiss(4);

    assertFairShares(onKiss(1).call("N0CALL-2"), onKiss(3).call("N0CALL-4"), 1750);
  }

  @Test
  void twoLinksOfOneStationTakeTurns() {
    onKiss(2);
    onKiss(3);
    TestStation sender = onKiss(1);

    assertFairShares(sender.call("N0CALL-2"), sender.call("N0CALL-3"), 1600);
  }

  @Test
  void itDigipeatsAndMonitorsFramesOfEitherModulus() {
    TestStation digipeater = air.station("N0CALL-5");
    digipeater.useKiss("setup=M IUSC");
    digipeater.attach();
    TestStation far = onKiss(2);
    WatchedLink out = onKiss(1).call("N0CALL-2 via N0CALL-5");
    out.stream(CONTENT.take(6000));
    WatchedLink in = far.awaitCaller();
    air.runUntil(() -> out.acknowledged() == 6000);

    assertThat(in.received()).isEqualTo(CONTENT.take(6000));
    assertThat(digipeater.monitored)
        .extracting(MonitorFrame::header)
        .contains(
            "fm N0CALL-1 to N0CALL-2 via N0CALL-5 ctl SABME+",
            "fm N0CALL-1 to N0CALL-2 via N0CALL-5* ctl I0/1^ pid F0");
  }

  @Test
  void aDamaMasterIsPointedOutOnce() {
    TestStation station = air.station("N0CALL-1");
    KissModem modem = station.useKiss();
    station.attach();
    byte[] poll =
        Frame.command(
                Callsign.parse("N0CALL-9"),
                Route.parse("N0CALL-8"),
                new ControlField(0x11),
                Bytes.EMPTY)
            .encode()
            .toArray();
    modem.heard(Bytes.copyOf(poll));
    air.waitSeconds(1);
    assertThat(station.notices).isEmpty();
    poll[13] &= ~0x20;
    modem.heard(Bytes.copyOf(poll));
    modem.heard(Bytes.copyOf(poll));
    air.waitSeconds(1);

    assertThat(station.notices)
        .containsExactly(
            "N0CALL-9 is a DAMA master. On KISS hostbin does not obey it, and transmits without being polled.");
  }

  @Test
  void aCallerInTheFirstMomentIsNotTakenForALinkLeftOver() {
    HandDrivenPeer peer = new HandDrivenPeer();
    peer.station.attach();

    assertThat(peer.connect(FrameType.SABM).events).containsExactly(new LinkEvent.Connected(false));
  }

  @Test
  void tncCommandsSetTheLinkLayer() {
    TestStation station = onKiss(1);
    List<String> answers = new ArrayList<>();
    for (String command : List.of("O", "O 64", "O 2", "O", "Y 0", "I N0CALL-7", "I", "@Q")) {
      station.driver.command(
          command, response -> answers.add(response.accepted() ? response.text() : "refused"));
    }
    WatchedLink call = air.station("N0CALL-2").attach().call("N0CALL-7");
    air.runUntil(call::hasEnded);

    assertThat(answers).containsExactly("63", "refused", "", "2", "", "", "N0CALL-7", "refused");
    assertThat(call.end().cause()).isEqualTo(LinkEvent.Cause.REFUSED);
  }

  @Test
  void aPairOfWhichOnlyTheSenderIsHeardDoesNotSilenceUs() {
    HandDrivenPeer peer = new HandDrivenPeer();
    peer.station.attach();
    Frame poll =
        Frame.command(
            Callsign.parse("N0CALL-9"),
            Route.parse("N0CALL-8"),
            new ControlField(0x10),
            Content.text("data"));
    for (int second = 0; second < 10; second++) {
      peer.modem.heard(poll.encode());
      peer.command(FrameType.TEST, Bytes.EMPTY);
      peer.air.waitSeconds(1);
    }

    assertThat(peer.isSilent()).isFalse();
  }
}
