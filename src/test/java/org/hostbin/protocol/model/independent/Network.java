package org.hostbin.protocol.model.independent;

/** Section 5, "Mixers": several first mixers, and a final one that mixes their logits. */
final class Network {
  private final int[] inputs;
  private final int[] logits;
  private final Mixer[] firstMixers;
  private final Mixer finalMixer;

  /** {@code setCounts} has the number of weight sets of each first mixer. */
  Network(int inputCount, int base, int... setCounts) {
    inputs = new int[inputCount + 1];
    inputs[inputCount] = 256;
    logits = new int[setCounts.length];
    firstMixers = new Mixer[setCounts.length];
    for (int i = 0; i < firstMixers.length; i++) {
      firstMixers[i] = new Mixer(inputs, setCounts[i], 3000, base, 200);
    }
    finalMixer = new Mixer(logits, 1, 65536 / logits.length, 8, 32);
  }

  /** The array to fill in before each {@link #decode}. Its last input is the network's own. */
  int[] inputs() {
    return inputs;
  }

  /** Decodes a bit with one set selected in each first mixer, and updates all mixers with it. */
  int decode(BitSource source, int... sets) {
    for (int i = 0; i < firstMixers.length; i++) {
      logits[i] = firstMixers[i].mix(sets[i]);
    }
    int bit = source.decode(Notation.squash(finalMixer.mix(0)));
    for (Mixer mixer : firstMixers) {
      mixer.update(bit);
    }
    finalMixer.update(bit);
    return bit;
  }
}
