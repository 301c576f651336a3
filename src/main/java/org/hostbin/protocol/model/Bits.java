package org.hostbin.protocol.model;

/** Sizes of numbers, for contexts that should not tell close values apart. Signs are ignored. */
final class Bits {
  private Bits() {}

  /** How many binary digits a number has; 0 for 0. */
  static int length(int value) {
    return 32 - Integer.numberOfLeadingZeros(Math.abs(value));
  }

  /** A logarithm with two steps to each doubling: 0, 1, 2, 3, 4, 4, 5, 5, 6, 6, 6, 6, 7. */
  static int level(int value) {
    int size = Math.abs(value);
    int length = length(size);
    return size < 4 ? size : 2 * length - 2 + ((size >> (length - 2)) & 1);
  }
}
