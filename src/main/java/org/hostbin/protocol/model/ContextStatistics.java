package org.hostbin.protocol.model;

/**
 * Looks up what has followed each of several contexts, and turns it into two inputs for a mixer:
 * what has usually come after such a run of bits, and the context's own probability.
 */
final class ContextStatistics {
  static final int INPUTS_PER_CONTEXT = 2;

  private static final int FULL_HISTORY = 128;

  private final SlotTable table;
  private final int steadyCount;
  private final AdaptiveProbabilities byBitHistory;
  private final int[] slots;
  private final int[] bitHistories;

  /** The higher {@code steadyCount} is, the more slowly a much-used slot follows new bits. */
  ContextStatistics(LearnedTables tables, SlotTable table, int contexts, int steadyCount) {
    this.table = table;
    this.steadyCount = steadyCount;
    byBitHistory = new AdaptiveProbabilities(tables, contexts * 256);
    slots = new int[contexts];
    bitHistories = new int[contexts];
  }

  /** {@code bitsSoFar} tells apart the bits that are predicted from the same contexts. */
  void predict(int[] hashes, int bitsSoFar, int[] inputs) {
    // A loop of its own lets the processor wait for all the slots at once.
    for (int i = 0; i < slots.length; i++) {
      slots[i] = table.find(Hash.of(hashes[i], bitsSoFar));
      bitHistories[i] = table.bitHistory(slots[i]);
    }
    for (int i = 0; i < slots.length; i++) {
      int learned = byBitHistory.probability(i * 256 + bitHistories[i]);
      inputs[2 * i] = bitHistories[i] == 0 ? 0 : Logistic.stretch(learned);
      inputs[2 * i + 1] = Logistic.stretch(table.probability(slots[i]));
    }
  }

  /** How many of the contexts from {@code first} to {@code last} have been seen before. */
  int countKnown(int first, int last) {
    int known = 0;
    for (int i = first; i <= last; i++) {
      known += bitHistories[i] == 0 ? 0 : 1;
    }
    return known;
  }

  void update(int bit) {
    for (int i = 0; i < slots.length; i++) {
      byBitHistory.update(i * 256 + bitHistories[i], bit);
      int old = Math.max(1, bitHistories[i]);
      boolean isFull = old >= FULL_HISTORY;
      int longer = old * 2 + bit;
      table.update(
          slots[i],
          bit,
          AdaptiveProbabilities.rate(isFull ? steadyCount : Bits.length(old) - 1),
          isFull ? FULL_HISTORY | (longer & 127) : longer);
    }
  }
}
