package org.hostbin.protocol.model;

/**
 * The range of 32-bit numbers that an arithmetic coder has left. Each bit cuts it in two in the
 * ratio of its probability, so a likely bit narrows it little and causes little output.
 */
final class Interval {
  static final long MASK = 0xFFFF_FFFFL;

  private long low;
  private long high = MASK;

  /** The highest number that stands for a 1. */
  long split(int probability) {
    return low + (((high - low) * probability) >> 16);
  }

  void narrow(long split, int bit) {
    if (bit == 1) {
      high = split;
    } else {
      low = split + 1;
    }
  }

  boolean isFirstByteSettled() {
    return (low >> 24) == (high >> 24);
  }

  int firstByte() {
    return (int) (low >> 24);
  }

  /** Drops the settled first byte, and returns it. */
  int shiftOut() {
    int settled = firstByte();
    low = (low << 8) & MASK;
    high = ((high << 8) & MASK) | 255;
    return settled;
  }
}
