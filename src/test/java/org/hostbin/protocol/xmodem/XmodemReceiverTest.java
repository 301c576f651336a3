package org.hostbin.protocol.xmodem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hostbin.protocol.xmodem.Wire.ACK;
import static org.hostbin.protocol.xmodem.Wire.CAN;
import static org.hostbin.protocol.xmodem.Wire.EOT;
import static org.hostbin.protocol.xmodem.Wire.NAK;
import static org.hostbin.protocol.xmodem.Wire.data;
import static org.hostbin.protocol.xmodem.Wire.withCrc;
import static org.hostbin.protocol.xmodem.Wire.withSum;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmodemReceiverTest extends ScriptedPeer {
  private static final String FIRST = withCrc(1, data('a'));
  private static final String SECOND = withCrc(2, data('b'));

  private void listen(XmodemProtocol protocol) {
    link.packetRadio = false;
    host.protocol = protocol;
    receive();
    link.take();
  }

  private String answer(String bytes) {
    link.says(bytes);
    waitSeconds(2);
    return String.join("", link.take());
  }

  private void assertEndsWith(String content) {
    assertThat(answer(EOT)).isEqualTo(content.isEmpty() ? "C" : NAK);
    assertThat(answer(EOT)).isEqualTo(ACK);
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
    assertThat(host.files().values()).containsExactly(Content.text(content));
  }

  @Test
  void asksFourTimesForCrcThenForSumsThenGivesUp() {
    listen(XmodemProtocol.PLAIN);
    waitSeconds(12);
    assertThat(String.join("", link.take())).isEqualTo("CCC" + NAK);
    waitSeconds(100);
    assertThat(String.join("", link.take())).isEqualTo(NAK.repeat(9) + CAN.repeat(4));
    assertThat(host.outcomes()).containsExactly(Outcome.UNANSWERED);
  }

  @ParameterizedTest(name = "after {0} s, CRC: {1}")
  @CsvSource({"0, true", "0, false", "13, true", "13, false"})
  void theFirstBlockShowsWhichRequestTheSenderHeard(int seconds, boolean crc) {
    listen(XmodemProtocol.PLAIN);
    waitSeconds(seconds);
    link.take();
    assertThat(answer("Ready to send.\r" + (crc ? FIRST : withSum(1, data('a'))))).isEqualTo(ACK);
    assertThat(answer(crc ? SECOND : withSum(2, data('b')))).isEqualTo(ACK);
    assertEndsWith(data('a') + data('b'));
    assertThat(host.textShown()).isEqualTo("Ready to send.\r");
  }

  @Test
  void mixedBlocksWrapPast255AndNoByteIsTrimmed() {
    listen(XmodemProtocol.PLAIN);
    StringBuilder content = new StringBuilder();
    for (int number = 1; number <= 300; number++) {
      String data = data(number % 7 == 0 ? 'L' : 's').substring(4) + CAN + CAN + "\032\032";
      content.append(data);
      assertThat(answer(withCrc(number, data))).isEqualTo(ACK);
    }
    assertEndsWith(content.toString());
  }

  @Test
  void aRepeatedBlockIsAcknowledgedAndStoredOnce() {
    listen(XmodemProtocol.PLAIN);
    assertThat(answer(FIRST + FIRST + FIRST + SECOND)).isEqualTo(ACK.repeat(4));
    assertEndsWith(data('a') + data('b'));
  }

  static Stream<String> damage() {
    return Stream.of(
        SECOND.replaceFirst("b", "c"),
        SECOND.substring(0, 100),
        "\1\2\2" + SECOND.substring(3),
        EOT + SECOND.substring(1),
        "noise" + EOT,
        "\2" + SECOND.substring(1));
  }

  @ParameterizedTest(name = "damage {index}")
  @MethodSource("damage")
  void aDamagedBlockGetsOneNakWhenTheLineIsQuiet(String damaged) {
    listen(XmodemProtocol.PLAIN);
    answer(FIRST);
    link.says(damaged);
    clock.advance(Duration.ofMillis(900));
    assertThat(link.take()).isEmpty();
    waitSeconds(1);
    assertThat(link.take()).containsExactly(NAK);
    assertThat(answer(SECOND)).isEqualTo(ACK);
    assertEndsWith(data('a') + data('b'));
  }

  @Test
  void silenceBringsANakEveryTenSecondsAndThenTheEnd() {
    listen(XmodemProtocol.PLAIN);
    answer(FIRST);
    waitSeconds(100);
    assertThat(String.join("", link.take())).isEqualTo(NAK.repeat(9) + CAN.repeat(4));
    assertThat(host.outcomes()).containsExactly(Outcome.BROKEN);
    assertThat(host.files()).isEmpty();
  }

  @Test
  void onTheRadioABlockMayComeInSlowFrames() {
    listen(XmodemProtocol.PLAIN);
    link.packetRadio = true;
    for (Bytes frame : Content.text(withCrc(1, data('L')) + SECOND).split(200)) {
      link.says(frame);
      waitSeconds(60);
    }
    assertThat(link.take()).containsExactly(ACK, ACK);
  }

  static Stream<Arguments> fatal() {
    return Stream.of(
        arguments(List.of(withCrc(3, data('c'))), Outcome.DAMAGED),
        arguments(List.of(SECOND.replaceFirst("b", "c"), EOT), Outcome.DAMAGED),
        arguments(List.of("\1\3" + SECOND.substring(2), EOT), Outcome.DAMAGED),
        arguments(List.of("?" + SECOND.substring(1), EOT), Outcome.DAMAGED),
        arguments(Collections.nCopies(10, FIRST), Outcome.DAMAGED),
        arguments(Collections.nCopies(10, "noise"), Outcome.DAMAGED),
        arguments(List.of("x".repeat(50_000)), Outcome.DAMAGED),
        arguments(List.of(CAN, CAN), Outcome.ABORTED));
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("fatal")
  void theseEndItAndLeaveNoFile(List<String> inputs, Outcome outcome) {
    listen(XmodemProtocol.PLAIN);
    answer(FIRST);
    String answers = inputs.stream().map(this::answer).collect(Collectors.joining());
    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(answers.endsWith(CAN + CAN)).isEqualTo(outcome != Outcome.ABORTED);
    assertThat(host.files()).isEmpty();
  }

  @Test
  void oneStrayEotOnACableDoesNotCutTheFileShort() {
    listen(XmodemProtocol.PLAIN);
    assertThat(answer(FIRST) + answer(EOT) + answer(SECOND)).isEqualTo(ACK + NAK + ACK);
    assertEndsWith(data('a') + data('b'));
  }

  @ParameterizedTest(name = "it hangs up: {0}")
  @ValueSource(booleans = {true, false})
  void aSenderThatDoesNotRepeatItsEotLeavesAnUnverifiedFile(boolean hangsUp) {
    listen(XmodemProtocol.PLAIN);
    assertThat(answer(FIRST) + answer(EOT) + answer("Done.\r>")).isEqualTo(ACK + NAK);
    if (hangsUp) {
      link.ends(LinkEvent.Cause.CLOSED);
    }
    waitSeconds(10);
    assertThat(host.outcomes()).containsExactly(Outcome.UNVERIFIED);
    assertThat(host.files().values()).containsExactly(Content.text(data('a')));
  }

  @Test
  void oneCanIsNoCancel() {
    listen(XmodemProtocol.PLAIN);
    assertThat(answer(FIRST + CAN + SECOND + CAN)).isEqualTo(ACK + ACK);
    assertEndsWith(data('a') + data('b'));
  }

  @Test
  void theCopiesThatALateSenderMakesForQueuedRequestsGetOneAck() {
    listen(XmodemProtocol.PLAIN);
    waitSeconds(7);
    assertThat(String.join("", link.take())).isEqualTo("CC");
    assertThat(answer(FIRST + FIRST + FIRST)).isEqualTo(ACK);
    assertEndsWith(data('a'));
  }

  @Test
  void aCtrlDInTextIsNoEmptyFile() {
    listen(XmodemProtocol.PLAIN);
    assertThat(answer("login: " + EOT) + answer("login: " + EOT)).isEqualTo("CC");
    assertThat(answer(FIRST)).isEqualTo(ACK);
    assertEndsWith(data('a'));
  }

  @Test
  void aRepeatedEotWithNoBlocksIsAnEmptyFile() {
    listen(XmodemProtocol.PLAIN);
    assertEndsWith("");
    assertThat(host.lastAttempt().detail()).isEqualTo("the sender sent no blocks");
  }

  @Test
  void theFirstRequestWaitsUntilTheCommandsHaveBeenAnswered() {
    host.protocol = XmodemProtocol.PLAIN;
    receive("XGET a");
    link.says(">");
    waitSeconds(5);
    link.says("Start your download now.\r");
    waitSeconds(20);
    assertThat(link.take()).containsExactly("XGET a\r", "C");
  }

  @ParameterizedTest(name = "forks of {0} and {1}, empty turns: {2}")
  @CsvSource({
    "100, 5, true",
    "0, 5, true",
    "100, 0, true",
    "0, 0, true",
    "0, 5, false",
    "100, 0, false",
    "0, 0, false"
  })
  void macTerminalsThreePartsBecomeMacBinary(int dataBytes, int resourceBytes, boolean emptyTurns) {
    Bytes file = Wire.macBinary(dataBytes, resourceBytes);
    listen(XmodemProtocol.MACTERMINAL);
    assertThat(answer("hello\r\033a")).isEqualTo(ACK);
    assertThat(answer(withSum(1, file.take(128).latin1()))).isEqualTo(ACK);
    assertThat(answer(EOT)).isEqualTo(ACK + NAK);
    for (String fork : List.of("d".repeat(dataBytes), "r".repeat(resourceBytes))) {
      if (!fork.isEmpty()) {
        // Real senders fill the block with leftovers.
        assertThat(answer(withSum(1, Strings.padEnd(fork, 128, '?')))).isEqualTo(ACK);
      }
      if (!fork.isEmpty() || emptyTurns) {
        assertThat(answer(EOT)).startsWith(ACK);
      }
    }
    waitSeconds(3);
    assertThat(host.files()).isEqualTo(Map.of("Two Forks.bin", file));
  }

  @Test
  void aForkShorterThanItsHeaderSaysIsNoFile() {
    listen(XmodemProtocol.MACTERMINAL);
    Stream.of(
            "\033a",
            withSum(1, Wire.macBinary(200, 0).take(128).latin1()),
            EOT,
            withSum(1, data('d')),
            EOT)
        .forEach(this::answer);
    assertThat(host.lastAttempt().detail()).contains("shorter than its header");
    assertThat(host.files()).isEmpty();
  }

  @Test
  void aSenderThatWaitsForANakBeforeTheHeaderGetsOne() {
    listen(XmodemProtocol.MACTERMINAL);
    answer("\033a");
    waitSeconds(2);
    assertThat(link.take()).containsExactly(NAK);
  }

  @Test
  void escapeBStartsAnOrdinaryTransfer() {
    listen(XmodemProtocol.MACTERMINAL);
    waitSeconds(1000);
    assertThat(answer("\033b")).isEqualTo("C");
    answer(FIRST);
    assertEndsWith(data('a'));
  }
}
