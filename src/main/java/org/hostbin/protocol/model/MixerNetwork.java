package org.hostbin.protocol.model;

/** Several mixers over the same inputs, and a last one that weighs their results. */
final class MixerNetwork {
  /** A last input that never changes lets a mixer lean to one side by itself. */
  private static final int BIAS = 256;

  private static final int FIRST_WEIGHT = 3000;
  private static final int FIRST_EXTRA_RATE = 200;
  private static final int LAST_RATE = 8;
  private static final int LAST_EXTRA_RATE = 32;

  /** Logits that the next bit is 1, to be filled in before {@link #predict}. */
  final int[] inputs;

  /** For each mixer of the first layer, the set of weights that it is to use. */
  final int[] selectors;

  private final Mixer[] firstLayer;
  private final int[] firstLogits;
  private final Mixer last;

  /** {@code setCounts} has, for each mixer of the first layer, its number of sets of weights. */
  MixerNetwork(LearnedTables tables, int inputCount, int learningRate, int... setCounts) {
    inputs = new int[inputCount + 1];
    inputs[inputCount] = BIAS;
    selectors = new int[setCounts.length];
    firstLogits = new int[setCounts.length];
    firstLayer = new Mixer[setCounts.length];
    for (int i = 0; i < firstLayer.length; i++) {
      firstLayer[i] =
          new Mixer(tables, inputs, setCounts[i], FIRST_WEIGHT, learningRate, FIRST_EXTRA_RATE);
    }
    last = new Mixer(tables, firstLogits, 1, 65536 / firstLayer.length, LAST_RATE, LAST_EXTRA_RATE);
  }

  /** The probability that the next bit is 1, in 65536ths. */
  int predict() {
    for (int i = 0; i < firstLayer.length; i++) {
      firstLogits[i] = firstLayer[i].mix(selectors[i]);
    }
    return Logistic.squash(last.mix(0));
  }

  void update(int bit) {
    for (Mixer mixer : firstLayer) {
      mixer.update(bit);
    }
    last.update(bit);
  }
}
