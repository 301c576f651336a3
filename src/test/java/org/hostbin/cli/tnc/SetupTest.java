package org.hostbin.cli.tnc;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.OptionalInt;
import org.hostbin.cli.Cli;
import org.hostbin.link.Callsign;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.SettingsFileEditor;
import org.hostbin.settings.UserFolders;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With the profile {@code direct} no port is opened, so those tests may name any. */
class SetupTest {
  private static final String WITHOUT_TNC =
      "setup --yes --profile direct --mycall N0CALL-3 --port ";

  @RegisterExtension final LoopbackDevices devices = new LoopbackDevices();
  @TempDir Path home;
  private Path file;
  private Cli cli;

  @BeforeEach
  void prepare() {
    file = home.resolve(".config/hostbin/config.toml");
    cli = new Cli(home);
  }

  private Config written() throws SettingsException {
    return Config.read(file, new UserFolders(Map.of(), "Linux"));
  }

  private void earlier(String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  @Test
  void wrongAnswersAreAskedAgainAndTheFileThenServesOtherCommands() throws Exception {
    String port = devices.hostModeTnc();
    cli.input =
        String.join(
            "\r\n",
            "\ufeffN0CALL-16",
            "",
            " n0call-1 ",
            "999",
            "tcp:",
            LoopbackDevices.closedPort(),
            port.replace("tcp://", ""));
    assertThat(cli.run("setup")).isZero();

    assertThat(cli.err.toString())
        .containsSubsequence(
            "'N0CALL-16' is not a callsign",
            "tcp://localhost:8001",
            "tcp://localhost:8000",
            "Type a number from 1 to",
            "'tcp:' is not a port",
            "That did not work: cannot connect");
    assertThat(cli.out.toString()).contains("Found a host-mode TNC", file.toString());
    assertThat(cli.out.toString().lines()).last().isEqualTo("    hostbin receive --dir inbox");
    assertThat(written().mycall()).contains(Callsign.parse("N0CALL-1"));
    assertThat(written().port()).contains(port);
    assertThat(written().profile()).contains("auto");
    assertThat(Files.readString(file)).contains("# found a host-mode TNC (hostbin");
    assertThat(Files.readAllLines(file)).hasSizeLessThan(16).anyMatch(line -> line.startsWith("#"));
    assertThat(new Cli(home).run("probe")).isZero();
  }

  @Test
  void withYesNothingIsAskedAndJsonTellsTheResult() throws PortException {
    String port = devices.agwpeServer();
    file = home.resolve("new/other.toml");
    assertThat(
            cli.run("setup --yes --json --config ~/new/other.toml --mycall n0call --port " + port))
        .isZero();
    JsonObject result = cli.result();
    assertThat(cli.err.toString()).isEmpty();
    assertThat(result.get("path").getAsString()).isEqualTo(file.toString());
    assertThat(result.get("profile").getAsString()).isEqualTo("agw");
    assertThat(result.get("identified").getAsBoolean()).isTrue();
    assertThat(result.get("next").getAsString())
        .isEqualTo("hostbin receive --dir inbox --config " + file);
    assertThat(file).exists();
    assertThat(home.resolve(".config")).doesNotExist();
  }

  @Test
  void aProfileInSettingsWithNoPortIsKept() throws Exception {
    earlier("profile = 'generic'");
    assertThat(cli.run("setup --yes --mycall N0CALL --port " + devices.hostModeTnc())).isZero();
    assertThat(written().profile()).contains("generic");
    assertThat(cli.err.toString()).contains("Keeping the earlier profile generic", "builtin");
  }

  @Test
  void theListIsChosenFromByNumberAndEnterKeepsTheEarlierAnswers() throws Exception {
    cli.input = "N0CALL-4\n3\n";
    assertThat(cli.run("setup --profile direct")).isZero();
    assertThat(written().port()).contains("tcp://localhost:8000");
    String first = Files.readString(file);

    cli.input = "\n\n";
    assertThat(cli.run("setup --profile direct")).isZero();
    assertThat(file).hasContent(first);
    assertThat(file.getParent()).isDirectoryNotContaining("glob:**.{bak,tmp}");
  }

  @ParameterizedTest(name = "{0} < {1}")
  @CsvSource({
    "setup, '', 2, the input ended",
    "setup, N0CALL;, 2, the input ended",
    "setup --port tty, N0CALL;, 2, the input ended",
    "setup, ?;?;?;?;?;N0CALL;, 2, Nothing was written",
    "setup --port tty --mycall N0CALL, 0;x;1;2;3;, 2, is not a serial speed",
    "setup --yes --port tty, '', 2, no callsign given",
    "setup --yes --mycall N0CALL, '', 2, no port given",
    "setup --yes --mycall N0CALL --port localhost:1, '', 2, is not a port",
    "setup --yes --mycall N0CALL --port tty --baud 7, '', 2, --baud must be from",
    "setup --yes --mycall N0CALL --port tty --profile tnc2, '', 2, there is no profile",
    "setup --yes --mycall N0CALL --port tty --profile agw, '', 2, reached over TCP",
    "setup --yes --mycall N0CALL --port ~/none, '', 2, Add --baud",
    "setup --yes --mycall N0CALL --port ~/none --baud 9600, '', 3, there is no serial port"
  })
  void aFailureNamesItsCauseAndWritesNothing(
      String line, String input, int status, String message) {
    cli.input = input.replace(';', '\n');
    assertThat(cli.run(line + " --json")).isEqualTo(status);
    assertThat(cli.result().get("error").getAsString()).contains(message);
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void aPlaceThatCannotBeWrittenIsReportedBeforeAnyQuestion() throws IOException {
    Files.writeString(home.resolve(".config"), "");
    assertThat(cli.run("setup")).isEqualTo(2);
    assertThat(cli.run("setup --config ~")).isEqualTo(2);
    assertThat(cli.err.toString().lines())
        .containsExactly(
            "hostbin: cannot write the settings to " + file + ": a file is in the way",
            "hostbin: cannot write the settings to " + home + ": it is a folder");
  }

  @Test
  void theRestOfAnEarlierFileStaysAndEachVersionIsKept() throws Exception {
    String text =
        "# Mine\r\nMyCall = 'N0CALL-9'\r\nbaud = 1200\r\ndir = 'in'\r\n[stations.N0BBS]\r\nbbs = true # Grüße\r\n";
    earlier("");
    Files.writeString(file, text, UTF_16);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));

    assertThat(cli.run(WITHOUT_TNC + "tcp://localhost:9001")).isZero();
    assertThat(written().mycall()).contains(Callsign.parse("N0CALL-3"));
    assertThat(written().baud()).isEmpty();
    assertThat(written().dir()).contains(file.resolveSibling("in"));
    assertThat(written().stations()).containsOnlyKeys(Callsign.parse("N0BBS"));
    assertThat(Files.readString(file)).contains("# Mine", "# Grüße");
    String second = Files.readString(file);

    assertThat(cli.run("setup --yes --mycall N0CALL-4")).isZero();
    assertThat(written().port()).contains("tcp://localhost:9001");
    assertThat(Files.readString(file.resolveSibling("config.toml.bak"), UTF_16)).isEqualTo(text);
    assertThat(file.resolveSibling("config.toml.bak2")).hasContent(second);
    assertThat(cli.out.toString()).contains("kept as " + file.toRealPath() + ".bak2");
    for (String name : new String[] {"config.toml", "config.toml.bak"}) {
      assertThat(Files.getPosixFilePermissions(file.resolveSibling(name))).hasSize(2);
    }
  }

