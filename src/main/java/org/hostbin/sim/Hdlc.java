package org.hostbin.sim;

import org.hostbin.bytes.Bytes;

/** Counts the bits that a frame takes on the air. */
final class Hdlc {
  static final int FLAG_BITS = 8;

  private Hdlc() {}

  /** The frame, its FCS, a stuffed zero after every five ones, and the closing flag. */
  static int bitsOnAir(Bytes frame) {
    int fcs = fcs(frame);
    Bytes checked = frame.concat(Bytes.of(fcs, fcs >> 8));
    int stuffed = 0;
    int ones = 0;
    for (int bit = 0; bit < checked.size() * 8; bit++) {
      ones = (checked.at(bit / 8) >> (bit % 8) & 1) == 1 ? ones + 1 : 0;
      if (ones == 5) {
        stuffed++;
        ones = 0;
      }
    }
    return checked.size() * 8 + stuffed + FLAG_BITS;
  }

  /** CRC-16/X-25. */
  static int fcs(Bytes frame) {
    int crc = 0xffff;
    for (int i = 0; i < frame.size(); i++) {
      crc ^= frame.at(i);
      for (int bit = 0; bit < 8; bit++) {
        crc = crc >> 1 ^ ((crc & 1) == 1 ? 0x8408 : 0);
      }
    }
    return crc ^ 0xffff;
  }
}
