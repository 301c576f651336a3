package org.hostbin.tnc.agw;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.LinkEvent.Cause;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.testing.AgwServer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls, callers and frames outside links. */
class LinksTest {
  private final Air air = new Air();
  private final AgwServer server = new AgwServer(air.clock);

  private TestStation station(String call, String... changes) {
    return air.station(call).useAgw(server, changes);
  }

  private final TestStation site = station("N0CALL-1", "max-channels=3").attach();

  private void report(int radioPort, char kind, String peer, String text) {
    server.report(radioPort, kind, peer, "N0CALL-1", Content.text(text));
    air.clock.advance(Duration.ofMillis(100));
  }

  private WatchedLink caller(int radioPort, String peer) {
    report(radioPort, 'C', peer, "*** CONNECTED To Station " + peer);
    return site.awaitCaller();
  }

  private static Frame frame(FrameType type, String route, int repeated, String text) {
    return new Frame(
        Callsign.parse("N0CALL-2"),
        Route.parse(route),
        repeated,
        true,
        ControlField.unnumbered(type, type.isCall()),
        0xf0,
        Content.text(text));
  }

  @Test
  void aCallNamesItsRadioPortAndDigipeaters() {
    station("N0CALL-3", "radio-port=1").attach().call("N0CALL-1 via N0CALL-15 RELAY");
    site.awaitCaller();

    assertThat(server.requests('v'))
        .containsExactly(
            new AgwFrame(
                1,
                'v',
                0xf0,
                "N0CALL-3",
                "N0CALL-1",
                Content.text("\2N0CALL-15\0RELAY\0\0\0\0\0")));
  }

  @Test
  void eightDigipeatersAreRefusedBeforeTheServerCallsWithoutThem() {
    WatchedLink link = site.call("N0CALL-2 via A B C D E F G H");
    air.runUntil(link::hasEnded);

    assertThat(link.end().reason()).contains("at most 7");
    assertThat(server.requests('v')).isEmpty();
  }

