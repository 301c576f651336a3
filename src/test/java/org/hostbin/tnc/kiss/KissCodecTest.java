package org.hostbin.tnc.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;

class KissCodecTest {
  @Test
  void escapesAsTheSpecificationSays() {
    assertThat(new KissFrame(1, 0, Bytes.of(0x41, 0xc0, 0xdb, 0xdc, 0xdd)).encode().hex())
        .isEqualTo("c0 10 41 db dc db dd dc dd c0");
    assertThat(new KissFrame(12, 0, Bytes.of(1)).encode().hex()).isEqualTo("c0 db dc 01 c0");
  }

  @Test
  void everyByteValueSurvivesAnyCutting() {
    KissFrame frame = new KissFrame(12, 0, Content.counting(256));
    for (int size : List.of(1, 2, 7, 1000)) {
      KissDecoder decoder = new KissDecoder();
      assertThat(frame.encode().concat(frame.encode()).split(size))
          .flatMap(decoder::accept)
          .containsExactly(frame, frame);
    }
  }

  @Test
  void aBannerABadEscapeAndAnEndlessFrameAreDropped() {
    Bytes stream =
        Content.text("cmd:\r\n\300\0a\333b\300\300\0c\333\300")
            .concat(Content.text("\0".repeat(100_000) + "\300\0good\300"));
    assertThat(new KissDecoder().accept(stream))
        .containsExactly(new KissFrame(0, 0, Content.text("good")));
  }
}
