package org.hostbin.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.xmodem.XmodemProtocol;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Driving a BBS with commands. */
class CommandsTest extends ScriptedPeer {
  @Test
  void eachCommandWaitsForAPromptOrForQuietAndTheLastAnswerEndsTheJob() {
    receive("D", "BGET nine.bin");
    waitSeconds(19);
    assertThat(link.take()).isEmpty();
    waitSeconds(1);
    assertThat(link.take()).containsExactly("D\r");
    link.says("Welcome\r(1) C:\\>");
    waitSeconds(1);
    assertThat(link.take()).containsExactly("BGET nine.bin\r");
    link.says("Ready to send nine.bin with AUTOBIN protocol.\r#BIN#9\r", "1234");
    waitSeconds(100);
    link.says("56789", "BIN-TX OK #48879  \r\r(1) C:\\>");
    assertThat(host.result).isNull();
    waitSeconds(3);
    assertThat(host.result.succeeded()).isTrue();
    assertThat(host.files()).containsOnlyKeys("nine.bin");
  }

  @Test
  void anErrorInPlaceOfAHeaderEndsTheJobAsAFailure() {
    receive("BGET nothing");
    link.says(">");
    waitSeconds(1);
    link.says("*** Error : no such file\r>");
    waitSeconds(1);
    assertThat(host.result.problem())
        .isEqualTo("'BGET nothing' was answered with '*** Error : no such file'");
    assertThat(host.textShown()).contains("no such file");
  }

  @Test
  void aPeerThatNeverStopsTalkingGetsTheCommandAtTheTimeout() {
    receive("BGET a");
    for (int i = 0; i < 30; i++) {
      assertThat(link.take()).isEmpty();
      link.says("news\r");
      waitSeconds(10);
    }
    assertThat(link.take()).containsExactly("BGET a\r");
  }

  @Test
  void theRequestThatEndsAnAnswerStartsXmodem() {
    host.protocol = XmodemProtocol.PLAIN;
    send(List.of("XPUT a"), Content.file("a", Bytes.of(1)));
    link.says(">");
    waitSeconds(1);
    link.says("Go ahead.\r", "C");
    waitSeconds(5);
    assertThat(link.take()).extracting(String::length).containsExactly(7, 133);
  }

  @Test
  void oneFileOfTwoIsNoSuccess() {
    receive("bget a", "bget b");
    for (String answer : List.of(">", "No a.\r>", "#BIN#1#|65#$0#b\rA")) {
      link.says(answer);
      waitSeconds(1);
    }
    waitSeconds(60);
    assertThat(host.files()).containsOnlyKeys("b");
    assertThat(host.result.problem()).isEqualTo("'bget a' was answered with 'No a.'");
  }

  @Test
  void xmodemDoesNotAskABbsThatIsBackAtItsPrompt() {
    host.protocol = XmodemProtocol.PLAIN;
    receive("XGET a");
    link.says(">");
    waitSeconds(1);
    link.says("Not on this port.\r>");
    waitSeconds(1);
    assertThat(link.take()).containsExactly("XGET a\r");
    assertThat(host.result.problem()).contains("Not on this port.");
  }

  @Test
  void anUploadThatIsTurnedDownEndsSoonWithThoseWords() {
    send(List.of("BPUT a"), Content.file("a", Bytes.of(1)));
    link.says(">");
    waitSeconds(1);
    link.says("File exists.\r>");
    waitSeconds(31);
    assertThat(host.result.files())
        .extracting(TransferResult::detail)
        .containsExactly("'BPUT a' was answered with 'File exists.'");
  }

