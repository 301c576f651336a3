package org.hostbin.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @Test
  void theExampleIsValidAndShowsTheRealDefaults(@TempDir Path folder) throws Exception {
    String example = Files.readString(Path.of("examples/config.toml"));
    UserFolders folders = new UserFolders(Map.of(), "Linux");
    Path uncommented =
        Files.writeString(folder.resolve("a"), example.replaceAll("(?m)^# ([a-z-]+ = )", "$1"));
    assertThat(Config.read(uncommented, folders).serve().policy())
        .usingRecursiveComparison()
        .ignoringFields("greeting")
        .isEqualTo(ServePolicy.DEFAULT);
    assertThat(Config.read(uncommented, folders).mycall()).as("there is no default").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "20000, 20000", "500k, 512000", "1.5 MB, 1572864", "2GiB, 2147483648"})
  void sizesAreReadAsPeopleWriteThem(String text, long bytes) {
    assertThat(Sizes.parse(text)).isEqualTo(bytes);
  }

  private static final String SETTINGS =
      """
      # Grüße
      mycall = "n0call-7"
      Port = "/dev/ttyUSB0"
      profile = "tnc/mine.toml"
      dir = "~/in"
      setup = ["T 25"]

      [stations.N0CALL]
      chat = true
      [stations.n0call-1]
      bbs = true
      """;

  private static final UserFolders FOLDERS = new UserFolders(Map.of("HOME", "/home/op"), "Linux");

  @TempDir Path dir;

  private Config read(byte[] content) throws IOException, SettingsException {
    return Config.read(Files.write(dir.resolve("config.toml"), content), FOLDERS);
  }

  @ParameterizedTest(name = "{0}, mark {1}")
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "ISO-8859-1, false"
  })
  void readsTheSameHoweverItWasSaved(Charset charset, boolean mark) throws Exception {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      Config config =
          read(((mark ? "\ufeff" : "") + SETTINGS.replace("\n", lineEnd)).getBytes(charset));
      assertThat(config.mycall()).contains(Callsign.parse("N0CALL-7"));
      assertThat(config.port()).contains("/dev/ttyUSB0");
      assertThat(config.profile()).contains(dir.resolve("tnc/mine.toml").toString());
      assertThat(config.dir()).contains(Path.of("/home/op/in"));
      assertThat(config.setup()).containsExactly("T 25");
      assertThat(config.peer(Callsign.tryParse("N0CALL-1"), ChatMode.AUTO))
          .isEqualTo(new PeerSettings(ChatMode.AUTO, true));
      assertThat(config.peer(Callsign.tryParse("N0CALL-2"), ChatMode.AUTO))
          .isEqualTo(new PeerSettings(ChatMode.ON, false));
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "mycal = \"N0CALL\" | 'mycal' is not a known key; the nearest is 'mycall'",
        "mycall = \"N0CALL-16\" | 'mycall' is wrong: 'N0CALL-16' is not a callsign",
        "mycall = N0CALL | cannot read 'mycall = N0CALL': text needs straight quotes",
        "dir = \"C:\\Users\" | single quotes",
        "baud = \"fast\" | 'baud' must be a whole number",
        "profile = \"nope\" | 'profile' is wrong: there is no profile 'nope'",
        "retries = -1 | 'retries' must be a whole number from 0 to 1000, not -1",
        "chat = \"yes\" | 'chat' is wrong: 'yes' is not auto, on or off",
        "port = \"localhost:8001\" | tcp://HOST:PORT",
        "setup = [\"T 30\\r\"] | is not a TNC command",
        "setup = [\"jhost0\"] | only hostbin itself may send",
        "[stations.TOOLONGCALL] | 'TOOLONGCALL' is not a callsign",
        "stations.N0CALL.cht = true | 'cht' is not a known key; the nearest is 'chat'"
      })
  void anErrorNamesTheFileLineAndKey(String line, String message) {
    assertThatThrownBy(() -> read(("# first\n\n" + line + "\n").getBytes(UTF_8)))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("config.toml, line 3: ")
        .hasMessageContaining(message);
  }

  @Test
  void quotesAroundNumbersAndSwitchesDoNotMatter() throws Exception {
    Config config = read("baud = '1200'\nchat = true\nstations.N0CALL.chat = 'on'".getBytes(UTF_8));
    assertThat(config.baud()).contains(1200);
    assertThat(config.chat()).contains(ChatMode.ON);
    assertThat(config.peer(Callsign.tryParse("N0CALL"), ChatMode.AUTO).chat())
        .isEqualTo(ChatMode.ON);
  }

  @Test
  void anotherCodePageIsRefusedInAValueAndHarmlessInAComment() throws Exception {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(read("# Привет\nbaud = 1200 # скорость".getBytes(cyrillic)).baud()).contains(1200);
    assertThatThrownBy(() -> read("\ndir = 'Файлы'".getBytes(cyrillic)))
        .hasMessageContaining("line 2: its letters are neither UTF-8 nor Latin-1");
    Bytes strayByte = Bytes.ofLatin1("# ü\n").concat(Bytes.ofUtf8("serve.info = 'Grüße'"));
    assertThatThrownBy(() -> read(strayByte.toArray())).hasMessageContaining("line 2: its letters");
    assertThat(read("serve.info = 'Файлы ÄÖÜß'".getBytes(UTF_8)).serve().policy().info())
        .isEqualTo("Файлы ÄÖÜß");
  }

  @Test
  void aFilePastTheLimitIsRefused() {
    assertThatThrownBy(() -> read(new byte[300_000])).hasMessageContaining("over 256 KB");
    assertThatThrownBy(() -> read(("a = " + "[".repeat(9000)).getBytes(UTF_8)))
        .hasMessageContaining("nested");
  }

  @ParameterizedTest
  @CsvSource({
    "Linux, HOME, /x/.config",
    "Linux, XDG_CONFIG_HOME, /x",
    "Mac OS X, HOME, /x/Library/Application Support",
    "Windows 11, APPDATA, /x"
  })
  void theSettingsLieInTheSystemsUsualPlace(String os, String variable, String folder) {
    assertThat(new UserFolders(Map.of(variable, "/x"), os).defaultConfigFile())
        .isEqualTo(Path.of(folder, "hostbin", "config.toml"));
  }
}
