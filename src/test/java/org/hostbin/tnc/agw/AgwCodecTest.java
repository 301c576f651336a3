package org.hostbin.tnc.agw;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgwCodecTest {
  private static final AgwFrame FRAME =
      new AgwFrame(1, 'D', 0xf0, "N0CALL-1", "N0CALL-15", Bytes.of(0, 0xff, 13));
  private static final Bytes WIRE =
      Bytes.ofLatin1("\1\0\0\0D\0\360\0N0CALL-1\0\0N0CALL-15\0\3\0\0\0\0\0\0\0\0\377\r");

  @ParameterizedTest
  @ValueSource(ints = {1, 35, 37, 1000})
  void framesAreFoundHoweverTheStreamIsCut(int pieceBytes) {
    assertThat(FRAME.encode()).isEqualTo(WIRE);
    AgwDecoder decoder = new AgwDecoder();
    List<AgwFrame> frames = new ArrayList<>();
    for (Bytes piece : WIRE.concat(WIRE).concat(WIRE.take(38)).split(pieceBytes)) {
      frames.addAll(decoder.accept(piece));
    }
    assertThat(frames).isEqualTo(List.of(FRAME, FRAME));
    assertThat(decoder.isBroken()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"01 10 00 00", "00 00 00 80", "ff ff ff ff"})
  void lengthOverTheLimitEndsTheStream(String length) {
    AgwDecoder decoder = new AgwDecoder();
    Bytes bad = WIRE.take(28).concat(Bytes.ofHex(length)).concat(WIRE.drop(32));
    assertThat(decoder.accept(WIRE.concat(bad))).isEqualTo(List.of(FRAME));
    assertThat(decoder.isBroken()).isTrue();
    assertThat(decoder.accept(WIRE)).isEmpty();
  }

  @Test
  void probeReadsVersionAndRadioPorts() {
    AgwProbe probe = new AgwProbe();
    assertThat(probe.accept(AgwFrame.of('R', Bytes.ofHex("d5 07 00 00 7f 00 00 00")).encode()))
        .isEmpty();
    assertThat(
            probe.accept(
                AgwFrame.of(
                        'G', Bytes.ofLatin1("2;Port1 left;Port2 right;Port3 INVALID CHANNEL;\0x;"))
                    .encode()))
        .contains(new AgwProbe.Server("2005.127", List.of("Port1 left", "Port2 right")));
  }

  @Test
  void probeIsNotFooledByAnEchoOrAGreeting() {
    AgwProbe probe = new AgwProbe();
    assertThat(probe.accept(AgwProbe.REQUEST)).isEmpty();
    assertThat(probe.accept(Bytes.ofLatin1("Welcome to the N0CALL telnet server\r\nCallsign: ")))
        .isEmpty();
    assertThat(probe.hasVersion()).isFalse();
  }

  @Test
  void probeRequestMakesNoOtherTncTransmit() {
    assertThat(new AgwDecoder().accept(AgwProbe.REQUEST).stream().map(AgwFrame::kind).toList())
        .isEqualTo(List.of('R', 'G'));
    assertThat(AgwProbe.REQUEST.latin1().matches("(?s).*[\r\300].*")).isFalse();
    assertThat(AgwProbe.REQUEST.at(0) & 0x0f).as("no KISS command").isBetween(7, 11);
    for (Bytes request : AgwProbe.REQUEST.split(36)) {
      assertThat(request.at(1)).as("a command in host mode, and not text").isEqualTo(1);
      assertThat(3 + request.at(2) + 1).isEqualTo(request.size());
    }
  }
}
