package org.hostbin.protocol.model.independent;

import static org.hostbin.protocol.model.independent.Notation.hash;
import static org.hostbin.protocol.model.independent.Notation.oneIf;

/** Section 6: what is known of markup, words and lines, and the contexts of section 7. */
final class TextState {
  static final int CONTEXTS = 20;

  private final Ring ring;
  private int last4;
  private int classes;
  private int runs;

  private final int[] tags = new int[16];
  private int tagState;
  private int depth;
  private int brackets;

  private final int[] wordEnds = new int[4096];
  private int word;
  private int lastWord;
  private int expected;
  private int wordMisses;

  private int[] starts = new int[64];
  private int[] startsAbove = new int[64];
  private int line;
  private int lineAbove;
  private int aboveHits;
  private int firstByte;
  private int field;
  private int inField;
  private int fieldHash;
  private int fieldHits;

  TextState(Ring ring) {
    this.ring = ring;
  }

  /** The part of {@code add} after the matches. The ring already ends with {@code v}. */
  void follow(int v) {
    int prev = last4 & 255;
    int k = classOf(v);
    followMarkup(v, prev, k);
    followWords(v, k);
    followLines(v, prev);
    last4 = (last4 << 8) | v;
    classes = ((classes << 3) | k) & 0x3FFFFFFF;
    int run = k <= 3 ? k : v;
    if (run != (runs & 255)) {
      runs = (runs << 8) | run;
    }
  }

  int classes() {
    return classes;
  }

  /** Section 7: the hashes {@code c[i]} for the next byte. */
  int[] contexts() {
    int b = last4 & 255;
    int wrapKind = b == ' ' ? 0 : word == 0 ? 1 : 2;
    int[] values = {
      0,
      b,
      last4 & 0xFFFF,
      last4 & 0xFFFFFF,
      last4,
      hash(last4, ring.back(5)),
      hash(word, word == 0 ? b : 0),
      hash(word, lastWord, word == 0 ? classes & 7 : 0),
      hash(ring.at(expected), wordMisses & 7),
      runs,
      classes,
      hash(ring.at(lineAbove + column()), aboveHits & 7),
      hash(Math.min(column(), 255), firstByte, classes & 7),
      hash(fieldAbove(), fieldHits & 3, Math.min(inField, 3)),
      hash(field, fieldHash),
      hash(Math.min(column(), 90), wrapKind, (line - lineAbove) >> 3),
      hash(tags[depth & 15], tagState, word, b),
      hash(brackets & 0xFFFF, runs & 0xFFFF),
      last4 & 0xFFFF00,
      hash(last4 >>> 24, ring.end() & 3),
    };
    for (int i = 0; i < values.length; i++) {
      values[i] = hash(values[i], i);
    }
    return values;
  }

  private static int classOf(int v) {
    if ((v >= 'a' && v <= 'z') || v >= 128) {
      return 1;
    }
    if (v >= 'A' && v <= 'Z') {
      return 2;
    }
    if (v >= '0' && v <= '9') {
      return 3;
    }
    if (v == ' ') {
      return 4;
    }
    if (v < 32) {
      return 5;
    }
    return isOneOf(v, ".,") ? 6 : 7;
  }

  private static boolean isOneOf(int v, String characters) {
    return characters.indexOf(v) >= 0;
  }

  private void followMarkup(int v, int prev, int k) {
    if (k > 2 && word != 0 && tagState == 1) {
      tagState = 0;
      depth++;
      tags[depth & 15] = word;
    }
    if (v == '<') {
      tagState = 1;
    } else if (v == '/' && prev == '<') {
      tagState = 2;
    } else if (v == '>' && (tagState == 2 || prev == '/')) {
      tagState = 0;
      depth--;
    }
    if (isOneOf(v, "([{<") || (v == '"' && (brackets & 255) != '"')) {
      brackets = (brackets << 8) | v;
    } else if (isOneOf(v, ")]}>\"")) {
      brackets >>>= 8;
    }
  }

  private void followWords(int v, int k) {
    wordMisses = (wordMisses << 1) | oneIf(v != ring.at(expected));
    expected++;
    if (k <= 2) {
      word = hash(word, k == 2 ? v + 32 : v);
    } else if (word != 0) {
      int i = hash(word, v) >>> 20;
      if (wordEnds[i] != 0) {
        expected = wordEnds[i];
        wordMisses = 0;
      }
      wordEnds[i] = ring.end();
      lastWord = word;
      word = 0;
    }
  }

  private void followLines(int v, int prev) {
    aboveHits = (aboveHits << 1) | oneIf(v == ring.at(lineAbove + column() - 1));
    fieldHits = (fieldHits << 1) | oneIf(v == fieldAbove());
    inField++;
    fieldHash = hash(fieldHash, v);
    if (v == '\r' || v == '\n') {
      startLine();
      return;
    }
    if (firstByte == 0 && v != ' ') {
      firstByte = v;
    }
    if (isOneOf(v, ",;\t| ")) {
      startField(v == ' ' && prev == ' ' ? field : Math.min(field + 1, 63));
    }
  }

  private void startLine() {
    if (column() > 1) {
      lineAbove = line;
      int[] spare = startsAbove;
      startsAbove = starts;
      starts = spare;
    }
    line = ring.end();
    firstByte = 0;
    startField(0);
  }

  private void startField(int number) {
    field = number;
    starts[number] = ring.end();
    inField = 0;
    fieldHash = 0;
  }

  private int column() {
    return ring.end() - line;
  }

  private int fieldAbove() {
    return ring.at(startsAbove[field] + inField);
  }
}
