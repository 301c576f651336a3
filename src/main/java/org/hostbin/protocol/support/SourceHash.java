package org.hostbin.protocol.support;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * Proves that the bytes which were sent are the file as it was offered. Reading the file again
 * would miss a change that was undone, and a CRC misses any in records that end in their own.
 */
public final class SourceHash {
  private final FileBytes file;
  private final Bytes sha256;
  private Hasher sent = Hashing.sha256().newHasher();

  public SourceHash(FileBytes file) throws IOException {
    this.file = file;
    sha256 = file.sha256(file.size());
  }

  public Bytes sha256() {
    return sha256;
  }

  /** The receiver has the bytes before {@code offset}. */
  public void beginAt(long offset) throws IOException {
    sent = Hashing.sha256().newHasher();
    file.scan(0, offset, this::add);
  }

  public void add(Bytes next) {
    sent.putBytes(next.toArray());
  }

  /** Ask once, after the last byte. */
  public boolean matches() {
    return Bytes.copyOf(sent.hash().asBytes()).equals(sha256);
  }
}
