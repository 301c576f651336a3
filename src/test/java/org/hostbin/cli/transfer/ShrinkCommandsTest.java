package org.hostbin.cli.transfer;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.Photos;
import org.hostbin.cli.Cli;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Pictures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --shrink} and the notice of a long transfer, as the operator meets them. */
class ShrinkCommandsTest {
  private static final int UNCUT = Integer.MAX_VALUE;

  @TempDir Path home;
  private Relay relay;
  private Path photo;
  private Bytes original;

  @BeforeEach
  void prepare() throws IOException {
    relay = new Relay(home);
    original = Pictures.withExif(Pictures.jpeg(Pictures.scene(720, 480)), 6, LITTLE_ENDIAN);
    photo = Files.write(home.resolve("IMG.JPEG"), original.toArray());
    Files.writeString(home.resolve("note.txt"), "text");
  }

  private byte[] shrunkTo(long bytes) throws IOException {
    return Photos.shrink(photo, bytes).orElseThrow().file().readAll().toArray();
  }

  /** The port does not exist, so this ends where the call would begin. */
  private Cli withoutTnc(String line, int status) {
    Cli cli = new Cli(home);
    assertThat(cli.run(line + " --mycall N0CALL --port ~/no-port"))
        .as("%s", cli.err)
        .isEqualTo(status);
    return cli;
  }

  @Test
  void photosAreShrunkOtherFilesAreNotAndTheResultSaysSo() throws IOException {
    assertThat(relay.transfer("~/note.txt ~/IMG.JPEG --shrink 8k --json", "", UNCUT))
        .containsExactly(0, 0);
    assertThat(home.resolve("in/IMG.jpg")).hasBinaryContent(shrunkTo(8192));
    assertThat(home.resolve("in/note.txt")).hasContent("text");
    assertThat(photo).hasBinaryContent(original.toArray());
    assertThat(relay.sender.out.toString()).contains("note.txt is no photo", "turned upright");
    JsonObject done = relay.sender.result().getAsJsonArray("shrunk").get(0).getAsJsonObject();
    assertThat(done.get("bytes").getAsLong()).isEqualTo(Files.size(home.resolve("in/IMG.jpg")));
    assertThat(done.toString())
        .contains("\"original_name\":\"IMG.JPEG\"", "\"original_width\":480", "\"turned\":true");
  }

  @Test
  void nothingIsShrunkUnasked() throws IOException {
    assertThat(relay.transfer("~/IMG.JPEG --json", "", UNCUT)).containsExactly(0, 0);
    assertThat(home.resolve("in/IMG.JPEG")).hasBinaryContent(original.toArray());
    assertThat(relay.sender.out.toString()).doesNotContain("shrunk", "will take");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --no-extension"})
  void aSecondRunResumes(String flags) throws IOException {
    String send = "~/IMG.JPEG --shrink 1min" + flags;
    assertThat(relay.transfer(send, "", 3000)).containsExactly(1, 1);
    assertThat(relay.transfer(send, "", UNCUT)).containsExactly(0, 0);
    assertThat(relay.receiver.out.toString()).containsPattern("resumed at byte 2\\d\\d\\d");
    assertThat(home.resolve("in/IMG.jpg")).hasBinaryContent(shrunkTo(5472));
  }

  @ParameterizedTest
  @CsvSource({
    "--wrap macbinary, --unwrap",
    "--protocol macterminal, --protocol macterminal --unwrap"
  })
  void theShrunkPhotoIsWhatGetsWrapped(String send, String receive) throws IOException {
    assertThat(relay.transfer("~/IMG.JPEG --shrink 2k " + send, receive, UNCUT))
        .containsExactly(0, 0);
    assertThat(home.resolve("in/IMG.jpg")).hasBinaryContent(shrunkTo(2048));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " --profile thefirmware",
        " --bitrate 300",
        " --protocol xmodem-1k",
        " --protocol xmodem"
      })
  void aTimeLimitIsKeptOnTheSimulatedChannel(String flags) {
    Cli cli = new Cli(home);
    assertThat(cli.run("estimate ~/IMG.JPEG --json --no-extension --shrink 3min" + flags)).isZero();
    assertThat(cli.result().get("air_seconds").getAsDouble()).isBetween(130.0, 180.0);
    assertThat(cli.result().getAsJsonArray("shrunk")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "send N0CALL-2 ~/IMG.JPEG --shrink 3m, 2, Write 3min or 3M",
    "send N0CALL-2 ~/IMG.JPEG --shrink -1, 2, more than 0",
    "send N0CALL-2 ~/IMG.JPEG --shrink 5s, 2, The smallest JPEG of it has",
    "send N0CALL-2 ~/IMG.JPEG --shrink 2k --text, 2, cannot go with",
    "send N0CALL-2 ~/IMG.JPEG --shrink 2k --wrap binary2, 2, cannot go with",
    "send N0CALL-2 ~/note.txt --shrink 2k, 2, note.txt is neither",
    "put N0BBS ~/IMG.JPEG ~/cut.jpg --shrink 2k, 1, cannot shrink cut.jpg: it is damaged",
    "put N0BBS ~/IMG.JPEG --shrink 20s --set bitrate=9600, 3, 20s at 9600 bit/s carry 7296 bytes"
  })
  void whatIsSaidBeforeThePortIsOpened(String line, int status, String words) throws IOException {
    Files.write(home.resolve("cut.jpg"), original.take(5000).toArray());
    assertThat(withoutTnc(line, status).err.toString()).contains(words);
  }

  @Test
  void aLongTransferIsAnnouncedAndAPhotoGetsTheFlagNamed() throws IOException {
    Files.write(home.resolve("half"), Content.random(40_000, 1).toArray());
    Files.write(home.resolve("large"), Content.random(3_000_000, 1).toArray());
    Files.writeString(home.resolve("log"), "CQ de N0CALL\n".repeat(10_000));

    assertThat(noticeFor("~/half")).isEmpty();
    assertThat(noticeFor("~/half ~/half")).startsWith("80000 bytes will take about 12 min");
    assertThat(noticeFor("~/large"))
        .isEqualTo("3000000 bytes will take about 7 h 19 min at 1200 bit/s.");
    assertThat(noticeFor("~/half ~/half --set bitrate=9600")).isEmpty();
    assertThat(noticeFor("~/log")).endsWith("or 1 min or less to another hostbin.");
    assertThat(noticeFor("~/log --no-compress")).endsWith("19 min at 1200 bit/s.");
    assertThat(noticeFor("~/IMG.JPEG")).contains("--shrink");
    assertThat(noticeFor("~/IMG.JPEG --shrink 2k")).isEmpty();
    assertThat(noticeFor("~/IMG.JPEG ~/large --shrink 2k")).isNotEmpty().doesNotContain("--shrink");
    assertThat(withoutTnc("put N0BBS ~/IMG.JPEG", 3).err.toString()).contains("will take");
  }

  private String noticeFor(String files) {
    return withoutTnc("send N0CALL-2 --json " + files, 3).json().stream()
        .filter(line -> line.get("event").getAsString().equals("notice"))
        .map(line -> line.get("text").getAsString())
        .filter(text -> text.contains("will take"))
        .findFirst()
        .orElse("");
  }
}
