package org.hostbin.protocol.model;

/**
 * A row of probabilities that each follow the bits seen with them: quickly at first, and then more
 * and more steadily. An entry has a probability of 24 bits above a count of 8.
 */
final class AdaptiveProbabilities {
  private static final int MAX_COUNT = 255;
  private static final int[] RATES = new int[MAX_COUNT + 1];

  static {
    for (int count = 0; count <= MAX_COUNT; count++) {
      RATES[count] = 131072 / (2 * count + 3);
    }
  }

  private final int[] entries;

  AdaptiveProbabilities(LearnedTables tables, int size) {
    entries = tables.next(size, 1 << 31);
  }

  /** 1 / (count + 1.5), in 65536ths: the step that keeps a probability at the mean of its bits. */
  static int rate(int count) {
    return RATES[count];
  }

  /** That the next bit is 1, in 65536ths. */
  int probability(int index) {
    return entries[index] >>> 16;
  }

  /** Codes a bit with one of the probabilities alone, learns from it, and returns it. */
  int code(BitCoder coder, int index, int bit) {
    int coded = coder.code(Math.max(1, probability(index)), bit);
    update(index, coded);
    return coded;
  }

  void update(int index, int bit) {
    int count = entries[index] & MAX_COUNT;
    int old = entries[index] >>> 8;
    int moved = old + (int) (((long) ((bit << 24) - bit - old) * RATES[count]) >> 16);
    entries[index] = (moved << 8) | Math.min(count + 1, MAX_COUNT);
  }
}
