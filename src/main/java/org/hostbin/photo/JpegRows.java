package org.hostbin.photo;

import java.awt.image.Raster;
import java.util.Optional;
import org.hostbin.photo.StoredPhoto.Coding;

/** Turns a JPEG's raw channels into grey or sRGB. Not every Java 17 can do so for CMYK. */
final class JpegRows implements PixelRows {
  private final Raster raster;
  private final Coding coding;
  private final Optional<ColourProfile> profile;
  private final byte[] row;

  JpegRows(Raster raster, StoredPhoto photo) {
    this.raster = raster;
    coding = photo.coding();
    profile = ColourProfile.of(photo.colourProfile(), raster.getNumBands(), raster.getWidth());
    row = new byte[raster.getWidth() * raster.getNumBands()];
  }

  @Override
  public Dimensions size() {
    return new Dimensions(raster.getWidth(), raster.getHeight());
  }

  @Override
  public int channels() {
    return coding == Coding.GREY ? 1 : 3;
  }

  @Override
  public void readRow(int y, byte[] into) {
    raster.getDataElements(0, y, raster.getWidth(), 1, row);
    if (coding == Coding.YCBCR || coding == Coding.ADOBE_YCCK) {
      undoYcbcr();
    }
    if (coding == Coding.ADOBE_CMYK) {
      invert(0, 1);
    } else if (coding == Coding.ADOBE_YCCK) {
      // The other three were inverted twice: by Adobe's convention, and on the way to YCbCr.
      invert(3, 4);
    }
    if (profile.isPresent()) {
      profile.get().toSrgb(row, into);
    } else if (raster.getNumBands() == 4) {
      inkToRgb(into);
    } else {
      System.arraycopy(row, 0, into, 0, row.length);
    }
  }

  /** The coefficients are those of JFIF. */
  private void undoYcbcr() {
    int step = raster.getNumBands();
    for (int at = 0; at < row.length; at += step) {
      int luma = row[at] & 0xff;
      int blue = (row[at + 1] & 0xff) - 128;
      int red = (row[at + 2] & 0xff) - 128;
      row[at] = Picture.toSample(luma + 1.402f * red);
      row[at + 1] = Picture.toSample(luma - 0.344136f * blue - 0.714136f * red);
      row[at + 2] = Picture.toSample(luma + 1.772f * blue);
    }
  }

  private void invert(int first, int step) {
    for (int at = first; at < row.length; at += step) {
      row[at] = (byte) ~row[at];
    }
  }

  private void inkToRgb(byte[] into) {
    for (int x = 0; x < raster.getWidth(); x++) {
      int paper = ~row[4 * x + 3] & 0xff;
      for (int channel = 0; channel < 3; channel++) {
        into[3 * x + channel] = (byte) ((~row[4 * x + channel] & 0xff) * paper / 255);
      }
    }
  }
}
