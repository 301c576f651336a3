package org.hostbin.protocol.model;

/** Predicts the bits of text and of any other data, from the bytes before them. */
final class BytePredictor {
  private static final int FIRST_MATCH_INPUT =
      ByteContexts.COUNT * ContextStatistics.INPUTS_PER_CONTEXT;

  /** Text changes its subject, so its statistics follow new bits rather quickly. */
  private static final int STEADY_COUNT = 20;

  private static final int LEARNING_RATE = 48;

  private final History history;
  private final ByteContexts contexts;
  private final MatchModel shortMatch;
  private final MatchModel longMatch;
  private final ContextStatistics statistics;
  private final MixerNetwork mixers;

  BytePredictor(LearnedTables tables, SlotTable slots, TableSizes sizes) {
    history = new History(sizes.historyBits());
    contexts = new ByteContexts(history);
    shortMatch = new MatchModel(tables, history, 5, sizes.matchBits());
    longMatch = new MatchModel(tables, history, 12, sizes.matchBits());
    statistics = new ContextStatistics(tables, slots, ByteContexts.COUNT, STEADY_COUNT);
    int inputs = FIRST_MATCH_INPUT + 2 * MatchModel.INPUTS;
    mixers = new MixerNetwork(tables, inputs, LEARNING_RATE, 256, 256, 48, 128, 3);
  }

  /** Codes one byte, its highest bit first, and returns it. */
  int code(BitCoder coder, int value) {
    contexts.compute();
    int partialByte = 1;
    for (int bitsDone = 0; bitsDone < 8; bitsDone++) {
      int bit = coder.code(predict(partialByte, bitsDone), (value >> (7 - bitsDone)) & 1);
      mixers.update(bit);
      statistics.update(bit);
      shortMatch.update(bit);
      longMatch.update(bit);
      partialByte = partialByte * 2 + bit;
    }
    return partialByte & 255;
  }

  /** {@code partialByte} is the byte's bits so far, behind a leading 1. */
  private int predict(int partialByte, int bitsDone) {
    statistics.predict(contexts.hashes, partialByte, mixers.inputs);
    shortMatch.predict(partialByte, bitsDone, mixers.inputs, FIRST_MATCH_INPUT);
    longMatch.predict(partialByte, bitsDone, mixers.inputs, FIRST_MATCH_INPUT + MatchModel.INPUTS);
    int knownOrders = statistics.countKnown(1, ByteContexts.LAST_ORDER);
    int knownWords =
        statistics.countKnown(ByteContexts.LAST_ORDER + 1, ByteContexts.LAST_WORD_CONTEXT);
    mixers.selectors[0] = partialByte;
    mixers.selectors[1] = history.back(1);
    mixers.selectors[2] = knownOrders * 8 + bitsDone;
    mixers.selectors[3] = contexts.lastTwoClasses() * 2 + (bitsDone < 3 ? 0 : 1);
    mixers.selectors[4] = knownWords;
    return mixers.predict();
  }

  /** Takes each byte, whether it was coded or only skimmed. */
  void add(int value) {
    history.add(value);
    shortMatch.byteAdded();
    longMatch.byteAdded();
    contexts.add(value);
  }
}
