package org.hostbin.protocol.model;

/**
 * The hash table that remembers, for each context, which bits have followed it. A slot has 10 bits
 * that check the hash, a probability of 14 bits, and a bit history: the last bits, up to seven,
 * behind a leading 1.
 */
final class SlotTable {
  private static final int BUCKET_SLOTS = 4;
  private static final int CHECK_SHIFT = 22;

  private final int indexBits;
  private final int[] slots;

  SlotTable(LearnedTables tables, int indexBits) {
    this.indexBits = indexBits;
    slots = tables.next(1 << indexBits, 0);
  }

  /**
   * The slot for a hash. If it has none, it gets the least used one of its bucket, with no history.
   */
  int find(int hash) {
    int first = (hash >>> (32 - indexBits)) & -BUCKET_SLOTS;
    int check = hash & 1023;
    int leastUsed = first;
    for (int slot = first; slot < first + BUCKET_SLOTS; slot++) {
      if (slots[slot] >>> CHECK_SHIFT == check && bitHistory(slot) != 0) {
        return slot;
      } else if (bitHistory(slot) < bitHistory(leastUsed)) {
        leastUsed = slot;
      }
    }
    slots[leastUsed] = (check << CHECK_SHIFT) | (8192 << 8);
    return leastUsed;
  }

  int bitHistory(int slot) {
    return slots[slot] & 255;
  }

  /** That the next bit is 1, in 65536ths. */
  int probability(int slot) {
    return (slots[slot] >> 6) & 0xFFFC;
  }

  /** Moves the probability towards {@code bit} by {@code rate} 65536ths of the way. */
  void update(int slot, int bit, int rate, int bitHistory) {
    int old = (slots[slot] >> 8) & 16383;
    int moved = old + (((bit * 16383 - old) * rate + 32768) >> 16);
    slots[slot] = (slots[slot] & (-1 << CHECK_SHIFT)) | (moved << 8) | bitHistory;
  }
}
