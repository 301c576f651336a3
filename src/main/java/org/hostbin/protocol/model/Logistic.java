package org.hostbin.protocol.model;

/**
 * Converts between a probability, in 65536ths, and its logit ln(p / (1 - p)), in 256ths. The tables
 * are built with integers, so that they are the same on every computer.
 */
final class Logistic {
  static final int MAX_LOGIT = 2815;

  /** exp(-1/256), in units of 2^-32. */
  private static final long STEP = 4_278_222_805L;

  private static final int[] SQUASH = new int[2 * MAX_LOGIT + 1];
  private static final int[] STRETCH = new int[4096];

  static {
    long one = 1L << 30;
    long exp = one;
    for (int logit = 0; logit <= MAX_LOGIT; logit++) {
      int probability = (int) ((one << 16) / (one + exp));
      SQUASH[MAX_LOGIT + logit] = probability;
      SQUASH[MAX_LOGIT - logit] = 65536 - probability;
      exp = (exp * STEP) >> 32;
    }
    int logit = -MAX_LOGIT;
    for (int i = 0; i < STRETCH.length; i++) {
      while (squash(logit) < i * 16 + 8) {
        logit++;
      }
      STRETCH[i] = logit;
    }
  }

  private Logistic() {}

  /** The probability, from 2 to 65534, of a logit that is within {@link #MAX_LOGIT}. */
  static int squash(int logit) {
    return SQUASH[MAX_LOGIT + logit];
  }

  /** The logit of a probability from 0 to 65535. */
  static int stretch(int probability) {
    return STRETCH[probability >> 4];
  }

  static int clamp(int logit) {
    return Math.max(-MAX_LOGIT, Math.min(MAX_LOGIT, logit));
  }
}
