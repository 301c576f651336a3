package org.hostbin.protocol.model;

/**
 * Follows the words of a text, whatever their case. It also recalls what came after the last word
 * the time before, which in a log or a form is the same field of an earlier record.
 */
final class Words {
  private static final int INDEX_BITS = 12;

  private final History history;
  private final int[] lastEnds = new int[1 << INDEX_BITS];
  private int current;
  private int previous;
  private int expectedAt;
  private int misses;

  Words(History history) {
    this.history = history;
  }

  /** A hash of the word so far; 0 between words. */
  int current() {
    return current;
  }

  int previous() {
    return previous;
  }

  int expectedByte() {
    return history.at(expectedAt);
  }

  /** A bit for each byte since the last word, the latest lowest: 1 if it was not the expected. */
  int misses() {
    return misses;
  }

  void add(int value, int byteClass) {
    misses = (misses << 1) | (value == expectedByte() ? 0 : 1);
    expectedAt++;
    if (byteClass <= ByteClass.CAPITAL) {
      current = Hash.of(current, byteClass == ByteClass.CAPITAL ? value + ('a' - 'A') : value);
    } else if (current != 0) {
      int index = Hash.of(current, value) >>> (32 - INDEX_BITS);
      if (lastEnds[index] != 0) {
        expectedAt = lastEnds[index];
        misses = 0;
      }
      lastEnds[index] = history.end();
      previous = current;
      current = 0;
    }
  }
}
