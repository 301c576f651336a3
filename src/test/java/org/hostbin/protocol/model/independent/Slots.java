package org.hostbin.protocol.model.independent;

/** Section 5, "Slots": the one hash table that bytes and JPEG share. */
final class Slots {
  // Each has 10 bits of check, 14 of probability and 8 of history, so a search reads one place.
  private final int[] slots = new int[1 << 20];

  int find(int hash) {
    int first = (hash >>> 12) & ~3;
    int check = hash & 1023;
    int lowest = first;
    for (int slot = first; slot < first + 4; slot++) {
      if (check(slot) == check && history(slot) != 0) {
        return slot;
      }
      if (history(slot) < history(lowest)) {
        lowest = slot;
      }
    }
    slots[lowest] = pack(check, 8192, 0);
    return lowest;
  }

  /** The page's {@code s}. */
  int probability(int slot) {
    return (slots[slot] >> 8) & 16383;
  }

  /** The page's {@code h}. */
  int history(int slot) {
    return slots[slot] & 255;
  }

  void set(int slot, int probability, int history) {
    slots[slot] = pack(check(slot), probability, history);
  }

  private int check(int slot) {
    return slots[slot] >>> 22;
  }

  private static int pack(int check, int probability, int history) {
    return (check << 22) | (probability << 8) | history;
  }
}
