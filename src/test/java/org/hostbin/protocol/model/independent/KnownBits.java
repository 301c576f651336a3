package org.hostbin.protocol.model.independent;

/** Section 2: stands in for the arithmetic decoder while a byte is learnt. */
final class KnownBits implements BitSource {
  private final int bits;
  private int remaining;

  /** Gives the lowest {@code count} of {@code bits}, the highest first. */
  KnownBits(int bits, int count) {
    this.bits = bits;
    this.remaining = count;
  }

  @Override
  public int decode(int probability) {
    remaining--;
    return (bits >> remaining) & 1;
  }
}
