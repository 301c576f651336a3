package org.hostbin.tnc.hostmode.families;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.data.Bytes;
import org.hostbin.factory.PortFactory;
import org.hostbin.factory.RefusedSettingsException;
import org.hostbin.factory.TncFactory;
import org.hostbin.job.JobRunner;
import org.hostbin.job.SendJob;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.ProfileChanges;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.testing.AgwServer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.SerialLine;
import org.hostbin.transfer.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A station that was given no profile. */
class AutomaticProfileTest implements Listener {
  private static final Bytes CONTENT = Content.random(12_000, 1);
  private static final List<String> PARAMETERS = List.of("O", "P", "F", "N", "@T2", "M", "Y", "T");

  private final Air air = new Air();
  private final List<String> heard = new ArrayList<>();
  private TestStation station = air.station("N0CALL-1");
  private TncFactory.PortSource source = this::newCable;
  private String port = "/dev/ttyUSB0";
  private String profile = "auto";
  private Map<String, String> changes = Map.of();
  private List<String> setup = List.of();
  private boolean waitsForTnc;

  private Port newCable() {
    station.replug();
    return station.cable;
  }

  @Override
  public void ready(Tnc tnc) {
    heard.add("ready");
  }

  @Override
  public void notice(String message) {
    heard.add(message);
  }

  @Override
  public void tncLost(String message) {
    heard.add("lost: " + message);
  }

  @Override
  public void failed(String message) {
    heard.add("failed: " + message);
  }

  private Tnc start(Listener listener) {
    TncFactory factory =
        new TncFactory(
            station.call,
            station.host.settings(Option.ANSWERS_CALLS, Option.REOPENS_TNC),
            listener);
    PortFactory ports =
        new PortFactory(
            PortAddress.parse(port, SerialLine.DEFAULT),
            Optional.empty(),
            Optional.empty(),
            false,
            Optional.empty());
    try {
      ProfileChoice choice =
          ProfileChoice.of(profile, ProfileChanges.NONE.with("test", changes), setup)
              .withDefaults(List.of(TncProfile.MONITOR_ALL))
              .waitingForTnc(waitsForTnc);
      return factory.start(
          factory.opener(ports, () -> source.open(), choice, air.clock, air.clock), air.clock);
    } catch (SettingsException wrong) {
      throw new AssertionError(wrong);
    }
  }

  private Tnc open() {
    heard.clear();
    Tnc tnc = start(this);
    air.runUntil(() -> heard.stream().anyMatch(event -> event.matches("ready|failed.*")));
    return tnc;
  }

  private <T> T await(CompletableFuture<T> result) {
    air.runUntil(result::isDone);
    return result.join();
  }

  private void leave(Tnc tnc) {
    await(tnc.leave(Duration.ofSeconds(10)));
  }

  /** Gives commands to the TNC as another program would, and returns the answers. */
  private List<String> ask(List<String> commands) {
    List<String> answers = new ArrayList<>();
    TncFactory factory = new TncFactory(station.call, station.host.settings(), new Listener() {});
    Tnc tnc = factory.start(this::newCable, TestStation.profile("generic"), air.clock, air.clock);
    commands.forEach(command -> answers.add(await(tnc.command(command))));
    leave(tnc);
    return answers;
  }

  private void assertSendsAFile() {
    assertSendsAFileTo(air.station("N0CALL-2"));
  }

  private void assertSendsAFileTo(TestStation peer) {
    peer.receive(false);
    OutgoingFile file = Content.file("file", CONTENT);
    JobRunner runner =
        station.host.run(
            new SendJob(
                Call.to(Route.to(peer.call)), List.of(), List.of(file), station.host.protocol),
            this::start);
    assertThat(await(runner.end).tncFailure()).isEmpty();
    assertThat(peer.host.files()).containsEntry("file", CONTENT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wa8ded",
        "thefirmware",
        "tfkiss",
        "scs-tracker",
        "linbpq",
        "axloratnc",
        "generic"
      })
  void eachFamilyGetsItsProfile(String family) {
    ImitatedTnc imitation = Families.of(family);
    station = air.station("N0CALL-1", imitation.model());
    imitation.install(station, air);
    source = () -> station.port;
    assertSendsAFile();
    assertThat(station.host.notices())
        .contains("using the profile " + family + ".")
        .doesNotContain("refused");
    assertThat(imitation.violations).isEmpty();
  }

