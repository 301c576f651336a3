package org.hostbin.protocol.model.independent;

/** Section 1: the functions that the rest of the page uses. */
final class Notation {
  static final int MAX_LOGIT = 2815;

  private static final int[] SQUASH = squashTable();
  private static final int[] STRETCH = stretchTable();

  private Notation() {}

  /** The page's {@code [condition]}. */
  static int oneIf(boolean condition) {
    return condition ? 1 : 0;
  }

  static int clamp(int x, int limit) {
    return Math.max(-limit, Math.min(limit, x));
  }

  static int len(int x) {
    return 32 - Integer.numberOfLeadingZeros(Math.abs(x));
  }

  static int level(int x) {
    int a = Math.abs(x);
    return a < 4 ? a : 2 * len(a) - 2 + ((a >> (len(a) - 2)) & 1);
  }

  /** The page's {@code H}. */
  static int hash(int a, int b) {
    int m = (a * 0x2F0B4C47 + b + 1) * 0x9E3779B1;
    return m ^ (m >>> 15);
  }

  static int hash(int a, int b, int c) {
    return hash(hash(a, b), c);
  }

  static int hash(int a, int b, int c, int d) {
    return hash(hash(a, b, c), d);
  }

  static int rate(int n) {
    return 131072 / (2 * n + 3);
  }

  static int squash(int logit) {
    return SQUASH[MAX_LOGIT + logit];
  }

  static int stretch(int probability) {
    return STRETCH[probability >> 4];
  }

  private static int[] squashTable() {
    int[] table = new int[2 * MAX_LOGIT + 1];
    long e = 1L << 30;
    for (int x = 0; x <= MAX_LOGIT; x++) {
      int probability = (int) ((1L << 46) / ((1L << 30) + e));
      table[MAX_LOGIT + x] = probability;
      table[MAX_LOGIT - x] = 65536 - probability;
      e = (e * 4278222805L) >> 32;
    }
    return table;
  }

  private static int[] stretchTable() {
    int[] table = new int[4096];
    int x = -MAX_LOGIT;
    for (int i = 0; i < table.length; i++) {
      while (squash(x) < i * 16 + 8) {
        x++;
      }
      table[i] = x;
    }
    return table;
  }
}
