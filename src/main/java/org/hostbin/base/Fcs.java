package org.hostbin.base;

import java.util.stream.IntStream;
import org.hostbin.data.Bytes;

/** The checksum of HDLC, CRC-16/X-25. AX.25 and SCS's CRC host mode both end a frame with it. */
public final class Fcs {
  public static final int BYTES = 2;

  private static final int REFLECTED_POLYNOMIAL = 0x8408;
  private static final int[] TABLE = IntStream.range(0, 256).map(Fcs::tableEntry).toArray();

  private Fcs() {}

  private static int tableEntry(int index) {
    int crc = index;
    for (int bit = 0; bit < 8; bit++) {
      crc = crc >> 1 ^ ((crc & 1) == 1 ? REFLECTED_POLYNOMIAL : 0);
    }
    return crc;
  }

  /** The frame followed by its checksum, low byte first. */
  public static Bytes append(Bytes frame) {
    int crc = 0xffff;
    for (int i = 0; i < frame.size(); i++) {
      crc = crc >> 8 ^ TABLE[(crc ^ frame.at(i)) & 0xff];
    }
    return frame.concat(Bytes.of(~crc, ~crc >> 8));
  }
}
