package org.hostbin.protocol.xmodem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hostbin.protocol.xmodem.Wire.ACK;
import static org.hostbin.protocol.xmodem.Wire.CAN;
import static org.hostbin.protocol.xmodem.Wire.EOT;
import static org.hostbin.protocol.xmodem.Wire.NAK;
import static org.hostbin.protocol.xmodem.Wire.data;
import static org.hostbin.protocol.xmodem.Wire.withCrc;
import static org.hostbin.protocol.xmodem.Wire.withSum;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.support.TextFile;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmodemSenderTest extends ScriptedPeer {
  private static final String TWO_BLOCKS = data('a') + data('b');

  private void offer(XmodemProtocol protocol, String content) {
    link.packetRadio = false;
    link.frameBytes = 2000;
    host.protocol = protocol;
    send(Content.file("file", Content.text(content)));
  }

  /** What the sender does within two seconds of hearing this. */
  private String answer(String bytes) {
    link.says(bytes);
    waitSeconds(2);
    return String.join("", link.take());
  }

  @Test
  void sendsWhatTheRealSxSent() {
    offer(XmodemProtocol.PLAIN, "123456789");
    List<Recording.Line> lines = Recording.read("bin/lrzsz-xmodem");
    assertThat(answer(lines.get(0).bytes().latin1())).isEqualTo(lines.get(1).bytes().latin1());
    assertThat(answer(lines.get(2).bytes().latin1())).isEqualTo(lines.get(3).bytes().latin1());
    answer(ACK + "N0BBS>");
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
    assertThat(host.textShown()).isEqualTo("N0BBS>");
  }

  @Test
  void theLastOfTheQueuedRequestsDecidesAndBlockOneGoesOnce() {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    assertThat(answer("CCC" + NAK)).isEqualTo(withSum(1, data('a'))).endsWith("\200");
  }

  @Test
  void aLetterCInTextIsNoRequest() {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    assertThat(answer("Ready. Ctrl-X to Cancel, N0ABC")).isEmpty();
    assertThat(answer(" or Ctrl-C\r")).isEmpty();
    assertThat(answer("\rC")).isEqualTo(withCrc(1, data('a'))).endsWith("\272\46");
    assertThat(host.textShown()).isEqualTo("Ready. Ctrl-X to Cancel, N0ABC or Ctrl-C\r\r");
  }

  @Test
  void aCSwitchesToCrcBeforeTheFirstAckAndIsIgnoredAfterIt() {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    answer(NAK);
    assertThat(answer("C")).isEqualTo(withCrc(1, data('a')));
    assertThat(answer(NAK)).isEqualTo(withCrc(1, data('a')));
    assertThat(answer(ACK)).isEqualTo(withCrc(2, data('b')));
    assertThat(answer("C")).isEmpty();
  }

  @ParameterizedTest(name = "answer {index}")
  @ValueSource(strings = {NAK, "x" + NAK, CAN + NAK, NAK + NAK, "an echo with \6 inside it"})
  void aRequestOrAnAckAfterNoiseBringsTheSameBlockOnce(String answer) {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    answer("C");
    answer(ACK);
    assertThat(answer(answer)).isEqualTo(withCrc(2, data('b')));
    assertThat(answer(answer)).isEqualTo(withCrc(2, data('b')));
    assertThat(answer(ACK)).isEqualTo(EOT);
  }

  private void offerOnTheRadio() {
    host.protocol = XmodemProtocol.PLAIN;
    send(Content.file("file", Content.text(data('a'))));
    link.says("C");
    waitSeconds(4);
    assertThat(answer("C")).isEqualTo(withCrc(1, data('a')));
  }

  @Test
  void onTheRadioBlockOneIsNotRepeatedWhileTheReceiverWaitsForCopies() {
    offerOnTheRadio();
    waitSeconds(13);
    assertThat(answer(ACK)).isEqualTo(EOT);
  }

  @ParameterizedTest
  @CsvSource({"true, '', VERIFIED", "false, '', UNVERIFIED", "false, N0BBS>, UNVERIFIED"})
  void afterARepeatOnTheRadioOnlyAnAckForEachCopyConfirmsTheFile(
      boolean acksBoth, String prompt, Outcome outcome) {
    offerOnTheRadio();
    waitSeconds(20);
    assertThat(answer(ACK)).isEqualTo(withCrc(1, data('a')) + EOT);
    answer(ACK);
    assertThat(host.outcomes()).isEmpty();
    answer(acksBoth ? ACK : prompt);
    waitSeconds(30);
    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(host.textShown()).isEqualTo(prompt);
  }

  @Test
  void aRequestThatCrossedTheBlockDoesNotBringItTwice() {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    answer("C");
    assertThat(answer("C" + ACK)).isEqualTo(withCrc(2, data('b')));
  }

  @Test
  void aStrayByteBringsTheBlockOnlyWhenNoAnswerCanBeUnderWay() {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    answer("C");
    assertThat(answer("\377")).isEmpty();
    assertThat(answer(ACK)).isEqualTo(withCrc(2, data('b')));
    assertThat(answer("\377")).isEmpty();
    waitSeconds(58);
    assertThat(link.take()).containsExactly(withCrc(2, data('b')));
  }

  @ParameterizedTest(name = "input {index}")
  @ValueSource(strings = {"?", NAK})
  void endlessNoiseOrNaksEndAfterTenTries(String input) {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    answer("C");
    for (int i = 0; i < 7000 && host.attempts().isEmpty(); i++) {
      link.says(input);
      clock.advance(Duration.ofMillis(100));
    }
    assertThat(link.take()).hasSize(10).last().isEqualTo(CAN.repeat(4));
    assertThat(host.outcomes()).containsExactly(Outcome.DAMAGED);
  }

  @Test
  void eotIsRepeatedOnNakAndTypedTextWaits() {
    offer(XmodemProtocol.PLAIN, "");
    type("hello");
    assertThat(answer("C")).isEqualTo(EOT);
    assertThat(answer(NAK)).isEqualTo(EOT);
    assertThat(host.attempts()).isEmpty();
    assertThat(answer(ACK)).isEmpty();
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
  }

  @ParameterizedTest(name = "started: {0}")
  @CsvSource({"false, REFUSED", "true, ABORTED"})
  void twoCansCancel(boolean started, Outcome outcome) {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    answer(started ? "C" : "\r");
    link.says(CAN, CAN);
    assertThat(host.outcomes()).containsExactly(outcome);
  }

  @ParameterizedTest(name = "radio: {0}")
  @CsvSource({"false, 60", "true, 300"})
  void silenceAfterABlockEndsItWithoutARepeat(boolean radio, int seconds) {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    link.packetRadio = radio;
    link.says("C");
    waitSeconds(seconds - 1);
    assertThat(host.attempts()).isEmpty();
    waitSeconds(5);
    assertThat(link.take()).containsExactly(withCrc(1, data('a')), CAN.repeat(4));
    assertThat(host.outcomes()).containsExactly(Outcome.BROKEN);
  }

  @ParameterizedTest(name = "{0} bytes")
  @CsvSource({
    "C, 1024, 1",
    "C, 1025, 1s",
    "C, 1921, 11",
    "C, 1920, 1sssssss",
    "NAK, 1024, ssssssss"
  })
  void longBlocksAreUsedWhereTheyAreShorterAndTheReceiverKnowsCrc(
      String request, int size, String blocks) {
    offer(XmodemProtocol.ONE_K, "x".repeat(size));
    StringBuilder kinds = new StringBuilder();
    for (String block = answer(request.equals("C") ? "C" : NAK);
        !block.equals(EOT) && !block.isEmpty();
        block = answer(ACK)) {
      kinds.append(block.length() > 1024 ? "1" : "s");
    }
    assertThat(kinds).hasToString(blocks);
  }

  @ParameterizedTest(name = "receiver follows the 1985 text: {0}")
  @ValueSource(booleans = {true, false})
  void macTerminalSendsThreePartsToEitherKindOfReceiver(boolean followsSpecification) {
    Bytes file = Wire.macBinary(130, 0);
    offer(XmodemProtocol.MACTERMINAL, file.latin1());
    assertThat(link.take()).containsExactly("\033a");
    assertThat(answer(followsSpecification ? ACK + NAK : ACK))
        .isEqualTo(withSum(1, file.take(128).latin1()));
    assertThat(answer(ACK)).isEqualTo(EOT);
    assertThat(answer(ACK + NAK)).isEqualTo(withSum(1, data('d')));
    assertThat(answer(ACK)).isEqualTo(withSum(2, "dd" + "\0".repeat(126)));
    assertThat(answer(ACK)).isEqualTo(EOT);
    assertThat(answer(followsSpecification ? ACK : ACK + NAK))
        .isEqualTo(followsSpecification ? "" : EOT);
    answer(followsSpecification ? "\r" : ACK);
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
  }

  @ParameterizedTest
  @EnumSource(names = {"MACTERMINAL", "MACTERMINAL_B"})
  void afterEscapeBComesOneOrdinaryTransfer(XmodemProtocol protocol) {
    String content =
        protocol == XmodemProtocol.MACTERMINAL ? TWO_BLOCKS : Wire.macBinary(1, 1).latin1();
    offer(protocol, content);
    waitSeconds(10);
    assertThat(link.take()).containsExactly("\033b", "\033b");
    assertThat(answer(ACK + "C")).isEqualTo(withCrc(1, content.substring(0, 128)));
    assertThat(answer(ACK)).isEqualTo(withCrc(2, content.substring(128, 256)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"CK", "CKCKCK", "Ready\r\nCK"})
  void theRequestOfACpmReceiverIsOne(String request) {
    offer(XmodemProtocol.PLAIN, TWO_BLOCKS);
    assertThat(answer("\rCKSUM\r")).isEmpty();
    assertThat(answer(request)).isEqualTo(withCrc(1, data('a')));
  }

  private void sendUpToEot() {
    offer(XmodemProtocol.PLAIN, "a");
    answer("C");
    assertThat(answer(ACK)).isEqualTo(EOT);
  }

  @Test
  void anEotThatPassesInSilenceIsRepeated() {
    sendUpToEot();
    waitSeconds(3);
    assertThat(link.take()).containsExactly(EOT);
    answer(ACK);
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "$ ", "closed"})
  void aFileWhoseBlocksWereAllTakenIsCompleteWithoutTheLastAck(String ending) {
    sendUpToEot();
    if (ending.equals("closed")) {
      link.ends(LinkEvent.Cause.CLOSED);
    } else if (!ending.isEmpty()) {
      link.says(ending);
    }
    waitSeconds(12);

    assertThat(host.outcomes()).containsExactly(Outcome.UNVERIFIED);
    assertThat(host.lastAttempt().detail()).contains("did not confirm the end");
    assertThat(link.take()).isSubsetOf(EOT);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 128})
  void aTextEndsInCtrlZEvenIfItsLastBlockIsFull(int size) {
    link.packetRadio = false;
    host.protocol = XmodemProtocol.PLAIN;
    send(new TextFile(Content.file("file", Content.text("t".repeat(size)))));
    String first = answer("C");

    assertThat(size < 128 ? first : answer(ACK))
        .isEqualTo(withCrc(size / 128 + 1, Strings.padEnd("t".repeat(size % 128), 128, '\032')));
    assertThat(answer(ACK)).isEqualTo(EOT);
    answer(ACK);
    assertThat(host.lastAttempt().position()).isEqualTo(size);
  }
}
