package org.hostbin.tnc.agw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.Hostbin;
import org.hostbin.base.Secrets;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent.Cause;
import org.hostbin.testing.AgwServer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.hostmode.wire.RequestDecoder;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.TracingPort;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starting with a server, and losing it. */
class ServerSessionTest {
  private final Air air = new Air();
  private final AgwServer server = new AgwServer(air.clock);

  private TestStation station(String call, String... changes) {
    return air.station(call).useAgw(server, changes);
  }

  /** Returns the trace. */
  private String logInOn(Port port) {
    AgwSettings settings =
        TestStation.load("agw", "agw-user=N0CALL", "agw-password=sesame").agw().orElseThrow();
    Secrets secrets = new Secrets();
    List<String> trace = new ArrayList<>();
    Port traced = new TracingPort(port, line -> trace.add(secrets.hideIn(line)));
    AgwTnc.Setup setup =
        new AgwTnc.Setup(settings, TestStation.profile("agw"), Callsign.parse("N0CALL"), secrets);
    AgwTnc.attach(traced, server, setup, air.clock, task -> {}, null);
    air.waitSeconds(20);
    assertThat(setup.toString()).doesNotContain("sesame");
    return String.join("\n", trace);
  }

  @Test
  void theLoginFollowsTheVersionAndStaysOutOfTheTrace() {
    assertThat(logInOn(server.newPort()))
        .contains("00 **\n")
        .doesNotContain(Content.text("ses").hex());
    assertThat(server.requests).extracting(AgwFrame::kind).containsExactly('R', 'P', 'G', 'k', 'X');
    assertThat(server.requests.get(1).data().latin1()).matches("N0CALL\0{249}sesame\0{249}");
  }

  @Test
  void aServerThatIsSilentUntilTheLoginGetsIt() {
    server.needsLogin = true;
    assertThat(logInOn(server.newPort()))
        .contains(" **\n")
        .doesNotContain(Content.text("ses").hex());
    assertThat(server.requests)
        .extracting(AgwFrame::kind)
        .containsExactly('R', 'P', 'R', 'G', 'k', 'X');
    assertThat(server.requests.get(1).data().latin1()).matches("(?s)N0CALL\0.{248}sesame\0.{248}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\033JHOST1\r"})
  void aTncThatAnswersGetsNoLogin(String typed) {
    TestStation tnc = air.station("N0CALL-1");
    tnc.cable.write(Content.text("\033I N0CALL-1\r" + typed));
    air.waitSeconds(1);
    assertThat(logInOn(tnc.cable)).doesNotContain("**");
    assertThat(air.channel.totals().frames()).isZero();
  }

  @Test
  void aHostModeTncThatIsSlowToAnswerReadsTheLoginAsUnknownCommands() {
    RequestDecoder decoder = new RequestDecoder();
    List<Request> requests = new ArrayList<>();
    MemoryPort port = new MemoryPort("the TNC", air.clock);
    port.farEnd()
        .start(
            new Port.Receiver() {
              @Override
              public void received(Bytes bytes) {
                bytes.latin1().chars().forEach(b -> decoder.accept(b).ifPresent(requests::add));
              }

              @Override
              public void lost(String reason, boolean orderly) {}
            });
    logInOn(port);
    assertThat(requests).hasSize(6).allMatch(one -> one.isCommand() && one.body().at(0) == '?');
  }

  @ParameterizedTest
  @ValueSource(ints = {222, 223, 224, 227, 228, 254})
  void aLongNameOrPasswordIsNeverOverwritten(int length) {
    String text = "x".repeat(length);
    Bytes first = new AgwSettings.Login(text, "p").requestToUnknownPort(new Secrets());
    Bytes second = new AgwSettings.Login("u", text).requestToUnknownPort(new Secrets());
    assertThat(first.drop(36).latin1()).startsWith(text + "\0");
    assertThat(second.drop(36 + 255).latin1()).startsWith(text + "\0");
  }

  @Test
  void wrongSettingsAreNamedWithoutQuotingThePassword() {
    assertThatThrownBy(() -> station("N0CALL", "agw-password=sesame"))
        .hasMessageContaining("needs 'agw-user'");
    assertThatThrownBy(() -> station("N0CALL", "agw-user=me", "agw-password=sesame\u20ac"))
        .hasMessageContaining("Latin-1")
        .hasMessageNotContaining("sesame");
    assertThatThrownBy(() -> new Hostbin().profile("agw").open("COM3", Callsign.parse("N0CALL")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("over TCP");
    assertThat(station("N0CALL", "window=4").attach().notices)
        .singleElement()
        .asString()
        .contains("server's own settings");
  }

  @Test
  void aServerThatCannotBeUsedSaysWhy() {
    assertThat(station("N0CALL-1", "radio-port=2").attach().failure)
        .contains("no radio port 2", "Port1 left; Port2 right");
    assertThat(station("N0CALL-1").attach().failure).isNull();
    assertThat(station("N0CALL-1").attach().failure).contains("refuses N0CALL-1", "another SSID");
    server.ignored = "RG";
    assertThat(station("N0CALL-2").attach().failure).contains("does not answer", "agw-user");
  }

  @Test
  void anotherKindOfPortIsGivenUpAtOnce() {
    server.ignored = "RG";
    air.clock.schedule(
        Duration.ofSeconds(1), () -> server.write(Content.text("\300\0" + "x".repeat(40))));

    assertThat(station("N0CALL").attach().failure).contains("not AGWPE", "--profile kiss");
  }

  @Test
  void aTransferResumesWhenTheServerIsRestarted() {
    Bytes content = Content.random(40_000, 1);
    TestStation receiver = station("N0CALL-2");
    TestStation sender = station("N0CALL-1");
    receiver.receive(true);
    sender.send("N0CALL-2", 3, Content.file("file", content));
    air.runUntil(() -> receiver.host.position() > 20_000);
    server.stop();
    air.waitSeconds(60);
    server.isRunning = true;
    air.runUntil(() -> sender.end != null);

    assertThat(sender.host.outcomes()).containsExactly(Outcome.BROKEN, Outcome.VERIFIED);
    assertThat(sender.host.lastAttempt().offset()).isGreaterThan(20_000);
    assertThat(receiver.host.files()).containsEntry("file", content);
    assertThat(sender.host.notices()).contains("Lost the AGWPE server", "is back");
  }

  @Test
  void aServerThatStaysAwayIsGivenUpWithTheCallsThatWait() {
    TestStation site = station("N0CALL-1").attach();
    server.stop();
    air.waitSeconds(1);
    WatchedLink link = site.call("N0CALL-2");
    air.waitSeconds(170);
    assertThat(link.events).isEmpty();
    air.waitSeconds(30);

    assertThat(site.failure).contains("has not come back (refused)");
    assertThat(link.end().cause()).isEqualTo(Cause.TNC_FAILED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aServerThatHangsOrLosesItsFramingIsConnectedAgain(boolean hangs) {
    TestStation site = station("N0CALL-1").attach();
    air.waitSeconds(600);
    assertThat(site.notices).isEmpty();
    if (hangs) {
      server.ignored = "R";
    } else {
      server.write(Content.text("\377".repeat(36)));
    }
    air.runUntil(() -> !site.notices.isEmpty());
    server.ignored = "";
    air.waitSeconds(5);

    assertThat(site.notices.get(0)).contains(hangs ? "stopped answering" : "not AGWPE");
    assertThat(server.requests('X')).hasSize(2);
    assertThat(site.notices).hasSize(2).last().asString().contains("is back");
  }
}
