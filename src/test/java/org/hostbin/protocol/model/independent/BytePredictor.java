package org.hostbin.protocol.model.independent;

/** Section 7: decodes the bytes outside scans. */
final class BytePredictor {
  private final Ring ring = new Ring();
  private final Match shortMatch = new Match(ring, 5);
  private final Match longMatch = new Match(ring, 12);
  private final TextState text = new TextState(ring);
  private final Network network = new Network(44, 48, 256, 256, 48, 128, 3);
  private final Statistics statistics;

  BytePredictor(Slots slots) {
    statistics = new Statistics(slots, TextState.CONTEXTS, 20);
  }

  /** Section 6. */
  void add(int v) {
    ring.add(v);
    shortMatch.follow(v);
    longMatch.follow(v);
    text.follow(v);
  }

  int decodeByte(BitSource source) {
    int[] contexts = text.contexts();
    int bits = 1;
    for (int done = 0; done < 8; done++) {
      bits = 2 * bits + decodeBit(source, contexts, done, bits);
    }
    return bits & 255;
  }

  private int decodeBit(BitSource source, int[] contexts, int done, int bits) {
    int[] inputs = network.inputs();
    statistics.predict(contexts, bits, inputs);
    shortMatch.predict(done, bits, inputs, 40);
    longMatch.predict(done, bits, inputs, 42);
    int[] sets = {
      bits,
      ring.back(1),
      statistics.known(1, 5) * 8 + done,
      (text.classes() & 63) * 2 + Notation.oneIf(done >= 3),
      statistics.known(6, 7),
    };
    int bit = network.decode(source, sets);
    statistics.update(bit);
    shortMatch.update(bit);
    longMatch.update(bit);
    return bit;
  }
}
