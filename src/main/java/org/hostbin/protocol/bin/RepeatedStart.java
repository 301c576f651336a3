package org.hostbin.protocol.bin;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.transfer.IncomingFile;

/**
 * Finds a sender that was asked to resume and has begun at byte 0. OpenBCM and dpbox do so with a
 * binary mail, whose header they replay with the uploader's offer to resume. What they send is
 * first stored behind the fragment, where it shows by repeating the fragment's start.
 */
final class RepeatedStart {
  private static final int CHUNK_BYTES = 8192;

  /** Fewer bytes than these are the same by chance too often. */
  private static final int CONVINCING_BYTES = 8;

  private RepeatedStart() {}

  /**
   * Whether the bytes from {@code offset} on repeat those before it. A file may repeat itself too,
   * so ask only when its CRC has failed.
   */
  static boolean isIn(FileBytes file, long offset, Bytes surplus) throws IOException {
    long received = file.size() - offset;
    long common = Math.min(offset, received);
    for (long at = 0; at < common; at += CHUNK_BYTES) {
      int count = (int) Math.min(CHUNK_BYTES, common - at);
      if (!file.read(at, count).equals(file.read(offset + at, count))) {
        return false;
      }
    }
    Bytes further = surplus.take(offset - common);
    return common > 0 && file.read(common, further.size()).equals(further);
  }

  /** For a file that has broken off, and so has no CRC to decide by. */
  static boolean isLikelyIn(FileBytes file, long offset) throws IOException {
    return Math.min(offset, file.size() - offset) >= CONVINCING_BYTES
        && isIn(file, offset, Bytes.EMPTY);
  }

  /** Leaves only what has come since {@code offset}, and returns how much that is. */
  static long moveToFront(IncomingFile file, long offset) throws IOException {
    long received = file.size() - offset;
    for (long at = offset; at < received; at += CHUNK_BYTES) {
      file.write(at, file.read(offset + at, (int) Math.min(CHUNK_BYTES, received - at)));
    }
    file.truncate(received);
    return received;
  }
}
