package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.testing.Bench;
import org.hostbin.testing.Content;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;

/** Offers that cannot be taken, or are none. */
class BadOffersTest extends Bench {
  @Test
  void aFailedFileIsNotForgottenForAnotherOfItsName() {
    receive();
    link.says("#BIN#2#|1#$0#a\r", "xy", "#BIN#3#|0#$0#a\r", "xyz");
    link.ends(LinkEvent.Cause.CLOSED);
    assertThat(desk.result.files())
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.DAMAGED, Outcome.UNVERIFIED);
  }

  @Test
  void anOfferInAnotherProtocolNamesTheFlag() {
    receive();
    link.says("\5\1");
    assertThat(desk.notices()).contains("--protocol yapp");
  }

  @Test
  void aBareHeaderInTheMiddleOfBinaryDataIsNoOffer() {
    receive();
    link.says("\3\20junk\r#BIN#1\rx", "more\r#BIN#1\ry");
    assertThat(desk.files()).isEmpty();
    link.says("#BIN#1\r", "z");
    assertThat(desk.files().values()).containsExactly(Content.text("z"));
  }

  @Test
  void norIsOneInTheRestOfAFileThatFailed() {
    receive();
    link.says("#BIN#2#|1#$0#a\r", "xy and its end\r#BIN#1\rz");
    assertThat(desk.outcomes()).containsExactly(Outcome.DAMAGED, Outcome.REFUSED);
  }

  @Test
  void aHundredFailedFilesEndTheLink() {
    receive();
    for (int number = 0; number < 5000; number++) {
      link.says("#BIN#99999999999999#|1#$1CBFAE74?#file" + number + "\r");
    }
    assertThat(desk.result.files()).hasSize(100);
  }

  @Test
  void aFrameFullOfEmptySessionsNeedsNoDeepStackAndUntakenAnswersEndTheLink() {
    desk.protocol = new YappProtocol();
    link.acknowledges = false;
    receive();
    link.says("\5\1\4\1".repeat(10_000));
    assertThat(link.take()).hasSize(20_000);

    for (int frames = 0; frames < 2000 && !link.ended; frames++) {
      link.says("\5\1\4\1".repeat(64));
    }
    assertThat(desk.notices()).contains("takes none of our answers");
  }
}