  @Test
  void aBrokenFileIsReplacedAndKept() throws Exception {
    earlier("mycall = N0CALL\n");
    assertThat(cli.run(WITHOUT_TNC + "COM3")).isZero();
    assertThat(cli.err.toString()).contains("Starting afresh", "line 1");
    assertThat(written().port()).contains("COM3");
    assertThat(written().baud()).contains(9600);
    assertThat(file.resolveSibling("config.toml.bak")).hasContent("mycall = N0CALL\n");
  }

  @Test
  void aLinkStaysALinkAndARelativePortIsWrittenInFull() throws Exception {
    Path real = Files.writeString(home.resolve("real.toml"), "retries = 9");
    Files.createDirectories(file.getParent());
    Files.createSymbolicLink(file, real);
    assertThat(cli.run(WITHOUT_TNC + "a\"b\\c")).isZero();
    assertThat(file).isSymbolicLink();
    assertThat(written().retries()).contains(9);
    assertThat(written().port()).contains(Path.of("a\"b\\c").toAbsolutePath().toString());
  }

  @Test
  void whatATncSaysStaysInsideItsComment() throws Exception {
    String remark = "TF\nsetup = ['C N0BBS']\r\u0085\u2028\0\033[2J\"";
    new SettingsFileEditor(file)
        .write(
            new SettingsFileEditor.Values(
                Callsign.parse("N0CALL"), "COM1", OptionalInt.of(9600), "generic", remark),
            true);
    assertThat(written().setup()).isEmpty();
    assertThat(Files.readAllLines(file)).allMatch(line -> line.matches("[ -~]*"));
  }

  @Test
  void aMissingSettingPointsToSetupAndNamesTheFile() throws IOException {
    assertThat(cli.run("receive --dir ~/in")).isEqualTo(2);
    assertThat(cli.err.toString()).contains("no port given. Run 'hostbin setup'", file.toString());

    Path other = Files.writeString(home.resolve("other.toml"), "port = 'tty'");
    for (String command :
        new String[] {"serve --dir ~/in", "term", "ls N0BBS", "send N0BBS ~/other.toml"}) {
      cli = new Cli(home);
      assertThat(cli.run(command + " --config ~/other.toml")).isEqualTo(2);
      assertThat(cli.err.toString())
          .contains(
              "no callsign given. Run 'hostbin setup --config " + other, "'mycall' in " + other);
    }
  }
}
