package org.hostbin.protocol.model;

/**
 * Joins many predictions into one, as a weighted sum of their logits, and learns the weights from
 * its errors. It has several sets of weights, of which a small context selects one for each bit.
 */
final class Mixer {
  /** Weights are in 65536ths. This limit keeps every product within 32 bits. */
  private static final int MAX_WEIGHT = (1 << 19) - 1;

  /** A smaller error is not learned from, which saves much time on easy data. */
  private static final int MIN_ERROR = 64;

  /** After this many updates, a set of weights has lost half of its extra learning rate. */
  private static final int HALF_LIFE = 512;

  private static final int MAX_USES = 1 << 20;

  private final int[] inputs;
  private final int[][] weightSets;
  private final int[] uses;
  private final int finalRate;
  private final int extraRate;
  private int selected;
  private int probability;

  /** A new set of weights learns at both rates together, and a much-used one at the first. */
  Mixer(
      LearnedTables tables,
      int[] inputs,
      int sets,
      int initialWeight,
      int finalRate,
      int extraRate) {
    this.inputs = inputs;
    this.finalRate = finalRate;
    this.extraRate = extraRate;
    weightSets = new int[sets][];
    for (int set = 0; set < sets; set++) {
      weightSets[set] = tables.next(inputs.length, initialWeight);
    }
    uses = tables.next(sets, 0);
  }

  /** The logit that the next bit is 1. */
  int mix(int set) {
    selected = set;
    int[] weights = weightSets[set];
    int sum = 0;
    for (int i = 0; i < inputs.length; i++) {
      sum += (inputs[i] * weights[i]) >> 8;
    }
    int logit = Logistic.clamp(sum >> 8);
    probability = Logistic.squash(logit);
    return logit;
  }

  void update(int bit) {
    int error = (bit << 16) - probability;
    if (Math.abs(error) < MIN_ERROR) {
      return;
    }
    int rate = finalRate + extraRate * HALF_LIFE / (HALF_LIFE + uses[selected]);
    uses[selected] = Math.min(uses[selected] + 1, MAX_USES);
    int step = (error * rate) >> 8;
    int[] weights = weightSets[selected];
    for (int i = 0; i < inputs.length; i++) {
      int moved = weights[i] + ((inputs[i] * step + 8192) >> 14);
      weights[i] = Math.max(-MAX_WEIGHT, Math.min(MAX_WEIGHT, moved));
    }
  }
}
