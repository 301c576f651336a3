package org.hostbin.photo;

import java.awt.color.CMMException;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.Optional;
import org.hostbin.data.Bytes;

/**
 * Converts rows from a picture's ICC profile to sRGB. Phones use Display P3, which looks dull once
 * the profile is gone, and sending the profile would cost airtime.
 */
final class ColourProfile {
  private final ColorConvertOp conversion;
  private final WritableRaster from;
  private final WritableRaster to;

  private ColourProfile(ICC_Profile profile, int channels, int width) {
    ICC_Profile[] chain = {profile, ICC_Profile.getInstance(ColorSpace.CS_sRGB)};
    conversion = new ColorConvertOp(chain, null);
    from = Raster.createInterleavedRaster(DataBuffer.TYPE_BYTE, width, 1, channels, null);
    to = Raster.createInterleavedRaster(DataBuffer.TYPE_BYTE, width, 1, 3, null);
    // A faulty profile shows only at its first use.
    conversion.filter(from, to);
  }

  /**
   * Empty if there is no usable profile for RGB (3 channels) or CMYK (4). Viewers ignore it too.
   */
  static Optional<ColourProfile> of(Bytes icc, int channels, int width) {
    if (icc.isEmpty() || channels == 1) {
      return Optional.empty();
    }
    try {
      ICC_Profile profile = ICC_Profile.getInstance(icc.toArray());
      int expected = channels == 3 ? ColorSpace.TYPE_RGB : ColorSpace.TYPE_CMYK;
      return profile.getColorSpaceType() == expected
          ? Optional.of(new ColourProfile(profile, channels, width))
          : Optional.empty();
    } catch (IllegalArgumentException | IndexOutOfBoundsException | CMMException faulty) {
      return Optional.empty();
    }
  }

  /** The two arrays may be the same. */
  void toSrgb(byte[] row, byte[] into) {
    from.setDataElements(0, 0, from.getWidth(), 1, row);
    conversion.filter(from, to);
    to.getDataElements(0, 0, to.getWidth(), 1, into);
  }
}
