package org.hostbin.files;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.hostbin.data.Bytes;

/** Reads an open file at any position. */
final class ChannelBytes {
  private ChannelBytes() {}

  static Bytes read(FileChannel channel, long position, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException("it has become shorter");
      }
    }
    return Bytes.copyOf(buffer.array());
  }

  /** New content cut to the old length would be a file that never existed. */
  static Bytes readUnlessResized(FileChannel channel, long size, long position, int count)
      throws IOException {
    Bytes bytes = read(channel, position, count);
    if (channel.size() != size) {
      throw new IOException("it has changed its size meanwhile");
    }
    return bytes;
  }
}
