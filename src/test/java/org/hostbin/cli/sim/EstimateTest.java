package org.hostbin.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.cli.Cli;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
  @TempDir Path home;

  @BeforeEach
  void makeFiles() throws IOException {
    write("file", 8000);
    write("folder/b", 2000);
    write("folder/a", 4000);
    write("folder/sub/a", 1000);
  }

  private void write(String name, int size) throws IOException {
    Files.createDirectories(home.resolve(name).getParent());
    Files.write(home.resolve(name), Content.random(size, size).toArray());
  }

  private void settings(String text) throws IOException {
    Path folder = Files.createDirectories(home.resolve(".config/hostbin"));
    Files.writeString(folder.resolve("config.toml"), text.replace(';', '\n'));
  }

  private JsonObject estimate(String arguments) {
    Cli cli = new Cli(home);
    assertThat(cli.run("estimate --json --no-compress " + arguments)).as("%s", cli.err).isZero();
    return cli.result();
  }

  private double seconds(String flags) {
    return estimate(("~/file " + flags).strip()).get("air_seconds").getAsDouble();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "profile = 'generic' | --profile generic | --seed 1",
        "[tnc];bitrate = 9600 | --set bitrate=9600 --bitrate 9600 | --seed 1",
        "[tnc];tx-delay = '1 s' | --set tx-delay=1s | --seed 1",
        "profile = 'tfkiss';[tnc];window = 1 | --profile tfkiss --set window=1 | --profile tfkiss",
        "profile = 'tfkiss';setup = ['O 1', 'I N0BBS'] | --profile tfkiss --set window=1 | --profile tfkiss"
      })
  void theSettingsCountLikeTheirFlags(String settings, String flags, String without)
      throws IOException {
    double byFlags = seconds(flags);
    assertThat(byFlags).isNotCloseTo(seconds(without), within(1.0));
    settings(settings);
    assertThat(seconds("")).isCloseTo(byFlags, within(0.5));
  }

  @Test
  void flagsWinOverTheSettings() throws IOException {
    settings("profile = 'generic';[tnc];bitrate = 9600");
    JsonObject result = estimate("~/file --profile kiss --bitrate 2400");
    assertThat(result.get("profile").getAsString()).isEqualTo("kiss");
    assertThat(result.get("bitrate").getAsInt()).isEqualTo(2400);
  }

  @Test
  void theTimeoutOfTheSettingsCounts() throws IOException {
    settings("timeout = 1");
    assertThat(new Cli(home).run("estimate ~/file --no-compress")).isEqualTo(1);
  }

  @Test
  void settingsWithNoRadioGiveTheFigureForKiss() throws IOException {
    double onKiss = seconds("");
    settings("profile = 'direct'");
    assertThat(seconds("")).isEqualTo(onKiss);
  }

  @Test
  void filesAndFoldersGoOnOneLinkWithoutLinksAndHiddenFiles() throws IOException {
    write("folder/.hidden", 100);
    write("folder/.git/inside", 100);
    Files.createSymbolicLink(home.resolve("folder/link"), home.resolve("file"));
    Files.createSymbolicLink(home.resolve("folder/loop"), home.resolve("folder"));
    Files.createSymbolicLink(home.resolve("folder/nowhere"), home.resolve("none"));

    JsonObject result = estimate("~/folder ~/file");
    List<JsonObject> files =
        result.getAsJsonArray("files").asList().stream().map(JsonElement::getAsJsonObject).toList();
    assertThat(files)
        .extracting(file -> file.get("name").getAsString() + " " + file.get("bytes"))
        .containsExactly("folder/a 4000", "folder/b 2000", "folder/sub/a 1000", "file 8000");
    assertThat(result.get("bytes").getAsInt()).isEqualTo(15_000);
    assertThat(result.get("air_seconds").getAsDouble())
        .isBetween(15_000 / 150.0, 15_000 / 100.0)
        .isCloseTo(
            files.stream().mapToDouble(file -> file.get("air_seconds").getAsDouble()).sum(),
            within(0.01));

    Cli cli = new Cli(home);
    assertThat(cli.run("estimate ~/folder --no-compress")).isZero();
    assertThat(cli.out.toString()).contains("b: 2000 bytes take", "All 3 files: 7000 bytes take");
    assertThat(cli.err.toString())
        .contains("Passed over: folder/.git (hidden)", "folder/loop (a link)");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "~/empty, it has no files to send",
    "~/secret, secret/.file (hidden)",
    "~/file ~/none, none: no such file",
    "~/folder --protocol xmodem, xmodem carries one file",
    "~/big ~/big, together these are larger",
    "~/file --profile telnet, needs the profile of a TNC"
  })
  void whatCannotBeEstimatedIsNamed(String arguments, String message) throws IOException {
    Files.createDirectory(home.resolve("empty"));
    write("secret/.file", 1);
    try (RandomAccessFile big = new RandomAccessFile(home.resolve("big").toFile(), "rw")) {
      big.setLength(9 << 20);
    }
    Cli cli = new Cli(home);
    assertThat(cli.run("estimate " + arguments)).isEqualTo(2);
    assertThat(cli.err.toString()).contains(message);
  }
}
