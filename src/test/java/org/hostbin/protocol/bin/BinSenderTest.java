package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.PeerSettings;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinSenderTest extends ScriptedPeer {
  @ParameterizedTest(name = "{1}")
  @CsvSource({
    "a, #O#HB1.dl.1KTpNVhA|#OK#, BROKEN",
    "a, #OK#HB1.dl.1KTp*** Message, BROKEN",
    "a, #OK#HC1.dl.1KTpNVhA, BROKEN",
    "HB1.txt, #OK#HB1.txt, UNVERIFIED",
    "a, HB1.ABC was here|#OK#, UNVERIFIED"
  })
  void aHostbinWhoseTagWasDamagedStillOwesItsVerdict(String name, String lines, Outcome outcome) {
    send(Content.file(name, Bytes.of(1)));
    Splitter.on('|').split(lines).forEach(line -> link.says(line + "\r"));
    waitSeconds(301);
    assertThat(host.outcomes()).containsExactly(outcome);
  }

  private static final OutgoingFile NINE = Content.file("nine.bin", Content.text("123456789"));
  private static final String HEADER = "#BIN#9#|48879#$1CBFAE74?#nine.bin\r";
  private static final OutgoingFile LONG = Content.file("long", Content.random(9000, 1));

  private void offer(OutgoingFile... files) {
    send(files);
    link.acknowledgeAll();
    link.take();
  }

  @Test
  void theHeaderHasALineEndBeforeItInTheSameFrameAndOnlyWhereNeeded() {
    send(NINE, Content.file("cr", Content.text("\r")), NINE);
    link.says("#OK#\r", "BIN-RX OK #48879\r", "#OK#\r", "BIN-RX OK #13\r");
    assertThat(link.take())
        .containsExactly("\r" + HEADER, "123456789", "\r#BIN#1#|13#$1CBFAE74?#cr\r", "\r", HEADER);
  }

  @ParameterizedTest(name = "reply {index}")
  @ValueSource(
      strings = {
        "#OK#\r",
        "\r#OK#\r",
        "#OK#nine.bin\r",
        "#ok#\n",
        "#OK#",
        "Welcome\rN0BBS>|#OK#\r",
        "#O|K#|\r",
        "#OK#nine.bin#$0#0\r"
      })
  void startsOnEveryFormOfAcceptance(String frames) {
    offer(NINE);
    link.says(frames.split("\\|"));
    waitSeconds(10);
    assertThat(link.take()).containsExactly("123456789");
  }

  @ParameterizedTest(name = "reply {index}")
  @ValueSource(
      strings = {"#OK#nine.bin#$4#4993\r", "#OK#|NINE.BIN#$00|004#04993\r", "#OK##$4#4993\r"})
  void resumesAfterAFragmentWithTheRightCrc(String frames) {
    offer(NINE);
    link.says(frames.split("\\|"));
    link.says("BIN-RX OK #48879\r");
    assertThat(link.take()).containsExactly("56789");
    assertThat(host.lastAttempt())
        .isEqualTo(new TransferResult("nine.bin", 9, 4, 9, Outcome.VERIFIED, ""));
  }

  @Test
  void readsTheFragmentSizeAsHexWhenDecimalDoesNotFit() {
    Bytes content = Content.random(20, 1);
    offer(Content.file("x", content));
    link.says("#OK#x#$10#" + Crc16.BIN.of(content.take(16)) + "\r");
    assertThat(link.take()).containsExactly(content.drop(16).latin1());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"#OK#nine.bin#$4#4994\r", "#OK#nine.bin#$99#4993\r", "#OK#nine.bin#$four\r"})
  void aFragmentThatDoesNotFitIsAbortedAndTheFileOfferedWithoutResume(String reply) {
    offer(NINE);
    link.says(reply);
    assertThat(link.take()).containsExactly("\r#ABORT#\r", "#ABORT#\r", HEADER.replace("?", ""));
    link.says("#OK#\r");
    assertThat(link.take()).containsExactly("123456789");
  }

  @Test
  void aReceiverThatInsistsOnAWrongFragmentGetsNoData() {
    offer(NINE);
    link.says("#OK#n#$4#1\r", "#OK#n#$4#1\r");
    assertThat(link.take()).allMatch(frame -> frame.contains("#"));
    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED);
  }

  @ParameterizedTest(name = "refusal {index}")
  @CsvSource({
    "'#NO#\r', refused it",
    "'#NO#no room\r', no room",
    "'#ABORT#\r', refused it",
    "'\r#ABORT# cannot create file\r', cannot create file",
    "'#NO#\r#ABORT#\rRefused: full\r', (full)"
  })
  void aRefusalEndsThatOfferWithItsReasonAndDoesNotSpillOntoTheNext(String reply, String reason) {
    offer(NINE, NINE);
    link.says(reply);
    waitSeconds(10);
    assertThat(host.lastAttempt().detail()).contains(reason);
    link.says("#OK#\r", "BIN-RX OK #48879\r");
    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED, Outcome.VERIFIED);
    assertThat(host.result.succeeded()).isFalse();
  }

  @Test
  void anOfferThatGetsOnlyTextTimesOut() {
    offer(NINE);
    waitSeconds(200);
    link.says("what is that?\r");
    waitSeconds(101);
    assertThat(host.outcomes()).containsExactly(Outcome.UNANSWERED);
    assertThat(host.textShown()).isEqualTo("what is that?\r");
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource({
    "true, '', 'hostbin receive'",
    "false, '', has not got through",
    "true, '[FBB-7.0.11-AB1FHMRX$]', only after its upload command"
  })
  void anOfferWithoutAnAnswerIsExplainedAfterHalfAMinute(
      boolean isAcknowledged, String banner, String advice) {
    link.acknowledges = isAcknowledged;
    send(Content.file("file", Content.text("123456789")));
    link.says(banner + "\r");
    waitSeconds(29);
    assertThat(host.notices()).doesNotContain("No answer");
    waitSeconds(200);
    assertThat(host.notices()).containsOnlyOnce("No answer for 30 s").contains(advice);
  }

  @Test
  void anAnsweredOfferNeedsNoAdvice() {
    send(Content.file("file", Content.text("123456789")));
    link.says("#OK#\r");
    waitSeconds(200);
    assertThat(host.notices()).doesNotContain("No answer");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "'BIN-RX OK #48879  ', VERIFIED",
    "'BIN-RX OK 48879/BEEFh', VERIFIED",
    "'LinPac: Autobin RX finished, CRC = 48879.', VERIFIED",
    "#OK#48879, VERIFIED",
    "'BIN-RX OK (9 bytes)', UNVERIFIED",
    "#OK#, UNVERIFIED",
    "thanks, UNVERIFIED",
    "'BIN-RX OK #8724  ', DAMAGED",
    "'LinPac: Autobin RX finished, CRC = 65076.', DAMAGED",
    "'Invalid crc: computed 65076, expected 48879.', DAMAGED",
    "*** invalid crc, DAMAGED",
    "'BIN-RX ERROR: CRC error, got 1, expected 48879', DAMAGED",
    "CRC error in your file, DAMAGED",
    "'hope no CRC error this time\rBIN-RX OK #48879', VERIFIED",
    "'\1\1\1BIN-RX INTERRUPTED', BROKEN",
    "'BIN-RX INTERUPTED\1', BROKEN",
    "BIN-RX INTERRUPTED, BROKEN"
  })
  void theReceiversVerdictDecidesTheOutcome(String verdict, Outcome outcome) {
    offer(NINE);
    link.says("#OK#\r", verdict + "\r");
    waitSeconds(45);
    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(link.take()).containsExactly("123456789");
  }

  @Test
  void progressAndSuccessWaitForTheAcknowledgement() {
    link.acknowledges = false;
    offer(NINE);
    link.says("#OK#\r", "BIN-RX OK\r");
    waitSeconds(40);
    assertThat(host.position()).isZero();
    assertThat(host.attempts()).isEmpty();
    link.acknowledgeAll();
    assertThat(host.outcomes()).containsExactly(Outcome.UNVERIFIED);
  }

  @Test
  void aConfirmedFileIsFollowedByTheHangUpWhateverTheTncHasCounted() {
    link.acknowledges = false;
    offer(NINE);
    link.says("#OK#\r", "BIN-RX OK #48879\r");
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
    assertThat(link.ended).isTrue();
  }

  @ParameterizedTest(name = "acknowledged: {0}")
  @CsvSource({"true, UNVERIFIED", "false, BROKEN"})
  void aDisconnectAfterTheLastByteIsSuccessOnlyIfThatWasAcknowledged(
      boolean acknowledged, Outcome outcome) {
    link.acknowledges = acknowledged;
    offer(NINE);
    link.says("#OK#\r");
    link.ends(LinkEvent.Cause.CLOSED);
    assertThat(host.outcomes()).containsExactly(outcome);
  }

  @Test
  void aMatchingCrcProvesDeliveryWhenTheQueueCountIsStuck() {
    link.acknowledges = false;
    offer(NINE);
    link.says("#OK#\r", "BIN-RX OK #48879\r");
    waitSeconds(45);
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
  }

  @Test
  void anErrorVerdictAfterTheNextOfferStillFailsItsFile() {
    offer(NINE, NINE);
    link.says("#OK#\r");
    waitSeconds(46);
    link.says("BIN-RX ERROR: CRC error, got 1, expected 48879\r", "#OK#\r", "BIN-RX OK #48879\r");
    assertThat(host.result.files())
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.DAMAGED, Outcome.VERIFIED);
  }

  @Test
  void aDisturbedTransferNeverSucceedsUnchecked() {
    offer(NINE);
    link.says("#OK#\r");
    link.emit(new LinkEvent.Disturbed("lost a byte", false));
    waitSeconds(1);
    assertThat(host.outcomes()).containsExactly(Outcome.BROKEN);
  }

  @Test
  void onlyAnAbortStopsTheDataAndThenNoFurtherFileIsOffered() {
    link.acknowledges = false;
    offer(LONG, NINE);
    link.says("#OK#\r", "#NO#\r", "was that a crc error?\r", "#OK#123\r");
    link.acknowledgeAll();
    assertThat(link.take()).hasSize(28);
    link.says("\r#ABORT#\r", "#ABORT#\r");
    link.acknowledgeAll();
    waitSeconds(10);
    assertThat(link.take()).isEmpty();
    assertThat(host.outcomes()).containsExactly(Outcome.ABORTED);
    assertThat(host.result.problem()).isEqualTo("not sent: nine.bin");
  }

  @ParameterizedTest(name = "peer handles chat: {0}")
  @ValueSource(booleans = {true, false})
  void aTypedLineIsChatOrWaitsForTheEndOfTheFile(boolean handlesChat) {
    host.peers = new PeerSettings(handlesChat ? ChatMode.ON : ChatMode.AUTO, false);
    link.acknowledges = false;
    offer(LONG);
    type("hello");
    assertThat(link.take()).isEmpty();
    link.says("#OK#\r");
    IntStream.range(0, 4).forEach(i -> link.acknowledgeAll());
    List<String> frames = link.take();
    assertThat(frames).hasSize(37);
    assertThat(frames.get(handlesChat ? 14 : 36))
        .isEqualTo(handlesChat ? "SP\\-hello\r" : "hello\r");
  }

  @Test
  void everyFrameOfALongChatLineIsMarked() {
    host.peers = new PeerSettings(ChatMode.ON, false);
    link.acknowledges = false;
    offer(LONG);
    link.says("#OK#\r");
    link.take();
    type("x".repeat(300));
    assertThat(link.take())
        .containsExactly("SP\\-" + "x".repeat(251) + "\r", "SP\\-" + "x".repeat(49) + "\r");
  }

  @Test
  void cancellingSendsBothAbortsButNotBeforeAnyData() {
    link.acknowledges = false;
    offer(LONG);
    link.says("#OK#\r");
    interrupt();
    assertThat(link.take()).endsWith("\r#ABORT#\r", "#ABORT#\r");

    link = new FakeLink(clock);
    offer(LONG);
    interrupt();
    assertThat(link.take()).isEmpty();
    assertThat(host.outcomes()).containsExactly(Outcome.CANCELLED, Outcome.CANCELLED);
  }

  @ParameterizedTest(name = "new size {0}")
  @ValueSource(ints = {600, 300})
  void aFileThatChangesIsAbortedBeforeItsLastByte(int newSize) {
    AtomicReference<Bytes> content = new AtomicReference<>(Content.random(600, 1));
    offer(Content.changingFile("x", content::get));
    content.set(Content.random(newSize, 2));
    link.says("#OK#\r");
    assertThat(String.join("", link.take())).hasSizeLessThan(600).endsWith("#ABORT#\r");
    assertThat(host.outcomes()).containsExactly(Outcome.FILE_ERROR);
  }

  @Test
  void warnsOfFilesThatSomeReceiversCannotTake() {
    Bytes acrossPieces = Content.text("x".repeat(16 * 1024 - 4) + "\r#ABORT#\r");
    offer(Content.file("none", Bytes.EMPTY), Content.file("odd", acrossPieces));
    link.says("#OK#\rBIN-RX OK #0\r", "#OK#\r");
    assertThat(host.notices()).contains("none is empty", "odd contains CR #ABORT# CR");
  }
}
