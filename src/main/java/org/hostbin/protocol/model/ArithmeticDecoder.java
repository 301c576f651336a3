package org.hostbin.protocol.model;

import org.hostbin.data.Bytes;

/** Reads bits back from what an {@link ArithmeticEncoder} wrote, as its bytes arrive. */
final class ArithmeticDecoder implements BitCoder {
  private final Interval interval = new Interval();
  private Bytes input = Bytes.EMPTY;
  private int used;
  private long number;

  /** How many bytes must be shifted into {@code number} before the next bit can be told. */
  private int owed = 4;

  void add(Bytes packed) {
    input = input.drop(used).concat(packed);
    used = 0;
  }

  /** Negative once zeros have been read in place of missing bytes. */
  int available() {
    return input.size() - used;
  }

  @Override
  public int code(int probability, int ignored) {
    for (; owed > 0; owed--, used++) {
      number = ((number << 8) & Interval.MASK) | (used < input.size() ? input.at(used) : 0);
    }
    long split = interval.split(probability);
    int bit = number <= split ? 1 : 0;
    interval.narrow(split, bit);
    for (; interval.isFirstByteSettled(); owed++) {
      interval.shiftOut();
    }
    return bit;
  }
}
