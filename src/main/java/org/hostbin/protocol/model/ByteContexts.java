package org.hostbin.protocol.model;

/**
 * The contexts from which the next byte is predicted. Each is a hash of something that has just
 * gone before, such as the last three bytes, or the word so far.
 */
final class ByteContexts {
  static final int COUNT = 20;

  /** Contexts 1 to 5 are the last 1 to 5 bytes. */
  static final int LAST_ORDER = 5;

  /** Contexts 6 and 7 are the word so far, alone and with the word before it. */
  static final int LAST_WORD_CONTEXT = 7;

  final int[] hashes = new int[COUNT];

  private final History history;
  private final Words words;
  private final Lines lines;
  private final Markup markup = new Markup();

  /** The last four bytes, the latest in the lowest bits. */
  private int last4;

  /** The {@link ByteClass} of each of the last ten bytes, in three bits each. */
  private int classes;

  /** Like {@code last4}, but with one entry for each run of letters, capitals or digits. */
  private int runs;

  ByteContexts(History history) {
    this.history = history;
    words = new Words(history);
    lines = new Lines(history);
  }

  /** From 0 to 63. */
  int lastTwoClasses() {
    return classes & 63;
  }

  /** Call it after the byte has been added to the history. */
  void add(int value) {
    int previous = last4 & 255;
    int byteClass = ByteClass.of(value);
    markup.add(value, previous, byteClass > ByteClass.CAPITAL ? words.current() : 0);
    words.add(value, byteClass);
    lines.add(value, previous);
    last4 = (last4 << 8) | value;
    classes = ((classes << 3) | byteClass) & 0x3FFF_FFFF;
    int run = byteClass <= ByteClass.DIGIT ? byteClass : value;
    if (run != (runs & 255)) {
      runs = (runs << 8) | run;
    }
  }

  void compute() {
    int last = last4 & 255;
    int word = words.current();
    int column = Math.min(lines.column(), 255);
    hashes[0] = 0;
    hashes[1] = last;
    hashes[2] = last4 & 0xFFFF;
    hashes[3] = last4 & 0xFF_FFFF;
    hashes[4] = last4;
    hashes[5] = Hash.of(last4, history.back(5));
    hashes[6] = Hash.of(word, word == 0 ? last : 0);
    hashes[7] = Hash.of(word, words.previous(), word == 0 ? classes & 7 : 0);
    hashes[8] = Hash.of(words.expectedByte(), words.misses() & 7);
    hashes[9] = runs;
    hashes[10] = classes;
    // Tables and logs, whose lines resemble each other.
    hashes[11] = Hash.of(lines.above(), lines.aboveHits() & 7);
    hashes[12] = Hash.of(column, lines.firstByte(), classes & 7);
    hashes[13] = Hash.of(lines.inFieldAbove(), lines.fieldHits() & 3, Math.min(lines.inField(), 3));
    hashes[14] = Hash.of(lines.field(), lines.fieldHash());
    // Text that is wrapped at some width.
    hashes[15] =
        Hash.of(
            Math.min(column, 90), last == ' ' ? 0 : word == 0 ? 1 : 2, lines.previousLength() >> 3);
    hashes[16] = Hash.of(markup.openTag(), markup.tagState(), word, last);
    hashes[17] = Hash.of(markup.openBrackets() & 0xFFFF, runs & 0xFFFF);
    // Binary data in words of two or four bytes.
    hashes[18] = last4 & 0xFF_FF00;
    hashes[19] = Hash.of(last4 >>> 24, history.end() & 3);
    for (int i = 0; i < COUNT; i++) {
      hashes[i] = Hash.of(hashes[i], i);
    }
  }
}
