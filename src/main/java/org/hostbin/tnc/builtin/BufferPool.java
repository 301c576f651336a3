package org.hostbin.tnc.builtin;

import org.hostbin.data.Bytes;

/**
 * Counts memory as TheFirmware does, in the 32-byte buffers that {@code @B} reports. Each constant
 * is the number of free buffers below which the TNC stops doing what it names.
 */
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
