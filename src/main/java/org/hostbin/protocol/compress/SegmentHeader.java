package org.hostbin.protocol.compress;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * The header of one piece of a file: method, LZMA properties, and the raw and packed lengths in
 * three bytes each, big-endian. The bytes of the file before the piece are its preset dictionary,
 * so a resumed transfer compresses as well as an unbroken one.
 */
record SegmentHeader(CompressionMethod method, int properties, int rawBytes, int packedBytes) {
  static final int BYTES = 8;

  /** With its history, this bounds the memory of either side, whatever the size of the file. */
  static final int MAX_RAW_BYTES = 256 * 1024;

  /** The most for the context model. It bounds the work that a few packed bytes can cause. */
  static final int MAX_MODEL_BYTES = 32 * 1024;

  private static final int MAX_HISTORY_BYTES = 256 * 1024;
  private static final int MIN_DICTIONARY_BYTES = 4096;

  /** LZMA counts positions modulo 16 at most, so libraries agree wherever they start counting. */
  private static final int HISTORY_ALIGNMENT = 16;

  /** The preset dictionary for a segment that starts at {@code position}. */
  static byte[] history(FileBytes file, long position) throws IOException {
    int bytes = (int) Math.min(position, MAX_HISTORY_BYTES) / HISTORY_ALIGNMENT * HISTORY_ALIGNMENT;
    return file.read(position - bytes, bytes).toArray();
  }

  static int dictionaryBytes(byte[] history, int rawBytes) {
    return Math.max(MIN_DICTIONARY_BYTES, history.length + rawBytes);
  }

  Bytes encode() {
    return Bytes.of(method.number, properties)
        .concat(Bytes.of(rawBytes >> 16, rawBytes >> 8, rawBytes))
        .concat(Bytes.of(packedBytes >> 16, packedBytes >> 8, packedBytes));
  }

  /** {@code missingBytes} is what the file still lacks; no segment may claim more. */
  static SegmentHeader decode(Bytes header, long missingBytes) throws CorruptStreamException {
    Optional<CompressionMethod> method =
        Arrays.stream(CompressionMethod.values())
            .filter(known -> known.number == header.at(0))
            .findFirst();
    int properties = header.at(1);
    int raw = (int) header.bigEndian(2, 3);
    int packed = (int) header.bigEndian(5, 3);
    // With lc + lp above 4, the LZMA decoder would need megabytes for its tables.
    boolean validProperties = properties < 9 * 5 * 5 && properties % 9 + properties / 9 % 5 <= 4;
    if (method.isEmpty()
        || !validProperties
        || packed < 1
        || packed > raw
        || raw > Math.min(missingBytes, MAX_RAW_BYTES)
        || (method.get() == CompressionMethod.MODEL && (raw > MAX_MODEL_BYTES || properties != 0))
        || (method.get() == CompressionMethod.STORED && packed != raw)) {
      throw new CorruptStreamException();
    }
    return new SegmentHeader(method.get(), properties, raw, packed);
  }
}
