package org.hostbin.protocol.bin;

import java.nio.ByteBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** Content of a known, small length that is decoded into memory. */
final class MemoryFile implements FileBytes {
  private final byte[] content;
  private int size;

  MemoryFile(int length) {
    content = new byte[length];
  }

  void write(long position, Bytes bytes) {
    ByteBuffer.wrap(content).put((int) position, bytes.toArray());
    size = (int) position + bytes.size();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Bytes read(long position, int count) {
    return Bytes.copyOf(content, (int) position, (int) position + count);
  }
}
