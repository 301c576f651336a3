package org.hostbin.tnc.builtin;

import org.hostbin.data.Bytes;

/** TheFirmware's way of counting memory, and what it stops doing as that runs low. */
final class BufferPool {
  static final int NEEDED_TO_MONITOR = 256;
  static final int NEEDED_TO_ACCEPT_CALLS = 128;
  static final int NEEDED_TO_RECEIVE = 121;
  static final int NEEDED_TO_ACCEPT_WRITES = 81;

  private BufferPool() {}

  static int cost(Bytes frame) {
    return (frame.size() + 31) / 32 + 2;
  }
}
