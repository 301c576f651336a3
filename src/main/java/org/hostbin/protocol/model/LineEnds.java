package org.hostbin.protocol.model;

/**
 * Makes lines look alike whether they end in LF, CR or CR LF, so that what the model knows of one
 * kind of file serves for the others. While lines end in CR, the values of CR and LF change places,
 * and an LF after a CR is a single yes or no that the byte predictor never sees.
 */
final class LineEnds {
  static final int CR = '\r';
  static final int LF = '\n';

  private final AdaptiveProbabilities lfAfterCr;
  private boolean isSwapped;
  private boolean isAfterCr;

  LineEnds(LearnedTables tables) {
    lfAfterCr = new AdaptiveProbabilities(tables, 1);
  }

  /** Whether {@code value} is the second half of a CR LF. */
  boolean completesPair(int value) {
    return isAfterCr && value == LF;
  }

  /** Codes whether the byte completes a CR LF, unless it cannot. */
  boolean codeCompletesPair(BitCoder coder, int value) {
    return isAfterCr && lfAfterCr.code(coder, 0, value == LF ? 1 : 0) == 1;
  }

  /** Turns a byte into the symbol that stands for it, and a symbol back into its byte. */
  int swap(int value) {
    return isSwapped && (value == CR || value == LF) ? CR + LF - value : value;
  }

  void add(int value) {
    if (value == CR || (value == LF && !isAfterCr)) {
      isSwapped = value == CR;
    }
    isAfterCr = value == CR;
  }
}
