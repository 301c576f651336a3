package org.hostbin.photo;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.util.Optional;

/**
 * Turns a decoded PNG into grey or sRGB on white. It reads the samples themselves, because {@code
 * getRGB} takes grey for linear light and would make it too bright.
 */
final class PngRows implements PixelRows {
  private final BufferedImage image;
  private final Optional<ColourProfile> profile;
  private final int[] samples;

  PngRows(BufferedImage image, StoredPhoto photo) {
    this.image = image;
    profile = ColourProfile.of(photo.colourProfile(), channels(), image.getWidth());
    samples = new int[image.getWidth() * image.getRaster().getNumBands()];
  }

  @Override
  public Dimensions size() {
    return new Dimensions(image.getWidth(), image.getHeight());
  }

  @Override
  public int channels() {
    return image.getColorModel().getNumColorComponents();
  }

  @Override
  public void readRow(int y, byte[] into) {
    image.getRaster().getPixels(0, y, image.getWidth(), 1, samples);
    if (image.getColorModel() instanceof IndexColorModel palette) {
      lookUp(palette, into);
    } else {
      scale(into);
    }
    profile.ifPresent(colours -> colours.toSrgb(into, into));
  }

  private void lookUp(IndexColorModel palette, byte[] into) {
    for (int x = 0; x < samples.length; x++) {
      int argb = palette.getRGB(samples[x]);
      for (int channel = 0; channel < 3; channel++) {
        into[3 * x + channel] = onWhite((argb >> (16 - 8 * channel)) & 0xff, (argb >>> 24) / 255f);
      }
    }
  }

  private void scale(byte[] into) {
    int channels = channels();
    int bands = image.getRaster().getNumBands();
    float max = (1 << image.getSampleModel().getSampleSize(0)) - 1;
    for (int x = 0; x < image.getWidth(); x++) {
      float opacity = bands > channels ? samples[x * bands + channels] / max : 1;
      for (int channel = 0; channel < channels; channel++) {
        into[x * channels + channel] = onWhite(samples[x * bands + channel] * 255 / max, opacity);
      }
    }
  }

  private static byte onWhite(float value, float opacity) {
    return Picture.toSample(value * opacity + 255 * (1 - opacity));
  }
}
