package org.hostbin.tnc.hostmode;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Cable;
import org.hostbin.testing.Content;
import org.hostbin.testing.ProbeResults;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.MemoryPort;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AttachTest {
  private static final String ENTRY = "\021\030\033JHOST1\r";

  private final Air air = new Air();
  private final TestStation station = air.station("N0CALL-1");

  /** What an earlier program sent before it went away. */
  private void sendAsEarlierProgram(String bytes) {
    station.cable.write(Content.text(bytes));
    air.waitSeconds(1);
    station.replug();
  }

  @ParameterizedTest(name = "state {index}")
  @ValueSource(strings = {"", "half a line", "\033E0\r", "\033E0\rhalf a line", "\033half", ENTRY})
  void attachesFromTerminalAndHostModeWithoutTransmitting(String before) {
    sendAsEarlierProgram("\033I N0CALL-9\r" + before);
    Duration start = air.clock.now();
    station.attach();
    assertThat(station.info.callsign()).isEqualTo("N0CALL-1");
    assertThat(air.clock.now().minus(start)).isLessThan(Duration.ofSeconds(3));
    air.waitSeconds(10);
    assertThat(air.channel.totals().frames()).isZero();
  }

  @Test
  void attachesFromEveryCutPointOfAFrame() {
    for (Request request :
        List.of(Request.data(1, Content.counting(256)), Request.command(0, "@T2 100"))) {
      for (int cut = 1; cut < request.encode().size(); cut++) {
        Air own = new Air();
        TestStation cutOff = own.station("N0CALL-1");
        cutOff.cable.write(Content.text(ENTRY).concat(request.encode().take(cut)));
        own.waitSeconds(1);
        cutOff.replug();
        assertThat(cutOff.attach().info).as("cut at %s", cut).isNotNull();
        assertThat(cutOff.notices).isEmpty();
      }
    }
  }

  @Test
  void attachesMidFrameOverALineSlowerThanTheFiller() {
    sendAsEarlierProgram(ENTRY + "\1\0\377" + "x".repeat(100));
    Cable slow = station.cable;
    slow.towardsTnc =
        bytes -> {
          air.clock.schedule(
              Duration.ofMillis(100), () -> ((MemoryPort) slow.farEnd()).farEnd().write(bytes));
          return Bytes.EMPTY;
        };
    assertThat(station.attach().info).isNotNull();
    assertThat(station.notices).isEmpty();
  }

  @Test
  void wakesATncThatIsSilentUntilItGetsACarriageReturn() {
    AtomicBoolean awake = new AtomicBoolean();
    station.cable.towardsTnc =
        bytes ->
            awake.getAndSet(awake.get() || bytes.latin1().contains("\r")) ? bytes : Bytes.EMPTY;
    assertThat(station.attach().info).isNotNull();
  }

  @Test
  void aMuteTncFailsInBoundedTimeNamingThePort() {
    station.cable.towardsTnc = bytes -> Bytes.EMPTY;
    assertThat(station.attach().failure).startsWith("no answer from a TNC on the test cable");
    assertThat(air.clock.now()).isLessThan(Duration.ofSeconds(15));
  }

  @Test
  void garbageFromAWrongSpeedFailsInBoundedTime() {
    station.cable.towardsHost = bytes -> Bytes.of(0xf8, 0x80, 0xfe);
    assertThat(station.attach().failure).contains("does not enter WA8DED host mode", "--baud");
    assertThat(air.clock.now()).isLessThan(Duration.ofSeconds(15));
  }

  @Test
  void aRefusedSetupCommandIsNamedAndTheRestStillRun() {
    station.profile = TestStation.profile("generic").withSetup(List.of("H 18", "O 5"));
    assertThat(station.attach().info.window()).isEqualTo(5);
    assertThat(station.notices)
        .containsExactly("The TNC refused the set-up command 'H 18': INVALID COMMAND: H");
  }

  @Test
  void aRefusedCallsignIsFatal() {
    station.cable.standIn =
        r ->
            r.body().latin1().startsWith("I ")
                ? Reply.withText(0, Reply.Code.REFUSED, "INVALID CALLSIGN")
                : null;
    assertThat(station.attach().failure)
        .isEqualTo("the TNC refused the callsign N0CALL-1: INVALID CALLSIGN");
  }

  @Test
  void genericSetsNothingButTheCallsign() {
    station.profile = TestStation.profile("generic");
    station.attach();
    air.waitSeconds(5);
    assertThat(station.cable.commands())
        .filteredOn(command -> command.contains(" "))
        .containsExactly("0:I N0CALL-1");
  }

  @Test
  void aTncLeftRefusingAllCallersAdmitsThemAgain() {
    sendAsEarlierProgram("\033Y 0\r");
    station.attach();
    air.station("N0CALL-2").attach().call("N0CALL-1");
    assertThat(station.awaitCaller().route()).contains(Route.parse("N0CALL-2"));
  }

  @Test
  void findsALinkThatIsAlreadyUpAndForgetsOneThatIsOver() {
    station.attach();
    WatchedLink staying = air.station("N0CALL-2").attach().call("N0CALL-1");
    station.awaitCaller();
    station.replug();
    WatchedLink gone = air.station("N0CALL-3").attach().call("N0CALL-1");
    air.runUntil(gone::isConnected);
    gone.send(Content.text("stale"));
    gone.close();
    staying.send(Content.text("kept"));
    air.runUntil(() -> gone.hasEnded() && staying.acknowledged() > 0);

    station.failure = null;
    WatchedLink found = station.attach().awaitCaller();
    air.waitSeconds(2);
    assertThat(found.route()).contains(Route.parse("N0CALL-2"));
    assertThat(found.events)
        .containsExactly(
            new LinkEvent.Connected(true), new LinkEvent.Received(Content.text("kept")));
    assertThat(station.callers).isEmpty();
  }

  @Test
  void probeReportsWithoutFetchingOrSettingAnything() {
    TestStation old = air.station("N0CALL-2", new TncModel(4, 800, false, false, false));
    List<Object> found = new ArrayList<>();
    Probe.run(old.cable, TestStation.profile("thefirmware"), air.clock, new ProbeResults(found));
    air.waitSeconds(10);
    assertThat(found)
        .containsExactly(
            new TncInfo(
                "hostbin built-in TNC",
                "",
                false,
                4,
                false,
                OptionalInt.of(800),
                2,
                OptionalInt.of(500)));
    assertThat(old.cable.commands())
        .noneMatch(command -> command.matches(".* .*|[0-4]:G"))
        .endsWith("0:JHOST0");
  }
}
