package org.hostbin.tnc.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.junit.jupiter.api.Test;

class ModemPortTest {
  private final Air air = new Air();
  private final TestStation a = air.station("N0CALL-1");
  private final TestStation b = air.station("N0CALL-2").attach();

  @Test
  void onlyWhatTheOperatorSetsReachesTheModemAndOnItsPort() {
    KissModem untouched = a.useKiss();
    a.attach();
    assertThat(untouched.input).isEmpty();

    KissModem modem = a.useKiss("radio-port=2", "tx-delay=0.9 s", "persistence=192");
    modem.radioPort = 2;
    a.info = null;
    a.attach();
    air.waitSeconds(1);
    assertThat(modem.input).contains("\300\041\132\300", "\300\042\333\334\300");
    assertThat(modem.settings).isEqualTo(Map.of(1, 90, 2, 192));
    air.runUntil(a.call("N0CALL-2")::isConnected);
  }

  @Test
  void anotherRadioOfTheSameModemIsNotHeard() {
    a.useKiss().radioPort = 1;
    a.attach();
    WatchedLink call = b.call("N0CALL-1");
    air.runUntil(call::hasEnded);
    assertThat(a.callers).isEmpty();
  }

  @Test
  void theEntryStringComesFirstAndTheExitStringAfterTheLastFrameIsOnTheAir() {
    KissModem modem = a.useKiss("entry=KISS ON\rRESTART\r", "exit=\300\377\300", "tx-delay=200ms");
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    assertThat(modem.input).startsWith("KISS ON\rRESTART\r\300\001\024\300");

    a.driver.leave(Duration.ZERO, () -> {});
    air.runUntil(() -> modem.input.toString().endsWith("\300\377\300"));
    assertThat(in.end().cause()).isEqualTo(LinkEvent.Cause.CLOSED);
  }

  @Test
  void closingWithNoDrainTimeStillTellsThePeer() {
    a.useKiss();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.stream(Content.random(30_000, 1));
    air.waitSeconds(10);
    AtomicBoolean closed = new AtomicBoolean();
    a.driver.leave(Duration.ZERO, () -> closed.set(true));
    air.waitSeconds(1);
    assertThat(closed).isTrue();
    air.waitSeconds(20);
    assertThat(in.end().cause()).isEqualTo(LinkEvent.Cause.CLOSED);
  }

  @Test
  void aLinkOutlivesARestartOfTheModemWhichIsSetUpAgain() {
    KissModem modem = a.useKiss("tx-delay=200ms");
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    out.stream(Content.random(10_000, 1));
    air.waitSeconds(30);
    modem.unplug();
    air.waitSeconds(40);
    modem.unplugged = false;
    air.runUntil(() -> out.acknowledged() == 10_000);
    assertThat(in.received()).isEqualTo(Content.random(10_000, 1));
    assertThat(modem.settings).isEqualTo(Map.of(1, 20));
    assertThat(a.notices)
        .containsExactly(
            "The TNC reports: lost the KISS modem (the other end closed it); opening it again.",
            "The TNC reports: the KISS modem is back.");
  }

  @Test
  void aModemThatStaysAwayIsGivenUp() {
    KissModem modem = a.useKiss();
    a.attach();
    modem.unplug();
    air.waitSeconds(200);
    assertThat(a.failure)
        .isEqualTo(
            "lost the TNC on the test modem: the KISS modem has not come back (it is unplugged).");
  }

  @Test
  void aModemThatIsDeafWhenItsPortOpensGetsItsSettingsByTheSecondCall() {
    KissModem modem = a.useKiss("tx-delay=500ms");
    modem.deafUntil = air.clock.now().plusSeconds(2);
    WatchedLink call = a.attach().call("N0CALL-2");
    air.runUntil(() -> modem.handedOver.size() == 2);

    assertThat(modem.settings).isEqualTo(Map.of(1, 50));
    air.runUntil(call::isConnected);
  }

  @Test
  void anEntryStringThatGetsNoEchoIsSentOnceMore() {
    KissModem silent = a.useKiss("entry=KISS ON\r");
    a.attach();
    air.waitSeconds(60);
    KissModem echoing = a.useKiss("entry=KISS ON\r");
    a.info = null;
    a.attach();
    echoing.toHost(Content.text("cmd:"));
    air.waitSeconds(60);

    assertThat(silent.input).hasToString("KISS ON\rKISS ON\r");
    assertThat(echoing.input).hasToString("KISS ON\r");
  }

  @Test
  void aKenwoodNeverSeesTheCommandThatEndsKissMode() {
    KissModem modem = a.useModem(TestStation.load("kenwood"));
    a.attach().driver.unproto(Route.parse("CQ"), Content.text("xTC 0\r"), done -> {});
    air.waitSeconds(1);

    assertThat(modem.input).endsWith("xT\333C 0\r\300");
  }

  @Test
  void aKenwoodIsNeverGivenThreeFramesAtOnce() {
    TestStation other = air.station("N0CALL-3");
    List<KissModem> modems =
        List.of(
            a.useModem(TestStation.load("kenwood")), other.useModem(TestStation.load("kenwood")));
    other.receive(false);
    a.send("N0CALL-3", 0, Content.file("f", Content.random(3000, 1)));
    air.runUntil(() -> a.end != null);

    assertThat(a.end.job().succeeded()).isTrue();
    assertThat(modems).extracting(modem -> modem.mostFramesAtOnce).containsOnly(2);
  }
}
