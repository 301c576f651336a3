package org.hostbin.protocol.model;

/**
 * Where the bits go to or come from, so that one model serves to encode, to decode and to learn.
 */
interface BitCoder {
  /** Only lets the model learn. */
  BitCoder NONE = (probability, bit) -> bit;

  /**
   * Codes one bit and returns it. A decoder ignores the {@code bit} that it is given.
   *
   * @param probability that the bit is 1, in 65536ths, from 1 to 65535
   */
  int code(int probability, int bit);
}