  @Test
  void aRedialReplaysTheCommandsButNotOneWhoseFileIsDone() {
    FakeLink second = new FakeLink(clock);
    secondLink = second;
    receive("D", "BGET a", "BGET b");
    waitSeconds(40);
    link.says("#BIN#1#|65#$0#a\rA");
    waitSeconds(20);
    link.says("#BIN#9#|48879#$1CBFAE74?#b\r1234");
    link.ends(LinkEvent.Cause.FAILED);
    waitSeconds(5);
    second.emit(new LinkEvent.Connected(false));
    waitSeconds(40);
    second.says("#BIN#9#|48879#$1CBFAE74?#b\r", "56789");
    waitSeconds(20);
    assertThat(second.take())
        .containsExactly(
            "D\r", "BGET b\r", "#OK#HB1.bmrdl.uBLw4Guq.4.A6xnQhbz#$4#4993\r", "BIN-RX OK #48879\r");
    assertThat(host.result.succeeded()).isTrue();
  }

  @ParameterizedTest(name = "after {0} s")
  @ValueSource(ints = {0, 20})
  void aLinkLostBetweenTwoFilesIsNoSuccess(int seconds) {
    receive("BGET a", "BGET b");
    waitSeconds(20);
    link.says("#BIN#1#|65#$0#a\rA");
    waitSeconds(seconds);
    link.ends(LinkEvent.Cause.FAILED);
    assertThat(host.result.problem()).startsWith("the link ended");
  }

  @Test
  void aFarewellIsAnsweredByTheDisconnect() {
    receive("BGET a", "B");
    waitSeconds(20);
    link.says("#BIN#1#|65#$0#a\rA");
    waitSeconds(20);
    link.ends(LinkEvent.Cause.CLOSED);
    assertThat(host.result.succeeded()).isTrue();
  }

  @Test
  void aCommandForSeveralFilesIsRepeatedIfOneOfThemBroke() {
    FakeLink second = new FakeLink(clock);
    secondLink = second;
    receive("BGET *");
    waitSeconds(20);
    link.says("#BIN#1#|65#$0#a\rA", "#BIN#9#|48879#$1CBFAE74?#b\r1234");
    link.ends(LinkEvent.Cause.FAILED);
    waitSeconds(5);
    second.emit(new LinkEvent.Connected(false));
    waitSeconds(40);
    assertThat(second.take()).containsExactly("BGET *\r");
    assertThat(host.result.succeeded()).isFalse();
  }

  @Test
  void anUploadPutsNoLineEndBetweenTheCommandAndTheHeader() {
    send(List.of("BPUT a"), Content.file("a", Content.text("A")));
    link.says(">");
    waitSeconds(1);
    link.says("Ready to receive a with AUTOBIN protocol.\r");
    waitSeconds(1);
    assertThat(link.take()).containsExactly("BPUT a\r", "#BIN#1#|65#$1CBFAE74?#a\r");
  }

  @Test
  void aRefusedFileIsNotWorthAnotherCall() {
    secondLink = new FakeLink(clock);
    send(Content.file("a", Content.text("A")));
    link.says("#NO#\r");
    link.ends(LinkEvent.Cause.FAILED);
    assertThat(host.result.files())
        .extracting(TransferResult::outcome)
        .containsExactly(TransferResult.Outcome.REFUSED);
  }

  @Test
  void aHeaderInAMailIsOnlyTextToASender() {
    send(List.of("R 5"), Content.file("a", Content.text("A")));
    link.says(">");
    waitSeconds(1);
    link.says("Message 5\r#BIN#3000#|12#$0#x\r", "end\r>");
    waitSeconds(1);
    assertThat(link.take()).containsExactly("R 5\r", "#BIN#1#|65#$1CBFAE74?#a\r");
  }

  @ParameterizedTest
  @ValueSource(strings = {"XMODEM", "XMODEM-1K", "COUNTED"})
  void theWordsWithWhichServeStartsADownloadEndTheWait(String label) {
    host.protocol = XmodemProtocol.PLAIN;
    receive("//R" + label + " a");
    link.says(">");
    waitSeconds(1);
    link.says("Start your " + label + " download of 9 bytes now.\r");
    waitSeconds(2);
    assertThat(link.take()).endsWith("C");
  }
}
