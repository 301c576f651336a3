package org.hostbin.base;

import java.io.IOException;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** Three checksums with the polynomial 0x1021 that are easily mistaken for one another. */
public enum Crc16 {
  /**
   * The #BIN# table routine, which shifts no zero bytes in at the end. "123456789" gives 0xBEEF.
   */
  BIN("#BIN#", 0),
  /** "123456789" gives 0x31C3. */
  XMODEM("XMODEM", 0),
  /** "123456789" gives 0x29B1. */
  CCITT_FALSE("CCITT-FALSE", 0xffff);

  private static final int POLYNOMIAL = 0x1021;
  private static final int[] TABLE = IntStream.range(0, 256).map(Crc16::tableEntry).toArray();

  private final String label;
  private final int initial;

  Crc16(String label, int initial) {
    this.label = label;
    this.initial = initial;
  }

  private static int tableEntry(int index) {
    int crc = index << 8;
    for (int bit = 0; bit < 8; bit++) {
      crc = crc << 1 ^ ((crc & 0x8000) != 0 ? POLYNOMIAL : 0);
    }
    return crc & 0xffff;
  }

  public String label() {
    return label;
  }

  public int initial() {
    return initial;
  }

  public int of(Bytes bytes) {
    return update(initial, bytes);
  }

  /** The checksum of the first {@code length} bytes. */
  public int of(FileBytes file, long length) throws IOException {
    int[] crc = {initial};
    file.scan(0, length, piece -> crc[0] = update(crc[0], piece));
    return crc[0];
  }

  /** Continues {@code crc} over more bytes. */
  public int update(int crc, Bytes bytes) {
    int sum = crc;
    for (int i = 0; i < bytes.size(); i++) {
      int b = bytes.at(i);
      sum = (this == BIN ? TABLE[sum >> 8] ^ b : TABLE[sum >> 8 ^ b]) ^ (sum << 8 & 0xffff);
    }
    return sum;
  }
}
