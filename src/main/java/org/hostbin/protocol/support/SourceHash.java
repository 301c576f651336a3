package org.hostbin.protocol.support;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * Detects a file that changes while it is sent, by comparing the SHA-256 of the bytes sent with
 * that of the file as offered. Reading the file again would miss a change that was undone, and a
 * CRC would miss any change in records that each end in their own CRC.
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

  /**
   * Starts the hash with the bytes before {@code offset}, which a resuming receiver already has.
   */
  public void beginAt(long offset) throws IOException {
    sent = Hashing.sha256().newHasher();
    file.scan(0, offset, this::add);
  }

  public void add(Bytes next) {
    sent.putBytes(next.toArray());
  }

  /** Whether the bytes sent are the file as offered. Call it only once, after the last byte. */
  public boolean matches() {
    return Bytes.copyOf(sent.hash().asBytes()).equals(sha256);
  }
}
