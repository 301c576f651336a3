package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;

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
}
