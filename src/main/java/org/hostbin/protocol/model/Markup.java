package org.hostbin.protocol.model;

/** Follows the brackets and XML tags that are open, since they tell how the text will go on. */
final class Markup {
  private static final int OUTSIDE_TAG = 0;
  private static final int BEFORE_NAME_END = 1;
  private static final int IN_CLOSING_TAG = 2;
  private static final int MAX_DEPTH = 16;

  private final int[] tagNames = new int[MAX_DEPTH];
  private int depth;
  private int tagState = OUTSIDE_TAG;
  private int openBrackets;

  /** A hash of the name of the innermost element. */
  int openTag() {
    return tagNames[depth & (MAX_DEPTH - 1)];
  }

  int tagState() {
    return tagState;
  }

  /** A byte for each, the innermost lowest. */
  int openBrackets() {
    return openBrackets;
  }

  /** {@code endedWord} is the hash of the word that this byte ends, or 0. */
  void add(int value, int previous, int endedWord) {
    if (endedWord != 0 && tagState == BEFORE_NAME_END) {
      tagState = OUTSIDE_TAG;
      tagNames[++depth & (MAX_DEPTH - 1)] = endedWord;
    }
    if (value == '<') {
      tagState = BEFORE_NAME_END;
    } else if (value == '/' && previous == '<') {
      tagState = IN_CLOSING_TAG;
    } else if (value == '>' && (tagState == IN_CLOSING_TAG || previous == '/')) {
      tagState = OUTSIDE_TAG;
      depth--;
    }
    if ("([{<".indexOf(value) >= 0 || (value == '"' && (openBrackets & 255) != '"')) {
      openBrackets = (openBrackets << 8) | value;
    } else if (")]}>\"".indexOf(value) >= 0) {
      openBrackets >>>= 8;
    }
  }
}
