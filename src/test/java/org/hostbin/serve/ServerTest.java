package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.job.SendJob;
import org.hostbin.link.Route;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.xmodem.XmodemProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.radio.Call;
import org.hostbin.radio.Redial;
import org.hostbin.settings.ServePolicy;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Plugin;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The unattended station against hostbin's own jobs, and against its surroundings. */
class ServerTest {
  private static final Bytes CONTENT = Content.random(12_800, 1);
  private static final OutgoingFile FILE = Content.file("file", CONTENT);

  private final Air air = new Air();
  private final TestServer station = new TestServer(air, "N0CALL");
  private final TestStation caller = air.station("N0CALL-1");

  private static TransferProtocol protocol(String name) {
    return switch (name) {
      case "bin" -> BinProtocol.DEFAULT;
      case "plain" -> BinProtocol.PLAIN;
      case "yapp" -> new YappProtocol();
      default -> XmodemProtocol.PLAIN;
    };
  }

  private void dial(String protocol, String command, boolean sends) {
    caller.host.protocol = protocol(protocol);
    Call call = Call.to(Route.to(station.site.call)).withRetries(1);
    List<String> commands = command == null ? List.of() : List.of(command);
    caller.run(
        sends
            ? new SendJob(call, commands, List.of(FILE), caller.host.protocol)
            : caller.host.fetchJob(call, commands));
  }

  private void cutUntilTheCallerNotices() {
    air.channel.setCut(true);
    air.runUntil(() -> !caller.host.all(Redial.class).isEmpty());
    air.channel.setCut(false);
  }

  private void assertSucceeds() {
    air.runUntil(() -> caller.host.result != null);
    assertThat(caller.host.result.succeeded()).as(caller.host.result.toString()).isTrue();
  }

