package org.hostbin.protocol.model;

/** Finds where the last few bytes have stood before, and predicts that the same byte follows. */
final class MatchModel {
  static final int INPUTS = 2;
  private static final int MAX_LENGTH = 65535;
  private static final int MAX_COMPARED = 64;
  private static final int MAX_MISSES = 8;

  private final History history;
  private final int minLength;
  private final int indexBits;
  private final int[] lastPositions;
  private final AdaptiveProbabilities reliability;

  /** Of the byte that is predicted; 0 if there is no match. */
  private int position;

  private int length;
  private int misses;

  /** The entry of {@code reliability} for this bit; 0 if nothing is predicted. */
  private int entry;

  MatchModel(LearnedTables tables, History history, int minLength, int indexBits) {
    this.history = history;
    this.minLength = minLength;
    this.indexBits = indexBits;
    lastPositions = new int[1 << indexBits];
    reliability = new AdaptiveProbabilities(tables, 32 * 4 * 2);
  }

  /** Call it after each byte has been added to the history. */
  void byteAdded() {
    if (position != 0) {
      if (history.at(position) == history.back(1)) {
        length = Math.min(length + 1, MAX_LENGTH);
        misses = length >= 16 ? 0 : misses;
      } else {
        length = 0;
        misses++;
      }
      position = misses > MAX_MISSES ? 0 : position + 1;
    }
    int hash = 0;
    for (int distance = 1; distance <= minLength; distance++) {
      hash = Hash.of(hash, history.back(distance));
    }
    int index = hash >>> (32 - indexBits);
    int candidate = lastPositions[index];
    lastPositions[index] = history.end();
    if (candidate != 0 && candidate != position && length < MAX_COMPARED) {
      int equal = 0;
      while (equal < MAX_COMPARED && history.at(candidate - equal - 1) == history.back(equal + 1)) {
        equal++;
      }
      if (equal >= minLength && equal >= length) {
        position = candidate;
        length = equal;
        misses = 0;
      }
    }
  }

  /** The predicted byte plus 256, or 0 if there is none. */
  private int expectedByte() {
    return position == 0 ? 0 : 256 + history.at(position);
  }

  /** From 0 to 31: the length itself up to 15, and then its logarithm. */
  private int lengthClass() {
    return length < 16 ? length : 11 + Bits.length(length);
  }

  /** Fills two inputs. They are 0 unless the predicted byte begins with the bits so far. */
  void predict(int partialByte, int bitsDone, int[] inputs, int first) {
    entry = 0;
    inputs[first] = 0;
    inputs[first + 1] = 0;
    if (expectedByte() >> (8 - bitsDone) == partialByte) {
      int expectedBit = (expectedByte() >> (7 - bitsDone)) & 1;
      entry = (lengthClass() * 4 + Math.min(misses, 3)) * 2 + expectedBit;
      int probability = reliability.probability(entry);
      inputs[first] = Logistic.stretch(probability);
      inputs[first + 1] = (probability - 32768) >> 6;
    }
  }

  void update(int bit) {
    reliability.update(entry, bit);
  }
}
