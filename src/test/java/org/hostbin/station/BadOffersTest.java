package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Offers that cannot be taken, or are none. */
class BadOffersTest extends ScriptedPeer {
  @Test
  void aFailedFileIsNotForgottenForAnotherOfItsName() {
    receive();
    link.says("#BIN#2#|1#$0#a\r", "xy", "#BIN#3#|0#$0#a\r", "xyz");
    link.ends(LinkEvent.Cause.CLOSED);
    assertThat(host.result.files())
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.DAMAGED, Outcome.UNVERIFIED);
  }

  @Test
  void aBareHeaderInTheMiddleOfBinaryDataIsNoOffer() {
    receive();
    link.says("\3\20junk\r#BIN#1\rx", "more\r#BIN#1\ry");
    assertThat(host.files()).isEmpty();
    link.says("#BIN#1\r", "z");
    assertThat(host.files().values()).containsExactly(Content.text("z"));
  }

  @Test
  void norIsOneInTheRestOfAFileThatFailed() {
    receive();
    link.says("#BIN#2#|1#$0#a\r", "xy and its end\r#BIN#1\rz");
    assertThat(host.outcomes()).containsExactly(Outcome.DAMAGED, Outcome.REFUSED);
  }

  @Test
  void aHundredFailedFilesEndTheLink() {
    receive();
    for (int number = 0; number < 5000; number++) {
      link.says("#BIN#99999999999999#|1#$1CBFAE74?#file" + number + "\r");
    }
    assertThat(host.result.files()).hasSize(100);
  }

  @Test
  void aFrameFullOfEmptySessionsNeedsNoDeepStackAndUntakenAnswersEndTheLink() {
    host.protocol = new YappProtocol();
    link.acknowledges = false;
    receive();
    link.says("\5\1\4\1".repeat(10_000));
    assertThat(link.take()).hasSize(20_000);

    for (int frames = 0; frames < 2000 && !link.ended; frames++) {
      link.says("\5\1\4\1".repeat(64));
    }
    assertThat(host.notices()).contains("takes none of our answers");
  }

  @ParameterizedTest(name = "opening {index}")
  @ValueSource(strings = {"#BIN#60000#|5#$0#a\r", "\5\1\1\10a\00060000\0"})
  void aDiskThatFillsUpEndsTheLink(String opening) throws IOException {
    host = new TestHost(clock, 100_000);
    receive();
    Splitter.onPattern("(?<=\5\1)").split(opening).forEach(link::says);
    Files.write(host.folder.resolve("other"), new byte[90_000]);
    for (int blocks = 0; blocks < 100; blocks++) {
      link.says("\2\372" + "z".repeat(250));
    }
    assertThat(host.result.files())
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.FILE_ERROR);
  }
}
