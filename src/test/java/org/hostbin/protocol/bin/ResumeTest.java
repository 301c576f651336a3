package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The receiver's side of resuming as the #BIN# specification describes it. */
class ResumeTest extends ScriptedPeer {
  private static final Bytes NINE = Content.text("123456789");
  private static final Bytes LONG = Content.random(2000, 1);

  @BeforeEach
  void disableExtension() {
    host.protocol = BinProtocol.PLAIN;
  }

  private void receiveUntilLinkFails(Bytes content, String header, int at) {
    receive();
    link.says(header);
    content.take(at).split(256).forEach(link::says);
    link.ends(LinkEvent.Cause.FAILED);
    receiveOnNewLink();
  }

  @Test
  void theReplyGivesTheFragmentsSizeAndCrc() {
    receiveUntilLinkFails(NINE, header(NINE, "nine.bin"), 4);
    link.says(header(NINE, "nine.bin"), "56789");
    assertThat(link.take()).containsExactly("#OK#nine.bin#$4#4993\r", "BIN-RX OK #48879\r");
    assertThat(host.files()).isEqualTo(Map.of("nine.bin", NINE));
    assertThat(host.fragments()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#BIN#9#|48879#$1CBFAE74#nine.bin\r",
        "#BIN#9#|48879#$482324084?#nine.bin\r",
        "#BIN#9#|48879#$1CBFAE74?#other.bin\r",
        "#BIN#9#|48878#$1CBFAE74?#nine.bin\r",
        "#BIN#10#|48879#$1CBFAE74?#nine.bin\r"
      })
  void anyOtherSenderOrFileGetsTheBareReply(String header) {
    receiveUntilLinkFails(NINE, header(NINE, "nine.bin"), 4);
    link.says(header);
    assertThat(link.take()).containsExactly("#OK#\r");
  }

  @ParameterizedTest(name = "held {0}, frames of {1}")
  @CsvSource({"1000, 0", "1995, 0", "1000, 256", "1000, 5", "1970, 256", "1995, 256", "1999, 3"})
  void aRejectedFragmentIsReplacedAndTheFileTakenWhole(int held, int reframedTo) {
    receiveUntilLinkFails(LONG, header(LONG, "long"), held);
    link.says(header(LONG, "long"));
    List<String> rejection =
        List.of("\r#ABORT#\r", "#ABORT#\r", header(LONG, "long").replace("?", ""));
    if (reframedTo == 0) {
      rejection.forEach(link::says);
    } else {
      Content.text(String.join("", rejection)).split(reframedTo).forEach(link::says);
    }
    assertThat(link.take()).last().isEqualTo("#OK#\r");
    LONG.split(256).forEach(link::says);
    link.ends(LinkEvent.Cause.CLOSED);
    assertThat(host.files()).isEqualTo(Map.of("long", LONG));
    assertThat(host.result.succeeded()).isTrue();
  }

  @Test
  void aSenderThatIgnoresTheResumeReplyIsNotAskedAgain() {
    receiveUntilLinkFails(LONG, header(LONG, "long"), 1000);
    link.says(header(LONG, "long"));
    waitSeconds(301);
    assertThat(host.lastAttempt().detail()).contains("ignored");
    assertThat(host.fragments()).containsExactly(LONG.take(1000));
    receiveOnNewLink();
    link.says(header(LONG, "long"));
    LONG.split(256).forEach(link::says);
    assertThat(link.take()).first().isEqualTo("#OK#\r");
    assertThat(host.files()).isEqualTo(Map.of("long", LONG));
  }

  @Test
  void aResumeReplyThatNeverGotThroughDoesNotCostTheFragment() {
    receiveUntilLinkFails(LONG, header(LONG, "long"), 1000);
    link.acknowledges = false;
    link.says(header(LONG, "long"));
    waitSeconds(301);
    receiveOnNewLink();
    link.says(header(LONG, "long"));
    assertThat(link.take().get(0)).startsWith("#OK#long#$1000#");
  }

  @Test
  void aSenderThatStartsOverUnannouncedIsTakenFromItsFirstByte() {
    for (int held : List.of(250, 1000, LONG.size() - 250)) {
      host = new TestHost(clock);
      link = new FakeLink(clock);
      receiveUntilLinkFails(LONG, header(LONG, "long"), held);
      link.says(header(LONG, "long"));
      LONG.split(250).forEach(link::says);
      assertThat(host.lastAttempt().outcome()).isEqualTo(Outcome.VERIFIED);
      assertThat(host.files()).isEqualTo(Map.of("long", LONG));
      assertThat(host.notices()).contains("did not resume");
      assertThat(host.textShown()).isEmpty();
    }
  }

  @Test
  void aSenderThatStartsOverAndBreaksOffIsNeverSpliced() {
    receiveUntilLinkFails(LONG, header(LONG, "long"), 1000);
    link.says(header(LONG, "long"));
    LONG.take(500).split(250).forEach(link::says);
    link.ends(LinkEvent.Cause.FAILED);
    assertThat(host.fragments()).containsExactly(LONG.take(1000));
  }

  @Test
  void nodeTextLeftByAKilledReceiverIsCutBeforeResuming() throws IOException {
    IncomingFile left =
        host.open(
            "N0CALL-2",
            new Offer("long", 2000, OptionalInt.of(Crc16.BIN.of(LONG)), Optional.empty()));
    left.write(0, LONG.take(500).concat(Content.text("\r*** reconnected to N0NODE\r")));
    left.keep();
    receive();
    link.says(header(LONG, "long"));
    assertThat(link.take()).containsExactly("#OK#long#$500#" + Crc16.BIN.of(LONG.take(500)) + "\r");
  }
}
