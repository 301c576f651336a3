package org.hostbin.data;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;

/** The content of a file, read piece by piece so that it is never held whole. */
public interface FileBytes {
  /** In bytes. */
  long size();

  /**
   * Returns exactly {@code count} bytes.
   *
   * @throws IOException also if the file has become too short
   */
  Bytes read(long position, int count) throws IOException;

  /** Hands the bytes from {@code from} up to {@code to} to {@code action}, in order. */
  default void scan(long from, long to, Consumer<Bytes> action) throws IOException {
    for (long position = from; position < to; position += pieceBytes()) {
      action.accept(read(position, (int) Math.min(pieceBytes(), to - position)));
    }
  }

  /** Writes all of it, and leaves {@code out} open. */
  default void copyTo(OutputStream out) throws IOException {
    for (long position = 0; position < size(); position += pieceBytes()) {
      out.write(read(position, (int) Math.min(pieceBytes(), size() - position)).toArray());
    }
  }

  /** Only for content that is known to be small. */
  default Bytes readAll() throws IOException {
    return read(0, Math.toIntExact(size()));
  }

  /** The SHA-256 of the first {@code length} bytes. */
  default Bytes sha256(long length) throws IOException {
    Hasher hasher = Hashing.sha256().newHasher();
    scan(0, length, piece -> hasher.putBytes(piece.toArray()));
    return Bytes.copyOf(hasher.hash().asBytes());
  }

  private static int pieceBytes() {
    return 16 * 1024;
  }
}
