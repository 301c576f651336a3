package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinReceiverTest extends ScriptedPeer {
  private static final String NINE = "123456789";
  private static final String NINE_HEADER = "#BIN#9#|48879#$1CBFAE74#nine.bin\r";
  private static final Bytes LONG = Content.random(2000, 1);

  @BeforeEach
  void listen() {
    receive();
  }

  private void sendInFrames(Bytes content) {
    content.split(256).forEach(link::says);
  }

  private void assertStored(String name, Bytes content, Outcome outcome) {
    assertThat(host.lastAttempt().outcome()).isEqualTo(outcome);
    assertThat(host.files()).containsEntry(name, content);
    assertThat(host.fragments()).isEmpty();
  }

  @ParameterizedTest(name = "in frames of {0}")
  @ValueSource(ints = {1, 2, 7, 256})
  void findsTheHeaderAtAnyLineAndCutsAtTheLength(int frameBytes) throws IOException {
    link.says("Hello #BIN#1\r");
    Content.text("all\r" + NINE_HEADER + NINE + "bye\rN0BBS>")
        .split(frameBytes)
        .forEach(link::says);
    assertThat(link.take()).containsExactly("#OK#\r", "BIN-RX OK #48879\r");
    assertStored("nine.bin", Content.text(NINE), Outcome.VERIFIED);
    assertThat(host.textShown()).isEqualTo("Hello #BIN#1\rall\rbye\rN0BBS>");
    assertThat(Files.getLastModifiedTime(host.folder.resolve("nine.bin")).toInstant())
        .isEqualTo(Content.DATE);
  }

  @Test
  void aHeaderThatStartsAFrameNeedsNoLineEndBeforeIt() {
    link.says("C:\\>", NINE_HEADER, NINE);
    assertStored("nine.bin", Content.text(NINE), Outcome.VERIFIED);
  }

  @Test
  void takesSeveralFilesInARowAndNeverOverwrites() {
    link.says(NINE_HEADER + NINE + "\r#BIN#1#|65#$0#nine.bin\rA" + "#BIN#0#|0#$0#empty\r");
    assertThat(host.files())
        .isEqualTo(
            Map.of(
                "nine.bin",
                Content.text(NINE),
                "nine-1.bin",
                Content.text("A"),
                "empty",
                Bytes.EMPTY));
    assertThat(host.outcomes()).containsOnly(Outcome.VERIFIED);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "#BIN#9#|10673#$482324084?#n, VERIFIED, CCITT-FALSE",
    "#BIN#9#|n#$00000000?#12739, VERIFIED, XMODEM",
    "#BIN#9#|0#$1CBFAE74#n, UNVERIFIED, no checksum",
    "#BIN#9#|10673#$1CBFAE74#n, DAMAGED, 48879",
    "#BIN#9#|12739#$1CBFAE74#n, DAMAGED, 48879",
    "#BIN#9#|12739#$482324084#n, DAMAGED, 48879"
  })
  void anotherCrcCountsOnlyWithItsProgramsQuirk(String header, Outcome outcome, String detail) {
    link.says(header + "\r", NINE);
    assertThat(host.lastAttempt().outcome()).isEqualTo(outcome);
    assertThat(host.lastAttempt().detail()).contains(detail);
    assertThat(host.files().containsKey("n")).isEqualTo(outcome != Outcome.DAMAGED);
  }

  @Test
  void aWrongCrcIsReportedAndLeavesNothing() {
    link.says(NINE_HEADER, "123456780");
    assertThat(link.take())
        .containsExactly("#OK#\r", "BIN-RX ERROR: CRC error, got 48870, expected 48879\r");
    assertThat(host.files()).isEmpty();
    assertThat(host.fragments()).isEmpty();
  }

  @Test
  void aFileWhoseCrcIsZeroIsVerified() {
    link.says("#BIN#300#|0#$1CBFAE74#zeros\r", "\0".repeat(200), "\0".repeat(100));
    assertStored("zeros", Content.text("\0".repeat(300)), Outcome.VERIFIED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"123456789", "123456780"})
  void aBbsGetsNoVerdictOnlyALineEnd(String data) {
    link.says("[FBB-7.0.11-AB1FHMRX$]\r", NINE_HEADER, data);
    assertThat(link.take()).containsExactly("#OK#\r", "\r");
  }

  @Test
  void chatIsShownAndKeptOutOfTheFile() {
    link.says(NINE_HEADER, "1234", "SP\\-hi there\r", "SP\\-no line end", "56789");
    assertThat(host.chat()).containsExactly("hi there", "no line end");
    assertStored("nine.bin", Content.text(NINE), Outcome.VERIFIED);
  }

  @ParameterizedTest(name = "{0} times")
  @ValueSource(ints = {1, 64, 1000, 40_000})
  void aFileMadeOfTheChatMarkerIsDataEvenFromASenderThatTakesNoCare(int times) {
    Bytes content = Content.text("SP\\-".repeat(times));
    link.says(header(content, "marks"));
    sendInFrames(content.concat(Content.text("bye\r")));
    assertStored("marks", content, Outcome.VERIFIED);
    assertThat(host.textShown()).isEqualTo("bye\r");
  }

  @Test
  void chatLikeFramesThatWereDataGoBackIntoTheirPlaces() {
    List<Bytes> frames =
        List.of(
            Content.text("SP\\-a\r"),
            Content.random(256, 1),
            Content.text("SP\\-b\r"),
            Content.text("SP\\-c"),
            Content.random(99, 2));
    Bytes content = frames.stream().reduce(Bytes.EMPTY, Bytes::concat);
    link.says(header(content, "mixed"));
    frames.forEach(link::says);
    assertStored("mixed", content, Outcome.VERIFIED);
  }

  @Test
  void withoutACrcAChatLikeFrameIsDataOnlyIfNothingElseFills() {
    link.says("#BIN#11\r", "SP\\-hi\r", "1234");
    assertThat(host.files()).isEmpty();
    link.says("5678901", "\r#BIN#11\r", "SP\\-hi\r", "1234");
    waitSeconds(299);
    assertThat(host.files()).hasSize(1);
    waitSeconds(2);
    assertThat(host.files().values())
        .extracting(Bytes::latin1)
        .containsExactlyInAnyOrder("12345678901", "SP\\-hi\r1234");
  }

  @ParameterizedTest(name = "form {index}")
  @ValueSource(strings = {"\r#ABORT#\r", "#ABORT#\r", "\n#ABORT#\n"})
  void anAbortFrameStopsAndStaysOutOfTheFragment(String abort) {
    link.says(header(LONG, "long"));
    sendInFrames(LONG.take(1995));
    link.says(abort);
    assertThat(host.lastAttempt().outcome()).isEqualTo(Outcome.ABORTED);
    assertThat(host.fragments()).containsExactly(LONG.take(1995));
    assertThat(host.files()).isEmpty();
  }

  @Test
  void anAbortInsideAFrameOrCompletingTheFileIsData() {
    Bytes content = Content.text("abc\r#ABORT#\rdef" + "\r#ABORT#\r");
    link.says(header(content, "aborts"), "abc\r#ABORT#\rdef", "\r#ABORT#\r");
    assertStored("aborts", content, Outcome.VERIFIED);
  }

  @ParameterizedTest(name = "text {index}")
  @CsvSource({
    "'\r#ABORT#\r#ABORT#\r', ABORTED",
    "'\r#ABO', BROKEN",
    "'\r*** reconnected to N0NODE\rN0NODE=>', BROKEN",
    "'NODE:N0NODE} Returned to Node\r', BROKEN"
  })
  void whatANodeGluesToTheDataIsCutFromTheFragment(String text, Outcome outcome) {
    Bytes intact = LONG.take(999).concat(Bytes.of(0));
    link.says(
        header(LONG, "long"),
        intact.take(900).latin1(),
        intact.drop(900).latin1() + text,
        "SP\\-hi\r");
    waitSeconds(299);
    assertThat(host.attempts()).isEmpty();
    waitSeconds(2);
    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(host.fragments()).containsExactly(intact);
  }

  @Test
  void nodeTextCannotCompleteAFileThatHasNoCrc() {
    link.says("#BIN#12\r", "\1\2\3\4", "*** reconnected to N0NODE\r");
    assertThat(host.outcomes()).containsExactly(Outcome.BROKEN);
    assertThat(host.fragments()).containsExactly(Bytes.of(1, 2, 3, 4));
  }

  @Test
  void norCanThePromptThatFollowsIt() {
    link.says("#BIN#40\r", "\1\2\3\4", "*** reconnected to N0NODE\r", "N0NODE de N0CALL-2 =>");
    assertThat(host.outcomes()).containsExactly(Outcome.BROKEN);
    assertThat(host.fragments()).containsExactly(Bytes.of(1, 2, 3, 4));
  }

  @Test
  void aCrcOfZeroIsCheckedIfTheSenderOffersResume() {
    link.says("#BIN#4#|0#$1CBFAE74?#zeros\r", "\0\0\0\1");
    assertThat(host.outcomes()).containsExactly(Outcome.DAMAGED);
  }

  @Test
  void aLastFrameThatEndsInHostModeFillerIsNotKept() {
    link.says(header(LONG, "long"), "ab\1", "cd", "eg\1", "\1\1\1");
    link.ends(LinkEvent.Cause.CLOSED);
    assertThat(host.fragments()).containsExactly(Content.text("ab\1cd"));
  }

  @Test
  void theTimeoutCountsSilenceNotTotalTime() {
    link.says(header(LONG, "long"));
    for (Bytes frame : LONG.split(256)) {
      waitSeconds(290);
      link.says(frame);
    }
    assertStored("long", LONG, Outcome.VERIFIED);
  }

  @Test
  void refusesAStreamAndPassesOverItsData() {
    link.says("\r#BIN###$5D930CDB#s.bin\r", "//QUIT\r");
    assertThat(link.take())
        .containsExactly("#NO#\r", "#ABORT#\r", "Refused: the header gives no usable length\r");
    waitSeconds(60);
    link.says("text again\r");
    assertThat(host.textShown().strip()).isEqualTo("text again");
  }

  @Test
  void aFileTooLargeForTheDiskIsRefusedAndItsPushedBytesAreNeverText() {
    host = new TestHost(clock, 4096);
    receiveOnNewLink();
    link.says("[BCM-1.0-FHM$]\r#BIN#5000#|1#$0#big\r#BIN#1\r");
    sendInFrames(Content.text("x".repeat(4993) + "N0BBS>"));
    assertThat(link.take()).containsExactly("#NO#\r");
    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED);
    assertThat(host.textShown()).endsWith("$]\rN0BBS>");
  }

  @Test
  void aSenderThatObeysARefusalCanOfferItsNextFileAtOnce() {
    link.says("#BIN#999999999999999#|1#$0#big\r", "\r", NINE_HEADER, NINE);
    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED, Outcome.VERIFIED);
  }

  @Test
  void aDiskThatFillsUpAbortsAndKeepsWhatArrived() throws IOException {
    host = new TestHost(clock, 4096);
    receiveOnNewLink();
    link.says(header(LONG, "long"));
    Files.write(host.folder.resolve("other"), new byte[2560]);
    sendInFrames(LONG);
    assertThat(link.take())
        .hasSize(4)
        .endsWith(
            "\r#ABORT#\r", "#ABORT#\r", "Stopped: cannot write the file: out of disk space\r");
    assertThat(host.outcomes()).containsExactly(Outcome.FILE_ERROR);
    assertThat(host.fragments()).containsExactly(LONG.take(1024));
  }

  @Test
  void theOperatorsCancelSendsBothAborts() {
    link.says(NINE_HEADER, "1234");
    type("too slow");
    interrupt();
    assertThat(link.take()).containsExactly("#OK#\r", "too slow\r", "\r#ABORT#\r", "#ABORT#\r");
    assertThat(host.fragments()).containsExactly(Content.text("1234"));
  }

  @Test
  void onACableAnAbortIsKnownOnlyByTheSilenceAfterIt() {
    link.packetRadio = false;
    Bytes content = Content.text("\r#ABORT#\r".repeat(3));
    link.says(header(content, "aborts"), "\r#ABORT#\r", "\r#ABORT#\r", "\r#ABORT#\r");
    assertStored("aborts", content, Outcome.VERIFIED);
    link.says(header(LONG, "long"), "\1\2", "\r#ABORT#\r");
    waitSeconds(6);
    assertThat(host.lastAttempt().outcome()).isEqualTo(Outcome.ABORTED);
    assertThat(host.fragments()).containsExactly(Bytes.of(1, 2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\210 l\"\317\r#BIN#5\r12345",
        "\1\2\r|LONG_TEXT\r#BIN#5\r12345",
        "\1\2LONG_TEXT\r#BIN#5\r12345"
      })
  void aHeaderWithoutACrcInTheRestOfAFileIsNoOffer(String frames) {
    link.says(frames.replace("LONG_TEXT", "x".repeat(200)).split("\\|"));
    waitSeconds(400);

    assertThat(host.files()).isEmpty();
    assertThat(host.textShown()).contains("#BIN#5");
  }

  @Test
  void aSecondOfferThatHasLostItsCrcOnTheWayIsRefused() {
    link.says(header(LONG, "long"));
    sendInFrames(LONG.take(1995));
    link.says("\r#ABORT#\r", header(LONG, "long"), "\r#ABORT#\r", "#BIN#5#x123#long\r", "12345");
    waitSeconds(400);

    assertThat(host.files()).isEmpty();
  }
}
