package org.hostbin.protocol.model;

/** Predicts the bits of a JPEG scan, from the blocks that are known already. */
final class JpegPredictor {
  /** A picture's statistics change slowly, so a slot averages over many bits. */
  private static final int STEADY_COUNT = 60;

  private static final int LEARNING_RATE = 24;

  /** Entries 0 and 1 of {@code framing} are for a bit that is expected to have that value. */
  private static final int PADDING_ENTRY = 2;

  private final JpegContexts contexts = new JpegContexts();
  private final ContextStatistics statistics;
  private final MixerNetwork mixers;

  /** For the bits that are not coded data: padding, markers, and the 00 after an FF. */
  private final AdaptiveProbabilities framing;

  private boolean hasContexts;

  JpegPredictor(SlotTable slots) {
    // The primer holds no picture, so there is nothing to copy.
    LearnedTables tables = new LearnedTables();
    statistics = new ContextStatistics(tables, slots, JpegContexts.COUNT, STEADY_COUNT);
    int inputs = JpegContexts.COUNT * ContextStatistics.INPUTS_PER_CONTEXT;
    mixers = new MixerNetwork(tables, inputs, LEARNING_RATE, 256, 768, 128);
    framing = new AdaptiveProbabilities(tables, PADDING_ENTRY + 1);
  }

  /** Codes one byte, its highest bit first, and returns it. The scan reads it too. */
  int code(BitCoder coder, JpegScan scan, int value) {
    int coded = 0;
    for (int shift = 7; shift >= 0; shift--) {
      int bit = (value >> shift) & 1;
      if (scan.isAfterFf()) {
        bit = framing.code(coder, (scan.expectedAfterFf() >> shift) & 1, bit);
      } else if (scan.isInData()) {
        bit = coder.code(predict(scan), bit);
        mixers.update(bit);
        statistics.update(bit);
      } else {
        bit = framing.code(coder, PADDING_ENTRY, bit);
      }
      scan.addBit(bit);
      coded = coded * 2 + bit;
    }
    return coded;
  }

  private int predict(JpegScan scan) {
    int bits = scan.bitsSoFar();
    // The contexts stay the same for all bits of one code or value.
    if (bits == 1 || !hasContexts) {
      contexts.compute(scan);
      hasContexts = true;
    }
    statistics.predict(contexts.hashes, bits, mixers.inputs);
    int colour = Math.min(scan.component().index, 1);
    int length = Math.min(Bits.length(bits) - 1, 3);
    int isValue = Math.min(scan.valueBits(), 1);
    int part = isValue == 1 ? 128 + scan.valueBits() * 4 + length : Math.min(bits, 127);
    mixers.selectors[0] = (scan.position() * 2 + colour) * 2 + isValue;
    mixers.selectors[1] = (part * 2 + colour) * 2 + (scan.position() == 0 ? 1 : 0);
    mixers.selectors[2] = (contexts.expectation() * 4 + length) * 2 + isValue;
    return mixers.predict();
  }
}
