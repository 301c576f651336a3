package org.hostbin.protocol.model.independent;

/** Section 3: the arithmetic decoder of one segment. */
final class ArithmeticDecoder implements BitSource {
  private static final long MASK = 0xFFFFFFFFL;

  private final byte[] packed;
  private int position;
  private long low;
  private long high = MASK;
  private long x;

  ArithmeticDecoder(byte[] packed) {
    this.packed = packed;
    for (int i = 0; i < 4; i++) {
      x = (x << 8) | nextByte();
    }
  }

  @Override
  public int decode(int probability) {
    long split = low + (((high - low) * probability) >> 16);
    int bit = Notation.oneIf(x <= split);
    if (bit == 1) {
      high = split;
    } else {
      low = split + 1;
    }
    while ((low >> 24) == (high >> 24)) {
      low = (low << 8) & MASK;
      high = ((high << 8) & MASK) | 255;
      x = ((x << 8) & MASK) | nextByte();
    }
    return bit;
  }

  private int nextByte() {
    return position < packed.length ? packed[position++] & 255 : 0;
  }
}
