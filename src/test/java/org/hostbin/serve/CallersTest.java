package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.ServePolicy;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The unattended station against a caller whose every byte the test chooses. */
class CallersTest {
  private static final String PROMPT = "N0CALL>\r";

  private final Air air = new Air();
  private final TestServer station = new TestServer(air, "N0CALL");
  private final TestStation caller = air.station("N0CALL-1");
  private WatchedLink link;
  private int read;

  private String connect() throws IOException {
    station.start();
    link = caller.attach().call("N0CALL");
    air.runUntil(link::isConnected);
    return answer("");
  }

  /** What comes back within 30 s. */
  private String answer(String text) {
    link.stream(Content.text(text));
    air.waitSeconds(30);
    String fresh = link.received().drop(read).latin1();
    read += fresh.length();
    return fresh;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "//h, RPRG name",
    "//?, RPRG name",
    "//Info, 10485760 bytes",
    "//VERS, hostbin 0",
    "//mh, N0CALL-1  2001-02-03 04:05 UTC",
    "//d, maps/",
    "//CAT Maps, Read Me.txt 17 ",
    "//r MAPS\\read me.txt, : //QUIT",
    "//read maps/zero, it is not text",
    "//rprg, a file name is needed",
    "//read maps, it is a folder",
    "//echo //quit, no such command"
  })
  void answersCommands(String command, String words) throws IOException {
    station.put("maps/Read Me.txt", Bytes.ofUtf8("\ufeffhello\r\n//QUIT\n"));
    station.put("maps/zero", Bytes.of(1, 0, 0, 0, 5));
    assertThat(connect()).isEqualTo("Unattended hostbin station. Type //HELP.\r" + PROMPT);
    assertThat(answer(command + "\r")).contains(words).endsWith(PROMPT).doesNotContain("\r//");
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(strings = {"help", "?", " DIR "})
  void aCommandWithoutItsSlashesGetsOneHint(String word) throws IOException {
    connect();
    assertThat(answer("can you help?\r")).isEmpty();
    assertThat(answer(word + "\r")).contains("begin with two slashes").endsWith(PROMPT);
    assertThat(answer(word + "\rhelp\r")).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(
      strings = {
        "../secret",
        "/secret",
        "sub/../../secret",
        "..\\secret",
        "out",
        "up/secret",
        "inward",
        ".hostbin/a.part",
        "outbox/N0BBS/mail",
        "a\0b"
      })
  void nothingOutsideTheShareOrPrivateInItCanBeRead(String name) throws IOException {
    for (String path : List.of("../secret", "sub/.x", ".hostbin/a.part", "outbox/N0BBS/mail")) {
      station.put(path, Content.text("secret words"));
    }
    Files.createSymbolicLink(station.folder.resolve("out"), station.folder.resolve("/secret"));
    Files.createSymbolicLink(station.folder.resolve("up"), station.folder.getRoot());
    Files.createSymbolicLink(
        station.folder.resolve("inward"), station.folder.resolve(".hostbin/a.part"));
    connect();
    assertThat(answer("//READ " + name + "\r//RPRG " + name + "\r//DIR\r"))
        .isEqualTo(("Error: no such file.\r" + PROMPT).repeat(2) + "sub/\r" + PROMPT);
  }

  @Test
  void takesPushedFilesInARowUnderSafeNames() throws IOException {
    station.put("a", Bytes.of(1));
    connect();
    Files.delete(station.folder.resolve("outbox"));
    answer("//BIN ON\r#BIN#7#|0#$0#../a\r//QUIT\r#BIN#2#|0#$0#/etc/outbox\r\5\1");
    answer("#BIN#1#|65#$0#nul.txt\rA");
    assertThat(station.site.host.files())
        .isEqualTo(
            Map.of(
                "a", Bytes.of(1),
                "a-1", Content.text("//QUIT\r"),
                "outbox-1", Bytes.of(5, 1),
                "_nul.txt", Content.text("A")));
    assertThat(station.folder.resolve("outbox")).isDirectory();
    assertThat(link.received().latin1()).doesNotContain("Error");
    assertThat(link.hasEnded()).isFalse();
  }

  @Test
  void yappDataWithoutItsHeaderIsNotReadAsText() throws IOException {
    connect();
    answer("\5\1");
    assertThat(answer("\2\3abc&\2\20\r#BIN#1\rx\r//VER\r")).contains("in place of a header");
    assertThat(station.log).noneMatch(one -> one instanceof LogEntry.Line);
    assertThat(station.site.host.files()).isEmpty();
    assertThat(link.hasEnded()).isTrue();
  }

  @Test
  void anUploadCommandNamesTheNextFileOnly() throws IOException {
    connect();
    assertThat(answer("//WPRG ../mine\r#BIN#1\rA")).contains("#OK#\r");
    assertThat(answer("//WPRG ../yours\r")).startsWith("Ready to receive yours ");
    answer("#BIN#1\rB");
    answer("#BIN#1\rC");
    assertThat(station.site.host.files())
        .isEqualTo(
            Map.of(
                "mine", Content.text("A"),
                "yours", Content.text("B"),
                "from-N0CALL-1.bin", Content.text("C")));
  }

  @Test
  void theBytesOfARefusedPushAreNoCommands() throws IOException {
    station.policy = ServePolicy.DEFAULT.withMaxFileBytes(100);
    connect();
    assertThat(answer("#BIN#700\r" + "//QUIT\r".repeat(100) + "//VER\r"))
        .isEqualTo(
            "#NO#\r#ABORT#\rRefused: files of up to 100 bytes are taken\rhostbin 0\r" + PROMPT);
    answer("#BIN#700\r//VER\r");
    // The push stalls, and would go on when nobody expects it any more.
    air.waitSeconds(60);
    assertThat(link.hasEnded()).isTrue();
    assertThat(station.all(LogEntry.Line.class)).hasSize(1);
  }

  @ParameterizedTest(name = "data {index}")
  @ValueSource(strings = {"#BIN#700\r|#BIN#2\rab\r//VER\r", "\5\1|\1\6a\000700\0|\2\7\r//VER\r"})
  void norAreThoseThatBeginLikeAnOfferOrFollowARefusedYappHeader(String frames) throws IOException {
    station.policy = ServePolicy.DEFAULT.withMaxFileBytes(100);
    connect();
    Splitter.on('|').split(frames).forEach(this::answer);
    air.waitSeconds(60);
    assertThat(station.attempts())
        .extracting(TransferResult::outcome)
        .containsExactly(TransferResult.Outcome.REFUSED);
    assertThat(station.all(LogEntry.Line.class)).isEmpty();
    assertThat(link.hasEnded()).isTrue();
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource({"4595, 0, folder is full", "5000, 4294967000, disk is too full"})
  void aFullFolderOrDiskRefusesBeforeDataFlows(long quota, long minFree, String reason)
      throws IOException {
    station.policy = TestServer.policy(quota, minFree, List.of(), List.of());
    station.put("old", Content.counting(500));
    connect();
    assertThat(answer(ScriptedPeer.header(Content.counting(500), "new")))
        .startsWith("#NO#")
        .contains(reason);
    assertThat(station.site.host.fragments()).isEmpty();
  }

  @Test
  void roomThatIsPromisedToOneCallerIsNotPromisedToAnother() throws IOException {
    station.policy = TestServer.policy(1000, 0, List.of(), List.of());
    connect();
    assertThat(answer("#BIN#600\r")).isEqualTo("#OK#\r");
    WatchedLink first = link;
    link = air.station("N0CALL-2").attach().call("N0CALL");
    read = 0;
    assertThat(answer(ScriptedPeer.header(Content.counting(600), "b"))).contains("#NO#");
    first.drop();
    air.waitSeconds(30);
    assertThat(answer(ScriptedPeer.header(Content.counting(600), "b"))).startsWith("#OK#");
  }

  @ParameterizedTest(name = "allow {0}, deny {1}")
  @CsvSource({
    "N0CALL, N0CALL-2, true",
    "N0CALL-1, N0BBS, true",
    "N0CALL-2, N0BBS, false",
    "N0CALL-1, N0CALL, false"
  })
  void admitsByCallsign(String allow, String deny, boolean admitted) throws IOException {
    station.policy =
        TestServer.policy(1000, 0, List.of(Callsign.parse(allow)), List.of(Callsign.parse(deny)));
    station.start();
    link = caller.attach().call("N0CALL");
    answer("#BIN#1\rA");
    assertThat(link.hasEnded()).isEqualTo(!admitted);
    assertThat(station.site.host.files()).hasSize(admitted ? 1 : 0);
  }

  @ParameterizedTest(name = "known beforehand: {0}")
  @ValueSource(booleans = {true, false})
  void aBbsHearsNothingButTheProtocol(boolean known) throws IOException {
    station.site.host.peers = new PeerSettings(ChatMode.AUTO, known);
    assertThat(connect().isEmpty()).isEqualTo(known);
    assertThat(answer((known ? "" : "[FBB-7.0.11-AB1FHM$]\r") + "//what\r//WPRG a\r#BIN#1\rA"))
        .isEqualTo("#OK#\r\r");
    assertThat(station.site.host.files()).containsOnlyKeys("a");
  }

  @ParameterizedTest(name = "it always answers {index}")
  @CsvSource({"'//what\r', 6", "'//VER\r', 101", "'#BIN#x#|1#$1CBFAE74?#a\r', 6", "'Error\r', 1"})
  void anotherMachineCannotKeepItTalking(String line, int mostPrompts) throws IOException {
    connect();
    for (int turn = 0; turn < 110 && !link.hasEnded(); turn++) {
      answer(line);
    }
    assertThat(link.hasEnded()).isTrue();
    assertThat(link.received().latin1().split(PROMPT, -1))
        .hasSizeLessThanOrEqualTo(mostPrompts + 1);
  }

  @Test
  void aQuietCallerIsSentAwayAndQuitSaysFarewell() throws IOException {
    connect();
    air.waitSeconds(560);
    assertThat(link.hasEnded()).isFalse();
    assertThat(answer("")).isEqualTo("Idle for too long.\r");
    link = caller.call("N0CALL");
    read = 0;
    assertThat(answer("//q\r//VER\r")).endsWith(PROMPT + "73\r");
    assertThat(link.hasEnded()).isTrue();
  }

  @Test
  void yappSessionsWithoutAFileDoNotPutOffTheIdleTime() throws IOException {
    connect();
    for (int session = 0; session < 11; session++) {
      answer("\5\1");
      answer("\4\1");
    }
    assertThat(link.hasEnded()).isTrue();
  }

  @Test
  void halfALineFromBeforeAResetDoesNotSpoilTheNextCommand() throws IOException {
    connect();
    answer("half a li");
    new RawTransmitter(air.channel).command("N0CALL-1", "N0CALL", 0x3f);
    answer("");
    assertThat(answer("//VER\r")).contains("hostbin 0");
  }
}
