package org.hostbin.tnc.hostmode;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.builtin.TncModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calling, answering, monitoring and closing, on a healthy cable. */
class LinksTest {
  private final Air air = new Air();
  private final TestStation a = air.station("N0CALL-1").attach();

  @ParameterizedTest(name = "extended poll {0}")
  @ValueSource(booleans = {true, false})
  void framesKeepTheirBoundariesAndEveryByteValue(boolean extendedPoll) {
    TestStation b =
        air.station("N0CALL-2", new TncModel(4, 800, extendedPoll, false, false)).attach();
    WatchedLink out = a.call("N0CALL-2");
    List<Bytes> frames = List.of(Bytes.of(0), Content.counting(256), Bytes.of(0x11, 0x13, 0x1b));
    frames.forEach(out::send);
    WatchedLink in = b.awaitCaller();
    air.runUntil(() -> out.acknowledged() == 260);
    assertThat(in.all(LinkEvent.Received.class))
        .extracting(LinkEvent.Received::frame)
        .isEqualTo(frames);
    assertThat(Collections.frequency(b.cable.commands(), "255:G") > 1).isEqualTo(extendedPoll);
    assertThat(b.cable.commands().contains("4:G")).isEqualTo(!extendedPoll);
  }

  @Test
  void closingWaitsForTheQueueAndStillReceivesMeanwhile() {
    TestStation b = air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    Bytes content = Content.random(3000, 1);
    out.stream(content);
    out.close();
    in.send(Content.text("not thrown away"));
    air.runUntil(() -> out.hasEnded() && in.hasEnded());
    assertThat(in.received()).isEqualTo(content);
    assertThat(out.received().latin1()).isEqualTo("not thrown away");
    assertThat(out.end().cause()).isEqualTo(LinkEvent.Cause.CLOSED);
  }

  @Test
  void droppingDiscardsTheQueueAndTellsThePeer() {
    TestStation b = air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.stream(Content.random(3584, 1));
    air.waitSeconds(1);
    out.drop();
    air.runUntil(() -> out.hasEnded() && in.hasEnded());
    assertThat(in.received().size()).isLessThanOrEqualTo(7 * 256);
    assertThat(in.end().cause()).isEqualTo(LinkEvent.Cause.CLOSED);
  }

  @Test
  void aCancelledCallStopsAndANewOneWorks() {
    WatchedLink first = a.call("N0CALL-2");
    air.waitSeconds(15);
    first.drop();
    air.runUntil(first::hasEnded);
    air.waitSeconds(5);
    long frames = air.channel.totals().frames();
    air.waitSeconds(60);
    assertThat(air.channel.totals().frames()).isEqualTo(frames);
    air.station("N0CALL-2").attach();
    air.runUntil(a.call("N0CALL-2")::isConnected);
  }

  @Test
  void aFailedPathLeavesNothingBehindForTheNext() {
    TestStation b = air.station("N0CALL-2").attach();
    air.station("N0CALL-6").attach();
    air.channel.setPath(a.radio, b.radio, false);
    air.channel.setPath(b.radio, a.radio, false);
    WatchedLink failed = a.call("N0CALL-2 via N0CALL-5");
    failed.send(Content.text("old"));
    air.runUntil(failed::hasEnded);
    assertThat(failed.end()).isEqualTo(new LinkEvent.Ended(LinkEvent.Cause.FAILED, "no answer"));

    WatchedLink out = a.call("N0CALL-2 via N0CALL-6");
    out.send(Content.text("new!"));
    WatchedLink in = b.awaitCaller();
    air.runUntil(() -> out.acknowledged() > 0);
    assertThat(in.route()).contains(Route.parse("N0CALL-1 via N0CALL-6"));
    assertThat(in.received().latin1()).isEqualTo("new!");
    assertThat(out.acknowledged()).isEqualTo(4);
  }

  @Test
  void aBusyStationRefusesAndItsOperatorIsTold() {
    TestStation b = air.station("N0CALL-2", new TncModel(1, 800, true, false, false)).attach();
    air.runUntil(air.station("N0CALL-3").attach().call("N0CALL-2")::isConnected);
    WatchedLink refused = a.call("N0CALL-2");
    air.runUntil(refused::hasEnded);
    assertThat(refused.end().cause()).isEqualTo(LinkEvent.Cause.REFUSED);
    assertThat(b.notices).containsExactly("The TNC reports: CONNECT REQUEST fm N0CALL-1");
  }

