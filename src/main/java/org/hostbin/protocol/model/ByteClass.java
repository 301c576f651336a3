package org.hostbin.protocol.model;

/** The kinds of byte that matter in text. They are numbers, since they go into contexts. */
final class ByteClass {
  static final int LETTER = 1;
  static final int CAPITAL = 2;
  static final int DIGIT = 3;
  private static final int SPACE = 4;
  private static final int CONTROL = 5;
  private static final int STOP_OR_COMMA = 6;
  private static final int OTHER = 7;

  private ByteClass() {}

  /** Bytes above ASCII count as letters, which in any encoding most of them are. */
  static int of(int value) {
    if ((value >= 'a' && value <= 'z') || value >= 128) {
      return LETTER;
    } else if (value >= 'A' && value <= 'Z') {
      return CAPITAL;
    } else if (value >= '0' && value <= '9') {
      return DIGIT;
    } else if (value <= ' ') {
      return value == ' ' ? SPACE : CONTROL;
    }
    return value == '.' || value == ',' ? STOP_OR_COMMA : OTHER;
  }
}
