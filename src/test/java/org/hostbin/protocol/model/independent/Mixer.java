package org.hostbin.protocol.model.independent;

import static org.hostbin.protocol.model.independent.Notation.clamp;
import static org.hostbin.protocol.model.independent.Notation.squash;

import java.util.Arrays;

/** Section 5, "Mixers": a weighted sum of inputs, with a choice of weight sets. */
final class Mixer {
  private final int[] inputs;
  private final int[][] weights;
  private final int[] uses;
  private final int base;
  private final int extra;
  private int selected;
  private int logit;

  /** The caller keeps {@code inputs}, and fills it in before each {@link #mix}. */
  Mixer(int[] inputs, int sets, int firstWeight, int base, int extra) {
    this.inputs = inputs;
    this.base = base;
    this.extra = extra;
    weights = new int[sets][inputs.length];
    uses = new int[sets];
    for (int[] set : weights) {
      Arrays.fill(set, firstWeight);
    }
  }

  int mix(int set) {
    selected = set;
    int[] w = weights[set];
    int sum = 0;
    for (int i = 0; i < w.length; i++) {
      sum += (inputs[i] * w[i]) >> 8;
    }
    logit = clamp(sum >> 8, Notation.MAX_LOGIT);
    return logit;
  }

  void update(int bit) {
    int error = bit * 65536 - squash(logit);
    if (Math.abs(error) < 64) {
      return;
    }
    int step = (error * (base + extra * 512 / (512 + uses[selected]))) >> 8;
    uses[selected] = Math.min(uses[selected] + 1, 1 << 20);
    int[] w = weights[selected];
    for (int i = 0; i < w.length; i++) {
      w[i] = clamp(w[i] + ((inputs[i] * step + 8192) >> 14), 524287);
    }
  }
}
