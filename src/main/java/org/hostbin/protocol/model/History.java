package org.hostbin.protocol.model;

/** The last bytes that the model has seen. A position counts from the first, and may wrap. */
final class History {
  static final int BYTES = 1 << 19;

  private final byte[] ring = new byte[BYTES];
  private int end;

  void add(int value) {
    ring[end++ & (BYTES - 1)] = (byte) value;
  }

  /** The position of the next byte. */
  int end() {
    return end;
  }

  int at(int position) {
    return ring[position & (BYTES - 1)] & 255;
  }

  /** The last byte for 1, the one before it for 2, and so on. */
  int back(int distance) {
    return at(end - distance);
  }
}
