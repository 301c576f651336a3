package org.hostbin.transfer;

import java.io.IOException;
import java.util.function.Consumer;
import org.hostbin.bytes.Bytes;
import org.hostbin.bytes.Crc16;

/** The content of a file, read piece by piece so that it is never held whole. */
public interface FileBytes {
  long size();

  /**
   * Returns exactly {@code count} bytes.
   *
   * @throws IOException also if the file has become too short
   */
  Bytes read(long position, int count) throws IOException;

  /** Hands the bytes from {@code from} up to {@code to} to {@code action}, in order. */
  default void scan(long from, long to, Consumer<Bytes> action) throws IOException {
    int pieceBytes = 16 * 1024;
    for (long position = from; position < to; position += pieceBytes) {
      action.accept(read(position, (int) Math.min(pieceBytes, to - position)));
    }
  }

  /** The checksum of the first {@code length} bytes. */
  default int checksum(Crc16 kind, long length) throws IOException {
    int[] crc = {kind.initial()};
    scan(0, length, piece -> crc[0] = kind.update(crc[0], piece));
    return crc[0];
  }
}
