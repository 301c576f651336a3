package org.hostbin.protocol.model;

/** A JPEG Huffman table: the codes of each length are consecutive numbers, in symbol order. */
final class HuffmanTable {
  static final int MAX_CODE_BITS = 16;
  static final int NO_SYMBOL = -1;

  private final int[] counts;
  private final int[] symbols;
  private final int[] firstCodes = new int[MAX_CODE_BITS];
  private final int[] firstSymbols = new int[MAX_CODE_BITS];

  /** {@code counts} says how many codes have 1 bit, 2 bits, and so on. */
  HuffmanTable(int[] counts, int[] symbols) {
    this.counts = counts;
    this.symbols = symbols;
    for (int i = 1; i < MAX_CODE_BITS; i++) {
      firstCodes[i] = (firstCodes[i - 1] + counts[i - 1]) * 2;
      firstSymbols[i] = firstSymbols[i - 1] + counts[i - 1];
    }
  }

  int symbol(int code, int length) {
    int rank = code - firstCodes[length - 1];
    return rank >= 0 && rank < counts[length - 1]
        ? symbols[firstSymbols[length - 1] + rank]
        : NO_SYMBOL;
  }
}