  @Test
  void aCallEndsUnansweredRefusedOrForgottenByTheServer() {
    WatchedLink unanswered = site.call("N0CALL-2");
    air.runUntil(unanswered::hasEnded);
    server.ignored = "C";
    WatchedLink refused = site.call("N0CALL-3");
    WatchedLink forgotten = site.call("N0CALL-4");
    air.waitSeconds(1);
    report(0, 'd', "N0CALL-3", "*** DISCONNECTED From Station N0CALL-3");
    report(0, 'D', "N0CALL-4", "NODE} Invalid Port\r");
    air.runUntil(forgotten::hasEnded);

    assertThat(unanswered.end()).isEqualTo(new LinkEvent.Ended(Cause.FAILED, "no answer"));
    assertThat(refused.end().cause()).isEqualTo(Cause.REFUSED);
    assertThat(forgotten.events).singleElement().asString().contains("FAILED", "has not said");
    assertThat(site.notices).containsExactly("The TNC reports: NODE} Invalid Port");
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 60})
  void aCancelledCallThatConnectsAllTheSameIsDisconnected(int secondsLater) {
    server.ignored = "Cd";
    WatchedLink link = site.call("N0CALL-2");
    air.waitSeconds(1);
    link.drop();
    air.waitSeconds(secondsLater);
    assertThat(link.hasEnded()).isTrue();
    server.requests.clear();
    report(0, 'C', "N0CALL-2", "*** CONNECTED With Station N0CALL-2");

    assertThat(server.requests('d')).hasSize(1);
    assertThat(site.callers).isEmpty();
  }

  @Test
  void aSecondReportOfOurDisconnectDoesNotEndTheNextCall() {
    station("N0CALL-2").attach();
    WatchedLink first = site.call("N0CALL-2");
    WatchedLink second = site.call("N0CALL-2");
    air.waitSeconds(10);
    assertThat(second.events).isEmpty();
    first.close();
    air.runUntil(first::hasEnded);
    air.waitSeconds(1);
    report(0, 'd', "N0CALL-2", "*** DISCONNECTED From Station N0CALL-2");
    air.waitSeconds(10);

    assertThat(second.events).containsExactly(new LinkEvent.Connected(false));
  }

  @Test
  void severalCallersAreKeptApartUpToTheLimit() {
    WatchedLink first = caller(0, "N0CALL-2");
    WatchedLink otherPort = caller(1, "N0CALL-2");
    WatchedLink fromNode = caller(1, "sysop/tn");
    report(0, 'C', "N0CALL-5", "*** CONNECTED To Station N0CALL-5");
    report(0, 'D', "N0CALL-2", "one");
    report(1, 'D', "N0CALL-2", "two");
    fromNode.send(Content.text("three"));
    report(0, 'd', "sysop/tn", "*** DISCONNECTED RETRYOUT With sysop/tn");

    assertThat(first.received().latin1()).isEqualTo("one");
    assertThat(otherPort.received().latin1()).isEqualTo("two");
    assertThat(fromNode.route()).isEmpty();
    assertThat(fromNode.end().cause()).isEqualTo(Cause.FAILED);
    assertThat(server.requests('D'))
        .containsExactly(new AgwFrame(1, 'D', 0xf0, "N0CALL-1", "sysop/tn", Content.text("three")));
    assertThat(server.requests('d')).extracting(AgwFrame::to).containsExactly("N0CALL-5");
    assertThat(site.callers).isEmpty();
  }

  @Test
  void aCallersDigipeatersComeFromItsCall() {
    server.hear(0, frame(FrameType.SABM, "N0CALL-1 via A B", 2, ""));

    assertThat(caller(0, "N0CALL-2").route()).contains(Route.parse("N0CALL-2 via B A"));
  }

  @Test
  void aResetIsReportedOnceWhetherOrNotTheServerTellsOfIt() {
    WatchedLink link = caller(0, "N0CALL-2");
    Frame call = frame(FrameType.SABM, "N0CALL-1", 0, "");
    server.hear(0, call);
    report(0, 'D', "N0CALL-2", "data");
    server.hear(0, frame(FrameType.SABM, "N0CALL-1 via A", 0, ""));
    server.hear(0, frame(FrameType.SABM, "N0CALL-9", 0, ""));
    air.waitSeconds(1);
    assertThat(link.all(LinkEvent.Disturbed.class)).isEmpty();

    server.hear(0, call);
    air.waitSeconds(1);
    assertThat(link.all(LinkEvent.Disturbed.class)).hasSize(1);
    report(0, 'C', "N0CALL-2", "*** CONNECTED To Station N0CALL-2");
    assertThat(link.all(LinkEvent.Disturbed.class)).hasSize(1);

    link.send(Content.text("discarded"));
    air.waitSeconds(1);
    report(0, 'C', "N0CALL-2", "*** CONNECTED To Station N0CALL-2");
    assertThat(link.all(LinkEvent.Disturbed.class)).hasSize(2);
  }

  @Test
  void aStationThatFallsFarBehindLosesTheLinkAndNotItsMemory() {
    List<Runnable> undone = new ArrayList<>();
    TestStation slow = station("N0CALL-3");
    slow.attach(task -> (slow.info == null ? air.clock : (Executor) undone::add).execute(task));
    server.report(0, 'C', "N0CALL-2", "N0CALL-3", Content.text("*** CONNECTED To Station"));
    for (int i = 0; i < 2 * AgwConnection.MAX_UNDELIVERED_FRAMES; i++) {
      server.report(0, 'D', "N0CALL-2", "N0CALL-3", Bytes.of(i));
    }
    air.waitSeconds(1);
    undone.forEach(Runnable::run);

    WatchedLink link = slow.awaitCaller();
    assertThat(link.received()).isEqualTo(Content.counting(AgwConnection.MAX_UNDELIVERED_FRAMES));
    assertThat(link.end().reason()).contains("faster than this computer");
    assertThat(server.requests('d')).hasSize(1);
  }

  @Test
  void theMonitorShowsOurRadioPortAsItIsSet() {
    List<TncDriver.Response> answers = new ArrayList<>();
    server.hear(0, frame(FrameType.UI, "CQ via A", 1, "a\0b"));
    server.hear(1, frame(FrameType.UI, "CQ", 0, "other radio"));
    server.hear(0, frame(FrameType.DISC, "N0CALL-8", 0, ""));
    air.waitSeconds(1);
    List.of("M IUSC", "V", "T 30").forEach(command -> site.driver.command(command, answers::add));
    air.waitSeconds(1);
    server.hear(0, frame(FrameType.DISC, "N0CALL-9", 0, ""));
    air.waitSeconds(1);

    assertThat(site.monitored)
        .containsExactly(
            new MonitorFrame("fm N0CALL-2 to CQ via A* ctl UI^ pid F0", Content.text("a\0b")),
            new MonitorFrame("fm N0CALL-2 to N0CALL-9 ctl DISC^", Bytes.EMPTY));
    assertThat(answers).extracting(TncDriver.Response::accepted).containsExactly(true, true, false);
    assertThat(answers.get(1).text()).isEqualTo("AGWPE 2005.127");
  }

  @Test
  void anUnprotoFrameKeepsItsPathAndEveryByte() {
    station("N0CALL-2", "radio-port=1")
        .attach()
        .driver
        .unproto(Route.parse("CQ via A"), Content.text("a\0b"), answer -> {});
    air.waitSeconds(1);

    Bytes frame = Bytes.of(0x10).concat(frame(FrameType.UI, "CQ via A", 0, "a\0b").encode());
    assertThat(server.requests('K')).containsExactly(new AgwFrame(1, 'K', 0, "", "", frame));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void leavingDeliversWhatItCanInTheTimeAndDisconnects(boolean isPathCut) {
    TestStation peer = station("N0CALL-2").attach();
    WatchedLink link = site.call("N0CALL-2");
    link.send(Content.text("last words"));
    WatchedLink far = peer.awaitCaller();
    server.isPathCut = isPathCut;
    air.runUntil(link::isConnected);
    List<Duration> closedAt = new ArrayList<>();
    site.driver.leave(Duration.ofSeconds(20), () -> closedAt.add(air.clock.now()));
    air.waitSeconds(21);

    assertThat(closedAt).hasSize(1);
    assertThat(far.received().latin1()).isEqualTo(isPathCut ? "" : "last words");
    assertThat(far.hasEnded() && link.hasEnded()).isTrue();
  }
}
