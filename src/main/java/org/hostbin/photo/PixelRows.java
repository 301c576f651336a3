package org.hostbin.photo;

/** A picture that is read row by row, in grey or sRGB, with one byte for each channel. */
interface PixelRows {
  Dimensions size();

  /** 1 for grey, 3 for red, green and blue. */
  int channels();

  void readRow(int y, byte[] into);
}
