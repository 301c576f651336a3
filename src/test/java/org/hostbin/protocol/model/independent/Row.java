package org.hostbin.protocol.model.independent;

import java.util.Arrays;

/** Section 5, "Rows": probabilities that adapt more slowly the more they have seen. */
final class Row {
  private final int[] q;
  private final int[] counts;

  Row(int entries) {
    q = new int[entries];
    counts = new int[entries];
    Arrays.fill(q, 1 << 23);
  }

  int probability(int entry) {
    return q[entry] >> 8;
  }

  void update(int entry, int bit) {
    long distance = bit * 0xFFFFFF - q[entry];
    q[entry] += (int) ((distance * Notation.rate(counts[entry])) >> 16);
    counts[entry] = Math.min(counts[entry] + 1, 255);
  }

  int single(int entry, BitSource source) {
    int bit = source.decode(Math.max(1, probability(entry)));
    update(entry, bit);
    return bit;
  }
}
