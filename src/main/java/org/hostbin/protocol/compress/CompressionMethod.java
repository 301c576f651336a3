package org.hostbin.protocol.compress;

/** How a segment is coded. Every receiver takes {@code STORED}. */
public enum CompressionMethod {
  STORED(0),
  DEFLATE(1),
  LZMA(2),
  /** The context model, which packs best and is by far the slowest. */
  MODEL(3);

  final int number;

  CompressionMethod(int number) {
    this.number = number;
  }
}
