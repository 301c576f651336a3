package org.hostbin.photo;

import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * What a JPEG or PNG file holds, as far as that is known without decoding it.
 *
 * @param size as stored, before any turn
 * @param bytesPerPixel the memory that one decoded pixel may take
 * @param colourProfile its ICC profile; empty if it has none
 * @param bare the file without any metadata. The decoder sees only this, so that a fault in the
 *     metadata cannot cost the picture
 * @param isPlainBaseline whether {@code bare} is a JPEG that every viewer shows
 */
public record StoredPhoto(
    Coding coding,
    Dimensions size,
    int bytesPerPixel,
    Orientation orientation,
    Bytes colourProfile,
    FileBytes bare,
    boolean isPlainBaseline) {

  /** Profiles for printing presses reach a few megabytes. A larger one is ignored. */
  static final int MAX_PROFILE_BYTES = 4 << 20;

  /** The format, and for JPEG what its channels mean. Adobe stores amounts of ink inverted. */
  public enum Coding {
    PNG,
    GREY,
    YCBCR,
    RGB,
    CMYK,
    ADOBE_CMYK,
    ADOBE_YCCK
  }

  Dimensions uprightSize() {
    return orientation.upright(size);
  }
}
