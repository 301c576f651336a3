package org.hostbin.photo;

import org.hostbin.data.Bytes;

/** What must be done to the stored pixels to make them upright: EXIF's values 1 to 8, in order. */
public enum Orientation {
  UPRIGHT(false, false, false),
  MIRROR(false, true, false),
  HALF_TURN(false, true, true),
  FLIP(false, false, true),
  TRANSPOSE(true, false, false),
  TURN_RIGHT(true, true, false),
  TRANSVERSE(true, true, true),
  TURN_LEFT(true, false, true);

  private static final Bytes LITTLE_ENDIAN = Bytes.ofLatin1("II*\0");
  private static final Bytes BIG_ENDIAN = Bytes.ofLatin1("MM\0*");
  private static final int TIFF_HEADER_BYTES = 8;
  private static final int ENTRY_BYTES = 12;
  private static final int TAG = 0x0112;
  private static final int TYPE_LONG = 4;

  /** JPEG puts this before the TIFF structure. PNG should not, but some programs do. */
  static final Bytes EXIF_PREFIX = Bytes.ofLatin1("Exif\0\0");

  // The axes are swapped first, and then reversed.
  private final boolean swapsAxes;
  private final boolean reversesX;
  private final boolean reversesY;

  Orientation(boolean swapsAxes, boolean reversesX, boolean reversesY) {
    this.swapsAxes = swapsAxes;
    this.reversesX = reversesX;
    this.reversesY = reversesY;
  }

  /** Reads the tag from EXIF data. Without a readable one, viewers show the picture as stored. */
  public static Orientation ofExif(Bytes exif) {
    Bytes tiff = exif.startsWith(EXIF_PREFIX) ? exif.drop(EXIF_PREFIX.size()) : exif;
    if (tiff.size() < TIFF_HEADER_BYTES
        || !(tiff.startsWith(LITTLE_ENDIAN) || tiff.startsWith(BIG_ENDIAN))) {
      return UPRIGHT;
    }
    long directory = number(tiff, 4, 4);
    long entries = directory + 2 <= tiff.size() ? number(tiff, directory, 2) : 0;
    long end = Math.min(tiff.size(), directory + 2 + entries * ENTRY_BYTES);
    for (long entry = directory + 2; entry + ENTRY_BYTES <= end; entry += ENTRY_BYTES) {
      if (number(tiff, entry, 2) == TAG) {
        long value = number(tiff, entry + 8, number(tiff, entry + 2, 2) == TYPE_LONG ? 4 : 2);
        return value >= 1 && value <= values().length ? values()[(int) value - 1] : UPRIGHT;
      }
    }
    return UPRIGHT;
  }

  private static long number(Bytes tiff, long offset, int size) {
    return tiff.startsWith(BIG_ENDIAN)
        ? tiff.bigEndian((int) offset, size)
        : tiff.littleEndian((int) offset, size);
  }

  Dimensions upright(Dimensions stored) {
    return swapsAxes
        ? new Dimensions(/* width= */ stored.height(), /* height= */ stored.width())
        : stored;
  }

  /** Where the stored pixel belongs in the upright picture, counted row by row. */
  int indexOf(int x, int y, Dimensions upright) {
    int column = swapsAxes ? y : x;
    int row = swapsAxes ? x : y;
    return (reversesY ? upright.height() - 1 - row : row) * upright.width()
        + (reversesX ? upright.width() - 1 - column : column);
  }
}
