package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.junit.jupiter.api.Test;

class XidTest {
  /** The command that Dire Wolf 1.6 sends with its default settings. */
  static final Bytes DIRE_WOLF =
      Bytes.ofHex(
          "82 80 00 17 02 02 21 00 03 03 86 a8 22 06 02 08 00 08 01 20 09 02 0b b8 0a 01 0a");

  @Test
  void readsDireWolfsCommand() {
    assertThat(Xid.decode(DIRE_WOLF))
        .isEqualTo(
            new Xid(
                Optional.of(new Xid.Functions(Xid.Reject.MULTIPLE, true)),
                OptionalInt.of(256),
                OptionalInt.of(32),
                Bytes.EMPTY));
  }

  @Test
  void aCommandOffersEveryRejectAndAResponseNamesOne() {
    Negotiation negotiation = new Negotiation(true);

    assertThat(negotiation.command(1024).encode(true).hex())
        .isEqualTo("82 80 00 0c 03 03 86 a8 22 08 01 3f 48 02 01 80");
    assertThat(negotiation.respond(Xid.decode(DIRE_WOLF), 1024).encode(false).hex())
        .isEqualTo("82 80 00 0c 03 03 80 a8 22 06 02 08 00 08 01 20");
  }

  @Test
  void aStationThatEchoesOurCommandIsNotTakenForAHostbin() {
    Negotiation negotiation = new Negotiation(true);
    negotiation.accept(negotiation.command(1024));

    assertThat(negotiation.peerIsHostbin()).isFalse();
    assertThat(negotiation.frameBytes()).isEqualTo(256);
  }

  @Test
  void aCutOffFieldGivesTheParametersThatAreWhole() {
    for (int size = 0; size < DIRE_WOLF.size(); size++) {
      assertThat(Xid.decode(DIRE_WOLF.take(size)).window().isPresent()).isEqualTo(size >= 20);
    }
  }
}
