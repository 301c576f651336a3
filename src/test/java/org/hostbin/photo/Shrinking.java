package org.hostbin.photo;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Pictures;

/** Shrinks for a test, and checks what must hold for every result. */
final class Shrinking {
  static final int AMPLE = 1 << 20;

  private Shrinking() {}

  static ShrunkPhoto shrink(Bytes file, long maxBytes) throws IOException {
    ShrunkPhoto photo = PhotoShrinker.shrink(Content.file("photo", file), maxBytes).orElseThrow();
    assertThat(photo.file().size()).isLessThanOrEqualTo(maxBytes);
    assertThat(photo.file().readAll().latin1()).doesNotContain(Pictures.SECRET, "Exif");
    StoredPhoto stored = JpegParser.parse(photo.file());
    assertThat(stored.isPlainBaseline()).isTrue();
    assertThat(stored.size()).isEqualTo(photo.size());
    return photo;
  }

  static BufferedImage pixels(Bytes file) throws IOException {
    return Pictures.decode(shrink(file, AMPLE).file().readAll());
  }

  /** The colours of the four quarters, row by row. */
  static void assertQuarters(BufferedImage image, int... colours) {
    for (int i = 0; i < 4; i++) {
      int x = image.getWidth() * (1 + i % 2 * 2) / 4;
      int y = image.getHeight() * (1 + i / 2 * 2) / 4;
      int[] samples = image.getRaster().getPixel(x, y, (int[]) null);
      for (int channel = 0; channel < 3; channel++) {
        int expected = colours[i % colours.length] >> (16 - 8 * channel) & 0xff;
        assertThat(samples[channel % samples.length])
            .as("quarter %s, channel %s", i, channel)
            .isBetween(expected - 8, expected + 8);
      }
    }
  }
}