  @Test
  void aKeyThatTheFoundTncHasNoUseForIsReported() {
    changes = Map.of("max-burst", "9 s");
    leave(open());
    assertThat(heard)
        .anyMatch(
            line -> line.contains("'max-burst' has no effect when the profile's mode is wa8ded"));
  }

  @Test
  void anScsControllerGoesFromPlainToCrcHostMode() {
    // The built-in TNC has both modes, and only its name is replaced.
    source =
        () -> {
          Port cable = newCable();
          station.cable.standIn =
              request ->
                  request.equals(Request.command(0, "V"))
                      ? Reply.withText(0, Reply.Code.TEXT, "PTC-IIIusb")
                      : null;
          return cable;
        };
    assertSendsAFile();
    assertThat(station.host.notices()).contains("using the profile scs-ptc.");
  }

  @Test
  void aTncThatWasLeftInCrcHostModeCanGetAPlainProfile() {
    station.cable.write(Content.text("\033JHOST4\r"));
    air.waitSeconds(1);
    assertSendsAFile();
    assertThat(station.host.notices()).contains("using the profile builtin.");
  }

  @Test
  void whatHostbinChoseIsPutBack() {
    ask(List.of("O 3", "@T2 150", "M U", "Y 0", "P 32"));
    List<String> before = ask(PARAMETERS);
    Tnc tnc = open();
    assertThat(await(tnc.command("O"))).isEqualTo("7");
    assertThat(await(tnc.command("Y"))).doesNotStartWith("0");
    leave(tnc);
    assertThat(ask(PARAMETERS)).isEqualTo(before);
  }

  @Test
  void whatTheOperatorSetStaysSet() {
    ask(List.of("O 3", "@T2 150", "N 5", "P 32"));
    changes = Map.of("window", "7");
    setup = List.of("n9");
    Tnc tnc = open();
    await(tnc.command("P 99"));
    leave(tnc);
    assertThat(ask(List.of("O", "N", "P", "@T2"))).containsExactly("7", "9", "99", "150");
  }

  @Test
  void aNamedProfileIsUsedAtOnceAndStaysSet() {
    profile = "thefirmware";
    leave(open());
    assertThat(heard).containsExactly("ready");
    assertThat(station.cable.commands()).startsWith("0:I N0CALL-1", "0:M IUSC", "0:O 7");
    assertThat(ask(List.of("O"))).containsExactly("7");
  }

  @Test
  void theValuesFromBeforeALostCableAreTheOnesPutBack() {
    ask(List.of("O 3"));
    Tnc tnc = open();
    station.cable.farEnd().close();
    air.runUntil(() -> heard.lastIndexOf("ready") > heard.indexOf("ready"));
    leave(tnc);
    assertThat(heard).filteredOn(event -> event.startsWith("Found")).hasSize(1);
    assertThat(ask(List.of("O"))).containsExactly("3");
  }

  @Test
  void aTncThatFallsSilentIsNotTakenForKissButOneThatIsSwappedIs() {
    port = "tcp://localhost:9001";
    open();
    source = () -> new MemoryPort("the port", air.clock);
    station.cable.farEnd().close();
    air.waitSeconds(120);
    assertThat(heard).last().asString().startsWith("lost: no answer from a TNC");

    KissModem modem = station.useKiss();
    source = modem::newPort;
    air.station("N0CALL-2").attach().call("N0CALL-3");
    air.station("N0CALL-4").attach().call("N0CALL-5");
    air.waitSeconds(120);
    assertThat(heard).endsWith("Found a KISS modem; using the profile kiss.", "ready");
  }