  @Test
  void aCallWaitsForTheOldLinkToThatStationInsteadOfResettingIt() {
    TestStation b = air.station("N0CALL-2").attach();
    WatchedLink old = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(old::isConnected);
    old.stream(Content.random(2000, 1));
    old.close();
    air.runUntil(a.call("N0CALL-2")::isConnected);
    assertThat(in.received()).isEqualTo(Content.random(2000, 1));
    assertThat(in.all(LinkEvent.Disturbed.class)).isEmpty();
  }

  @Test
  void monitoredFramesComeWithTheirPayloads() {
    TestStation b = air.station("N0CALL-2");
    b.profile = b.profile.withSetup(List.of("M IUSC"));
    b.attach();
    WatchedLink out = a.call("N0CALL-2");
    out.send(Content.text("hi\r"));
    air.runUntil(() -> b.monitored.size() == 4);
    assertThat(b.monitored)
        .containsExactly(
            new MonitorFrame("fm N0CALL-1 to N0CALL-2 ctl SABM+", Bytes.EMPTY),
            new MonitorFrame("fm N0CALL-2 to N0CALL-1 ctl UA-", Bytes.EMPTY),
            new MonitorFrame("fm N0CALL-1 to N0CALL-2 ctl I00^ pid F0", Content.text("hi\r")),
            new MonitorFrame("fm N0CALL-2 to N0CALL-1 ctl RR1v", Bytes.EMPTY));
  }

  @Test
  void leavingDrainsAndDisconnectsBeforeTerminalMode() {
    TestStation b = air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    out.stream(Content.random(3000, 1));
    AtomicBoolean closed = new AtomicBoolean();
    a.driver.leave(Duration.ofMinutes(3), () -> closed.set(true));
    air.runUntil(closed::get);
    assertThat(in.received()).isEqualTo(Content.random(3000, 1));
    assertThat(in.hasEnded()).isTrue();
    assertThat(a.cable.commands()).endsWith("0:JHOST0");
  }

  @Test
  void closingWithNoDrainTimeLetsTheTncFinishTheDisconnectAlone() {
    TestStation b = air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.stream(Content.random(30_000, 1));
    air.waitSeconds(10);
    AtomicBoolean closed = new AtomicBoolean();
    a.driver.leave(Duration.ZERO, () -> closed.set(true));
    air.waitSeconds(1);
    assertThat(closed).isTrue();
    assertThat(a.cable.commands()).endsWith("1:D", "1:D", "0:JHOST0");
    air.waitSeconds(20);
    assertThat(in.end().cause()).isEqualTo(LinkEvent.Cause.CLOSED);
  }

  @Test
  void aLostPortEndsEveryLink() {
    air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    air.runUntil(out::isConnected);
    a.cable.farEnd().close();
    air.waitSeconds(1);
    assertThat(out.end().cause()).isEqualTo(LinkEvent.Cause.TNC_FAILED);
    assertThat(a.failure).startsWith("lost the TNC on the test cable");
  }

  @Test
  void segmentsAreJoinedAndAnotherProtocolsFramesAreNotData() {
    TestStation station = air.station("N0CALL-7").attach();
    RawTransmitter peer = new RawTransmitter(air.channel);
    peer.command("N0CALL-3", "N0CALL-7", 0x3f);
    WatchedLink in = station.awaitCaller();
    List<String> frames = List.of("f0 41", "cf 58", "08 81 f0 42", "08 00 43", "f0 44");
    for (int ns = 0; ns < frames.size(); ns++) {
      Bytes bytes = Bytes.ofHex(frames.get(ns));
      peer.transmit(
          new Frame(
              Callsign.parse("N0CALL-3"),
              Route.to(station.call),
              0,
              true,
              ControlField.information(ns, 0),
              bytes.at(0),
              bytes.drop(1)));
    }
    air.waitSeconds(10);

    assertThat(in.all(LinkEvent.Received.class))
        .extracting(received -> received.frame().latin1())
        .containsExactly("A", "BC", "D");
  }
}
