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

  @Test
  void theLoginComesFirstAndStaysOutOfTheTrace() {
    AgwSettings settings =
        TestStation.load("agw", "agw-user=N0CALL", "agw-password=sesame").agw().orElseThrow();
    Secrets secrets = new Secrets();
    List<String> trace = new ArrayList<>();
    Port port = new TracingPort(server.newPort(), line -> trace.add(secrets.hideIn(line)));
    AgwTnc.Setup setup =
        new AgwTnc.Setup(settings, TestStation.profile("agw"), Callsign.parse("N0CALL"), secrets);
    AgwTnc.attach(port, server, setup, air.clock, task -> {}, null);
    air.waitSeconds(1);

    assertThat(server.requests).extracting(AgwFrame::kind).containsExactly('P', 'R', 'G', 'k', 'X');
    assertThat(server.requests.get(0).data().latin1()).matches("N0CALL\0{249}sesame\0{249}");
    assertThat(trace.get(1)).endsWith("00 **").doesNotContain(Content.text("ses").hex());
    assertThat(setup.toString()).doesNotContain("sesame");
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