  @ParameterizedTest(name = "{0} after {1}")
  @CsvSource({
    "bin, , true",
    "plain, , false",
    "plain, //WPRG file, true",
    "yapp, , true",
    "yapp, //WYAPP file, true",
    "xmodem, //WXMODEM file, false"
  })
  void anUploadIsCutAndResumesWhereThatIsAllowed(String protocol, String command, boolean resumes)
      throws IOException {
    station.start();
    dial(protocol, command, true);
    air.runUntil(() -> station.held() > 6000);
    cutUntilTheCallerNotices();
    if (protocol.equals("xmodem")) {
      air.runUntil(() -> caller.host.result != null);
      caller.host.result = null;
      caller.replug();
      dial(protocol, command, true);
    }
    assertSucceeds();
    assertThat(station.site.host.files()).containsEntry("file", CONTENT);
    assertThat(Iterables.getLast(station.attempts()).offset() > 5000).isEqualTo(resumes);
    assertThat(station.all(LogEntry.File.class)).noneMatch(LogEntry.File::sent);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource({"bin, //RPRG file", "plain, //rp FILE", "yapp, //YGET file", "xmodem, //RX file"})
  void servesADownload(String protocol, String command) throws IOException {
    station.put("file", CONTENT);
    station.start();
    dial(protocol, command, false);
    assertSucceeds();
    assertThat(caller.host.files().values()).containsExactly(CONTENT);
    assertThat(station.all(LogEntry.File.class)).hasSize(1).allMatch(LogEntry.File::sent);
  }

  @Test
  void aDownloadResumesWhenTheRedialRepeatsTheCommand() throws IOException {
    station.put("file", CONTENT);
    station.start();
    dial("bin", "//RPRG file", false);
    air.runUntil(() -> caller.host.position() > 6000);
    cutUntilTheCallerNotices();
    assertSucceeds();
    assertThat(caller.host.lastAttempt().offset()).isGreaterThan(6000);
  }

  @Test
  void xmodemIsStoppedAtTheLimitThoughItAnnouncesNoSize() throws IOException {
    station.policy = ServePolicy.DEFAULT.withMaxFileBytes(1000);
    station.start();
    dial("xmodem", "//WX file", true);
    air.runUntil(() -> caller.host.result != null);
    assertThat(caller.host.result.succeeded()).isFalse();
    assertThat(station.site.host.files()).isEmpty();
    assertThat(station.held()).isZero();
  }

  @Test
  void fourCallersSendFilesOfOneNameAtOnce() throws IOException {
    station.start();
    List<TestStation> sites = Stream.of(2, 3, 4, 5).map(n -> air.station("N0CALL-" + n)).toList();
    for (TestStation site : sites) {
      site.profile = site.profile.withSetup(List.of("P 32"));
      site.host.protocol = protocol(site.call.ssid() % 2 == 0 ? "plain" : "yapp");
      site.send("N0CALL", 3, Content.file("file", Content.awkward(12_000, site.call.ssid())));
    }
    air.runUntil(() -> station.site.host.fragments().size() > 2);
    air.runUntil(() -> sites.stream().allMatch(site -> site.end != null));
    assertThat(station.site.host.files().values())
        .containsExactlyInAnyOrderElementsOf(
            sites.stream().map(site -> Content.awkward(12_000, site.call.ssid())).toList());
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(strings = {"unplugged", "restarted", "stopped"})
  void aTransferOutlivesTheTncAndTheProgram(String mishap) throws IOException {
    station.start();
    caller.send("N0CALL", 5, FILE);
    air.runUntil(() -> station.held() > 6000);
    switch (mishap) {
      case "restarted" -> station.site.restartTnc();
      case "unplugged" -> {
        station.site.unplug();
        air.waitSeconds(200);
        assertThat(station.site.opens).isBetween(6, 9);
        assertThat(station.all(LogEntry.Notice.class)).hasSize(2);
        station.site.pluggedIn = true;
      }
      default -> {
        station.stop();
        assertThat(station.site.cable.commands()).endsWith("0:JHOST0");
        air.runUntil(() -> caller.end != null);
        station.start();
        caller.replug();
        caller.send("N0CALL", 1, FILE);
      }
    }
    air.runUntil(() -> caller.end != null);
    assertThat(station.site.host.files()).isEqualTo(Map.of("file", CONTENT));
    assertThat(Iterables.getLast(station.attempts()).offset()).isGreaterThan(6000);
  }

  @Test
  void aPortThatNeverWorkedEndsIt() throws IOException {
    station.site.pluggedIn = false;
    assertThat(station.start().ended).isTrue();
  }

  @Test
  void oldFragmentsAreDeletedWhileItRuns() throws IOException {
    station.policy = TestServer.policy(1000, 0, List.of(), List.of());
    station.put(".hostbin/a.part", Bytes.of(1));
    Files.setLastModifiedTime(
        station.folder.resolve(".hostbin/a.part"),
        FileTime.from(TestServer.EPOCH.minus(Duration.ofMinutes(23 * 60 + 30))));
    assertThat(station.start().held()).isEqualTo(1);
    air.waitSeconds(3600);
    assertThat(station.held()).isZero();
  }

  @ParameterizedTest(name = "after {0}")
  @CsvSource({", file", "//wplug named, named"})
  void takesAFileInAPluginsProtocol(String command, String name) throws IOException {
    station.protocols = List.of(new Plugin(false));
    station.start();
    Call call = Call.to(Route.to(station.site.call));
    caller.run(
        new SendJob(
            call,
            Stream.ofNullable(command).toList(),
            List.of(Content.file("file", Bytes.of(7))),
            new Plugin(false)));
    assertSucceeds();
    assertThat(station.site.host.files()).isEqualTo(Map.of(name, Bytes.of(7)));
  }

  @Test
  void sendsAFileInAPluginsProtocolAndNamesItInItsHelp() throws IOException {
    station.protocols = List.of(new Plugin(true));
    station.put("file", Bytes.of(7));
    station.start();
    caller.host.protocol = new Plugin(true);
    caller.run(
        caller.host.fetchJob(Call.to(Route.to(station.site.call)), List.of("//H", "//RPLUG file")));
    assertSucceeds();
    assertThat(caller.host.textShown()).contains("RPLUG name");
    assertThat(caller.host.files()).isEqualTo(Map.of("file", Bytes.of(7)));
  }
}
