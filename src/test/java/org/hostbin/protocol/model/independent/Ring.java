package org.hostbin.protocol.model.independent;

/** Section 6: the history of bytes outside scans. */
final class Ring {
  private static final int MASK = 524287;

  private final byte[] bytes = new byte[MASK + 1];
  private int end;

  void add(int v) {
    bytes[end & MASK] = (byte) v;
    end++;
  }

  int end() {
    return end;
  }

  int at(int position) {
    return bytes[position & MASK] & 255;
  }

  int back(int distance) {
    return at(end - distance);
  }
}
