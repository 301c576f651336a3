package org.hostbin.protocol.model;

/** Combines numbers into the 32 bits that stand for a context. */
final class Hash {
  private Hash() {}

  static int of(int a, int b) {
    int mixed = (a * 0x2F0B4C47 + b + 1) * 0x9E3779B1;
    return mixed ^ (mixed >>> 15);
  }

  static int of(int a, int b, int c) {
    return of(of(a, b), c);
  }

  static int of(int a, int b, int c, int d) {
    return of(of(a, b, c), d);
  }
}
