package org.hostbin.protocol.yapp;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.support.SourceHash;

/** Cuts a file into YAPP data (DT) packets, and packs those into full frames. */
final class DataPackets {
  /**
   * The block size for a receiver that may be LinPac, which reads the length as a signed byte and
   * never asks for checksums.
   */
  private static final int SAFE_BLOCK_BYTES = 127;

  private static final int LONG_BLOCK_BYTES = 250;

  private final FileBytes file;
  private final SourceHash sourceHash;
  private final boolean withSums;
  private final int blockBytes;
  private Bytes pending = Bytes.EMPTY;
  private long readPosition;

  DataPackets(
      FileBytes file, SourceHash sourceHash, long offset, boolean withSums, boolean peerIsBbs)
      throws IOException {
    this.sourceHash = sourceHash;
    sourceHash.beginAt(offset);
    this.file = file;
    this.withSums = withSums;
    blockBytes = withSums || peerIsBbs ? LONG_BLOCK_BYTES : SAFE_BLOCK_BYTES;
    readPosition = offset;
  }

  boolean isAtEnd() {
    return readPosition == file.size() && pending.isEmpty();
  }

  Bytes next(int maxBytes) throws IOException {
    while (pending.size() < maxBytes && readPosition < file.size()) {
      Bytes data = file.read(readPosition, (int) Math.min(blockBytes, file.size() - readPosition));
      readPosition += data.size();
      sourceHash.add(data);
      pending = pending.concat(Packet.Kind.DATA.encode(data));
      pending = withSums ? pending.concat(Bytes.of(Packet.sum(data))) : pending;
    }
    Bytes frame = pending.take(maxBytes);
    pending = pending.drop(frame.size());
    return frame;
  }

  /** How much of the file is in whole packets that have been taken. */
  long position() {
    return pending.isEmpty() ? readPosition : Math.max(0, readPosition - blockBytes);
  }

  /** The unsent rest of the data packets already begun, which must precede any other packet. */
  Bytes takeRestOfPacket() {
    Bytes rest = pending;
    pending = Bytes.EMPTY;
    return rest;
  }
}
