package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;

class FrameTest {
  @Test
  void readsAndWritesFramesThatTheFirmwareTransmitted() {
    Bytes sabm = Bytes.ofHex("9c 60 86 82 98 98 e4 9c 60 86 82 98 98 63 3f");
    Bytes ui = Bytes.ofHex("86 a2 40 40 40 40 e0 9c 60 86 82 98 98 63 03 f0 68 69");
    Callsign from = Callsign.parse("N0CALL-1");
    Frame call =
        Frame.command(
            from,
            Route.parse("N0CALL-2"),
            ControlField.unnumbered(FrameType.SABM, true),
            Bytes.EMPTY);
    Frame beacon =
        Frame.command(
            from,
            Route.parse("CQ"),
            ControlField.unnumbered(FrameType.UI, false),
            Content.text("hi"));
    assertThat(List.of(call.encode(), beacon.encode())).containsExactly(sabm, ui);
    assertThat(Frame.decode(sabm)).contains(call);
    assertThat(Frame.decode(ui)).contains(beacon);
  }

  @Test
  void aDigipeaterSetsOnlyItsOwnBit() {
    Frame frame =
        Frame.response(
                Callsign.parse("A"),
                Route.parse("B C D"),
                ControlField.supervisory(FrameType.REJ, 5, true),
                Bytes.EMPTY)
            .repeatedOnce();
    Bytes wire = frame.encode();
    assertThat(List.of(wire.at(6), wire.at(13), wire.at(20), wire.at(27), wire.at(28)))
        .containsExactly(0x60, 0xe0, 0xe0, 0x61, 0xb9);
    assertThat(Frame.decode(wire).flatMap(Frame::nextDigipeater)).contains(Callsign.parse("D"));
  }

  @Test
  void aCutOffFrameIsNoFrame() {
    Bytes wire =
        Frame.command(
                Callsign.parse("A"),
                Route.parse("B C"),
                ControlField.information(0, 0),
                Bytes.EMPTY)
            .encode();
    for (int size = 0; size < wire.size(); size++) {
      assertThat(Frame.decode(wire.take(size))).isEmpty();
    }
  }
}
