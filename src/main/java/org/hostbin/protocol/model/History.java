package org.hostbin.protocol.model;

/** The last bytes that the model has seen. A position counts from the first, and may wrap. */
final class History {
  private final byte[] ring;
  private int end;

  History(int indexBits) {
    ring = new byte[1 << indexBits];
  }

  void add(int value) {
    ring[end++ & (ring.length - 1)] = (byte) value;
  }

  /** The position of the next byte. */
  int end() {
    return end;
  }

  int at(int position) {
    return ring[position & (ring.length - 1)] & 255;
  }

  /** The last byte for 1, the one before it for 2, and so on. */
  int back(int distance) {
    return at(end - distance);
  }
}
