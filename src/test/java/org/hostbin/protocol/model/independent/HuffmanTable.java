package org.hostbin.protocol.model.independent;

/** Section 9: the codes of one Huffman table. */
final class HuffmanTable {
  static final int NO_CODE = -1;

  private final int[] counts = new int[17];
  private final int[] firstCodes = new int[17];
  private final int[] firstSymbols = new int[17];
  private final int[] symbols;

  /** {@code codeCounts} counts the codes of 1 to 16 bits. */
  HuffmanTable(int[] codeCounts, int[] symbols) {
    this.symbols = symbols;
    System.arraycopy(codeCounts, 0, counts, 1, 16);
    for (int n = 1; n < 16; n++) {
      firstCodes[n + 1] = 2 * (firstCodes[n] + counts[n]);
      firstSymbols[n + 1] = firstSymbols[n] + counts[n];
    }
  }

  /** The symbol of the code {@code x} of {@code n} bits, or {@link #NO_CODE}. */
  int symbol(int n, int x) {
    int offset = x - firstCodes[n];
    return offset >= 0 && offset < counts[n] ? symbols[firstSymbols[n] + offset] : NO_CODE;
  }
}
