package org.hostbin.protocol.model.independent;

import static org.hostbin.protocol.model.independent.Notation.hash;
import static org.hostbin.protocol.model.independent.Notation.len;
import static org.hostbin.protocol.model.independent.Notation.oneIf;
import static org.hostbin.protocol.model.independent.Notation.rate;
import static org.hostbin.protocol.model.independent.Notation.stretch;

/** Section 5, "Statistics": turns each context into two inputs of a network. */
final class Statistics {
  private final Slots slots;
  private final int steady;
  private final Row row;
  private final int[] found;
  private final int[] histories;

  Statistics(Slots slots, int contexts, int steady) {
    this.slots = slots;
    this.steady = steady;
    row = new Row(256 * contexts);
    found = new int[contexts];
    histories = new int[contexts];
  }

  /** Fills in the first {@code 2*N} of {@code inputs}. */
  void predict(int[] contexts, int bits, int[] inputs) {
    for (int i = 0; i < found.length; i++) {
      found[i] = slots.find(hash(contexts[i], bits));
      histories[i] = slots.history(found[i]);
    }
    for (int i = 0; i < found.length; i++) {
      inputs[2 * i] = histories[i] == 0 ? 0 : stretch(row.probability(256 * i + histories[i]));
      inputs[2 * i + 1] = stretch(4 * slots.probability(found[i]));
    }
  }

  void update(int bit) {
    for (int i = 0; i < found.length; i++) {
      row.update(256 * i + histories[i], bit);
      int old = Math.max(1, histories[i]);
      int r = rate(old >= 128 ? steady : len(old) - 1);
      int s = slots.probability(found[i]);
      s += ((bit * 16383 - s) * r + 32768) >> 16;
      slots.set(found[i], s, old >= 128 ? 128 | ((2 * old + bit) & 127) : 2 * old + bit);
    }
  }

  /** Section 7: how many of the contexts {@code first} to {@code last} have a history. */
  int known(int first, int last) {
    int count = 0;
    for (int i = first; i <= last; i++) {
      count += oneIf(histories[i] != 0);
    }
    return count;
  }
}