  @Test
  void aSilentTcpPortIsUsedAsKiss() {
    port = "tcp://localhost:9001";
    changes = Map.of("window", "20");
    source = station.useKiss()::newPort;
    assertSendsAFile();
    assertThat(station.host.notices()).contains("may be a KISS modem; using the profile kiss");
  }

  @Test
  void aStationThatWaitsForItsTncDoesNotTakeSilenceForKiss() {
    port = "tcp://localhost:9001";
    waitsForTnc = true;
    source = station.useKiss()::newPort;
    open();
    assertThat(heard)
        .singleElement()
        .asString()
        .contains("failed: no answer", "profile = \"kiss\"", "hostbin setup");
  }

  @Test
  void withALoginSilenceIsNotTakenForKiss() {
    port = "tcp://localhost:9000";
    changes = Map.of("agw-user", "me", "agw-password", "sesame");
    source = () -> new MemoryPort("the port", air.clock);
    open();
    assertThat(heard)
        .singleElement()
        .asString()
        .contains("failed: no answer", "--profile agw")
        .doesNotContainIgnoringCase("kiss");
  }

  @Test
  void aSilentSerialPortIsAnError() {
    source = station.useKiss()::newPort;
    open();
    assertThat(heard)
        .singleElement()
        .asString()
        .contains("no answer from a TNC", "--profile kiss", "--baud");
  }

  @Test
  void anAgwpeServerIsUsedAsOne() {
    port = "tcp://localhost:9000";
    AgwServer server = new AgwServer(air.clock);
    source = server::newPort;
    assertSendsAFileTo(air.station("N0CALL-2").useAgw(server));
    assertThat(station.host.notices()).contains("Found an AGWPE server; using the profile agw");
  }

  @Test
  void aValueOutsideTheRangeOfTheFittingProfileLeadsToGenericOrToAnError() {
    changes = Map.of("window", "20");
    assertThatThrownBy(this::open)
        .isInstanceOf(RefusedSettingsException.class)
        .hasMessageContaining("'window' must be");
    assertThat(heard).isEmpty();
    assertThat(station.cable.commands()).endsWith("0:JHOST0");

    ImitatedTnc imitation = Families.of("thefirmware");
    station = air.station("N0CALL-1", imitation.model());
    imitation.install(station, air);
    source = () -> station.port;
    changes = Map.of("tx-delay", "1 s");
    open();
    assertThat(heard)
        .anyMatch(event -> event.endsWith("using the profile generic."))
        .contains("ready");
  }

  @Test
  void leavingDuringTheIdentificationStopsIt() {
    KissModem modem = station.useKiss();
    source = modem::newPort;
    Tnc tnc = start(this);
    air.waitSeconds(3);
    leave(tnc);
    int written = modem.input.length();
    air.waitSeconds(30);
    assertThat(modem.input).hasSize(written);
    assertThat(heard).isEmpty();
  }

  @Test
  void leavingAtAnyMomentOfTheIdentificationLeavesHostMode() {
    for (int millis = 20; millis < 3000; millis += 40) {
      station = air.station("N0CALL-1");
      station.cable.write(Content.text("\033I N0CALL-1\r"));
      Tnc tnc = start(this);
      CompletableFuture<Void> moment = new CompletableFuture<>();
      air.clock.schedule(Duration.ofMillis(millis), () -> moment.complete(null));
      await(moment);
      leave(tnc);
      air.waitSeconds(1);
      assertThat(echo("hello")).as("after %s ms", millis).contains("hello");
    }
    assertThat(air.channel.totals().frames()).isZero();
  }

  /** A TNC echoes only in terminal mode. */
  private String echo(String typed) {
    StringBuilder echo = new StringBuilder();
    Port cable = newCable();
    cable.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            echo.append(bytes.latin1());
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
    cable.write(Content.text(typed));
    air.waitSeconds(1);
    return echo.toString();
  }
}
