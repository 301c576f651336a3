package org.hostbin.tnc.ax25;

import org.hostbin.base.Fcs;
import org.hostbin.data.Bytes;

/** Counts the bits that a frame takes on the air. */
public final class Hdlc {
  public static final int FLAG_BITS = 8;

  private Hdlc() {}

  /** The frame, its FCS, a stuffed zero after every five ones, and the closing flag. */
  public static int bitsOnAir(Bytes frame) {
    Bytes withFcs = Fcs.append(frame);
    int stuffed = 0;
    int ones = 0;
    for (int bit = 0; bit < withFcs.size() * 8; bit++) {
      ones = (withFcs.at(bit / 8) >> (bit % 8) & 1) == 1 ? ones + 1 : 0;
      if (ones == 5) {
        stuffed++;
        ones = 0;
      }
    }
    return withFcs.size() * 8 + stuffed + FLAG_BITS;
  }
}
