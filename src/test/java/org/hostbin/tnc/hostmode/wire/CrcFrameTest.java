package org.hostbin.tnc.hostmode.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hostbin.base.Fcs;
import org.hostbin.data.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrcFrameTest {
  private static List<CrcDecoder.Result> decode(CrcDecoder decoder, Bytes wire) {
    return IntStream.range(0, wire.size())
        .mapToObj(i -> decoder.accept(wire.at(i)))
        .flatMap(Optional::stream)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    // The first is the example in SCS's manual.
    "04 01 01 47 47, false, aa aa 04 01 01 47 47 d5 99",
    "ff 01 00 47, false, aa aa ff 01 00 47 6b 55",
    "ff 01 00 47, true, aa aa ff 81 00 47 87 59",
    "01 00 01 aa 41, false, aa aa 01 00 01 aa 00 41 ed 9f"
  })
  void knownFrames(String plain, boolean sequence, String wire) {
    CrcFrame frame = new CrcFrame(Bytes.ofHex(plain), sequence, false);
    assertThat(frame.encode().hex()).isEqualTo(wire);
    assertThat(decode(CrcDecoder.ofRequests(), Bytes.ofHex(wire)))
        .containsExactly(new CrcDecoder.Valid(frame));
  }

  @Test
  void theHeaderByteIsStuffedInTheChecksumToo() {
    List<CrcFrame> frames =
        IntStream.range(0, 4096)
            .mapToObj(n -> CrcFrame.of(new Reply(1, Reply.Code.DATA, Bytes.of(n >> 8, n))))
            .filter(frame -> Fcs.append(frame.plain()).endsWith(Bytes.of(0xaa)))
            .toList();
    assertThat(frames).isNotEmpty();
    for (CrcFrame frame : frames) {
      assertThat(frame.encode().hex()).endsWith("aa 00");
      assertThat(decode(CrcDecoder.ofReplies(), frame.encode()))
          .containsExactly(new CrcDecoder.Valid(frame));
    }
  }

  @Test
  void theRequestForARepeatIsUnderstoodAndAHeaderAlwaysStartsAfresh() {
    CrcFrame done = CrcFrame.of(Reply.done(3));
    Bytes wire =
        CrcFrame.REPEAT_REQUEST.concat(Bytes.ofHex("41 aa aa 01 07 ff 00")).concat(done.encode());
    assertThat(decode(CrcDecoder.ofReplies(), wire))
        .containsExactly(new CrcDecoder.Damaged(), new CrcDecoder.Valid(done));
  }
}
