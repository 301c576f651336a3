package org.hostbin.photo;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** Reads a picture's file from front to back through a buffer, since it may not fit the heap. */
final class FileCursor {
  private static final int BUFFER_BYTES = 64 * 1024;

  private final FileBytes file;
  private byte[] buffer = new byte[0];
  private long bufferStart;
  private long position;

  FileCursor(FileBytes file) {
    this.file = file;
  }

  long position() {
    return position;
  }

  void seek(long to) {
    position = to;
  }

  long remaining() {
    return file.size() - position;
  }

  /** The next byte, from 0 to 255. */
  int next() throws IOException {
    int offset = fill();
    position++;
    return buffer[offset] & 0xff;
  }

  /** Exactly {@code count} bytes. */
  Bytes take(int count) throws IOException {
    byte[] bytes = new byte[count];
    for (int done = 0; done < count; ) {
      done += read(bytes, done, count - done);
    }
    return Bytes.copyOf(bytes);
  }

  /** Copies at least one byte and at most {@code count}, and returns how many. */
  int read(byte[] into, int at, int count) throws IOException {
    int offset = fill();
    int copied = Math.min(count, buffer.length - offset);
    System.arraycopy(buffer, offset, into, at, copied);
    position += copied;
    return copied;
  }

  /** Returns where the byte at the position lies in the buffer. */
  private int fill() throws IOException {
    if (position < bufferStart || position >= bufferStart + buffer.length) {
      if (remaining() <= 0) {
        throw PhotoException.cutOff();
      }
      buffer = file.read(position, (int) Math.min(BUFFER_BYTES, remaining())).toArray();
      bufferStart = position;
    }
    return (int) (position - bufferStart);
  }
}
