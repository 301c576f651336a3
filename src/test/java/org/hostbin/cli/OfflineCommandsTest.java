package org.hostbin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.files.DownloadFolder;
import org.hostbin.testing.Content;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OfflineCommandsTest {
  @TempDir Path home;

  @Test
  void theDemoChatsCutsResumesComparesAndCountsTheSaving() {
    Cli cli = new Cli(home);
    assertThat(cli.run("demo --json")).isZero();
    assertThat(cli.out.toString())
        .containsSubsequence(
            "reads: Hello", "path is cut", "resumes at byte 20", "checksum confirmed");
    assertThat(cli.result().get("identical").getAsBoolean()).isTrue();
    // What was not sent again would have taken 150 bytes a second at the very best.
    long resumedFrom = cli.result().get("resumed_from").getAsLong();
    assertThat(cli.result().get("saved_seconds").getAsLong())
        .isBetween(resumedFrom / 150, resumedFrom / 115);
  }

  @ParameterizedTest(name = "{0} bytes")
  @CsvSource({
    "0, nothing to resume",
    "200, nothing to resume",
    "600, Resuming saved",
    "5000, Resuming saved"
  })
  void theDemoTakesAnyFile(int size, String conclusion) throws IOException {
    Files.write(home.resolve("file"), Content.random(size, 1).toArray());
    Cli cli = new Cli(home);
    assertThat(cli.run("demo ~/file")).isZero();
    assertThat(cli.out.toString()).contains("identical", conclusion);
  }

  @Test
  void theEstimateFollowsItsFlags() throws IOException {
    Files.writeString(home.resolve("file"), "CQ de N0CALL\r".repeat(1000));
    List<Double> rates = new ArrayList<>();
    for (String flags :
        List.of(
            "--seed 1", "--no-compress", "--no-compress --profile generic", "--protocol xmodem")) {
      Cli cli = new Cli(home);
      assertThat(cli.run("estimate ~/file --json " + flags)).isZero();
      double rate = cli.result().get("bytes_per_second").getAsDouble();
      assertThat(rate * cli.result().get("air_seconds").getAsDouble())
          .isCloseTo(13_000, withinPercentage(1));
      rates.add(rate);
    }
    assertThat(rates).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
    assertThat(new Cli(home).run("estimate ~/file --loss 0.95")).isEqualTo(1);
    assertThat(new Cli(home).run("estimate ~/file --ber 0.05")).isEqualTo(1);
    assertThat(new Cli(home).run("estimate ~/file --ber 2")).isEqualTo(2);
    assertThat(new Cli(home).run("estimate ~/file --profile kenwood")).isZero();
  }

  @Test
  void fragmentsAreListedAndDeletedInTheFolderFromTheSettings() throws IOException {
    Files.writeString(
        Files.createDirectories(home.resolve(".config/hostbin")).resolve("config.toml"),
        "dir = '~/in'");
    for (String name : List.of("a.bin", "b.bin", "c.bin")) {
      IncomingFile file =
          new DownloadFolder(home.resolve("in"))
              .open(
                  "N0CALL-2",
                  new Offer(name, 900, OptionalInt.of(1), Optional.empty()),
                  Optional.empty(),
                  true);
      file.write(0, Content.counting(300));
      file.keep();
    }
    Cli list = new Cli(home);
    assertThat(list.run("fragments --delete b.bin")).isZero();
    assertThat(list.run("fragments")).isZero();
    assertThat(list.out.toString())
        .containsPattern("N0CALL-2 +300 +900 .* a.bin")
        .containsOnlyOnce("b.bin");

    Cli delete = new Cli(home);
    assertThat(delete.run("fragments --delete-all --json")).isZero();
    assertThat(delete.result().getAsJsonArray("deleted")).hasSize(2);
    assertThat(home.resolve("in/.hostbin")).isEmptyDirectory();
  }

  @Test
  void profilesAreListedWithHowTheyWereTested() {
    Cli cli = new Cli(home);
    assertThat(cli.run("profiles")).isZero();
    assertThat(cli.out.toString())
        .containsSubsequence("generic", "no hardware", "thefirmware", "direct");
  }

  @Test
  void everyCommandHasHelpAndTheVersionIsKnown() {
    Cli cli = new Cli(home);
    assertThat(cli.run("send --help")).isZero();
    assertThat(cli.run("--version")).isZero();
    assertThat(cli.out.toString())
        .contains("--retries", "--json")
        .containsPattern("hostbin \\d+\\.\\d+");
  }
}
