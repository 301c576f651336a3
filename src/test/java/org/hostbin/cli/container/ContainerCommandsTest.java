package org.hostbin.cli.container;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.hostbin.cli.Cli;
import org.hostbin.container.MacBinary;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Macs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContainerCommandsTest {
  @TempDir Path home;
  private Bytes macBinary;

  @BeforeEach
  void prepare() throws Exception {
    macBinary =
        MacBinary.write(Macs.file("A/B\033", "data", "r".repeat(200)), 2, warning -> {}).readAll();
    Files.write(home.resolve("mac.txt"), macBinary.toArray());
    Files.writeString(home.resolve("plain"), "\0".repeat(300));
  }

  private Cli run(String line, int status) {
    Cli cli = new Cli(home);
    assertThat(cli.run(line)).as(cli.err.toString()).isEqualTo(status);
    return cli;
  }

  @Test
  void macBinaryIsRecognisedByContentAndSurvivesUnpackAndPack() {
    assertThat(run("inspect ~/mac.txt", 0).out.toString())
        .contains(
            "MacBinary II",
            "A/B^[",
            "'APPL', 'R*c '",
            "200 bytes",
            "$210E, protected",
            "2023-03-22 15:53:12",
            "aus München");
    JsonObject member =
        run("inspect ~/mac.txt --json", 0)
            .result()
            .getAsJsonArray("members")
            .get(0)
            .getAsJsonObject();
    assertThat(member.get("resource_bytes").getAsInt()).isEqualTo(200);
    assertThat(member.get("modified").getAsString()).isEqualTo("2023-03-22 16:36:25");

    assertThat(run("unpack ~/mac.txt --dir ~/out --json", 0).result().get("unpacked"))
        .hasToString("[\"A_B_\",\"._A_B_\"]");
    run("pack ~/out/A_B_ --format MacBinary --output ~/again", 0);
    assertThat(home.resolve("again")).hasBinaryContent(macBinary.toArray());
  }

  @Test
  void aRenamedFileIsPackedUnderItsNewNameAndFlagsSetItsCodes() throws IOException {
    run("unpack ~/mac.txt --dir ~", 0);
    Files.move(home.resolve("A_B_"), home.resolve("new"));
    Files.move(home.resolve("._A_B_"), home.resolve("._new"));
    run("pack ~/new --format macbinary3 --type ZIP --output ~/again", 0);
    assertThat(run("inspect ~/again", 0).out.toString())
        .contains("MacBinary III", " new", "'ZIP ', 'R*c '", "200 bytes");
  }

  @Test
  void anEditedFileIsPackedWithItsNewDateAndAChangedNameIsShown() throws IOException {
    run("unpack ~/mac.txt --dir ~", 0);
    Files.setLastModifiedTime(
        home.resolve("A_B_"), FileTime.from(Instant.parse("2025-01-02T03:04:05Z")));
    assertThat(run("pack ~/A_B_ --format macbinary --output ~/a", 0).err.toString()).isEmpty();
    assertThat(run("inspect ~/a", 0).out.toString()).contains("2025-01-02 03:04:05");
    Files.move(home.resolve("plain"), home.resolve("x".repeat(40)));
    assertThat(
            run("pack ~/" + "x".repeat(40) + " --format macbinary --output ~/b", 0).err.toString())
        .contains("its Macintosh name is " + "x".repeat(31) + ".");
  }

  @Test
  void aFolderBecomesBinaryTwoWithTypesFlagsAndANote() throws IOException {
    Files.writeString(
        Files.createDirectories(home.resolve("disk/sub")).resolve("game#062000"), "code");
    assertThat(
            run(
                    "pack ~/disk ~/mac.txt --format binary2 --note Hello --mark encrypted --output ~/a",
                    0)
                .err
                .toString())
        .isEmpty();
    assertThat(run("inspect ~/a", 0).out.toString())
        .containsSubsequence(
            "phantom: Hello",
            "DISK/",
            "DISK/SUB/",
            "06    2000         4",
            "DISK/SUB/GAME (encrypted)",
            "MAC.TXT");
    assertThat(run("unpack ~/a --dir ~/out", 0).err.toString())
        .contains("Note: Hello", "marked encrypted");
    assertThat(home.resolve("out/DISK/SUB/GAME#062000")).hasContent("code");
    assertThat(home.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("DISK", "MAC.TXT#000000");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "unpack ~/plain --dir ~/out | 1 | neither MacBinary nor Binary II",
        "unpack ~/cut --dir ~/out | 1 | the resource fork should have 200 bytes, and only 16 are there",
        "inspect ~/cut | 1 | cut off",
        "inspect ~/none | 2 | no such file",
        "unpack ~/mac.txt --dir ~/plain | 1 | a file is in the way",
        "pack ~/plain --format macbinary --output ~/mac.txt | 1 | mac.txt exists",
        "pack ~/plain ~/cut --format macbinary --output ~/out | 2 | holds one file",
        "pack ~/plain ~/none --format binary2 --output ~/out | 2 | none: no such file",
        "pack ~/cut --format macbinary --output ~/out | 1 | ._cut: it is not an AppleDouble file",
        "pack ~/plain --format zip --output ~/out | 2 | 'zip' is not one of macbinary,",
        "pack ~/plain --format macbinary --type PICTURE --output ~/out | 2 | up to four characters",
        "pack ~/plain --format binary2 --dos33 X --output ~/out | 2 | not a DOS 3.3 type",
        "pack ~/._cut --format binary2 --dos33 B --output ~/out | 1 | after its DOS 3.3 prefix",
        "pack ~/plain --format binary2 --dos33 B --output ~/out | 1 | 296 bytes, but its DOS 3.3",
        "send ~/plain ~/cut --protocol xmodem --profile direct --port x | 2 | carries one file",
        "send ~/plain --text --wrap binary2 --profile direct --port x | 2 | cannot go with --wrap"
      })
  void badInputIsNamedAndChangesNothing(String line, int status, String message)
      throws IOException {
    Files.write(home.resolve("cut"), macBinary.take(400).toArray());
    Files.writeString(home.resolve("._cut"), "something else entirely, and long enough");
    assertThat(run(line, status).err.toString()).contains(message).doesNotContain("Exception");
    assertThat(home.toFile().list()).containsExactlyInAnyOrder("mac.txt", "plain", "cut", "._cut");
    assertThat(home.resolve("mac.txt")).hasBinaryContent(macBinary.toArray());
  }
}
