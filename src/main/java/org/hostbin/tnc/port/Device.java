package org.hostbin.tnc.port;

import java.io.IOException;

/** The blocking side of a port: a serial line or a socket. */
interface Device {
  /** Returns the count read, 0 after a short while without data, or -1 at an orderly end. */
  int read(byte[] buffer) throws IOException;

  void write(byte[] bytes) throws IOException;

  /** Waits until what was written has left this computer, or the thread is interrupted. */
  default void drain() {}

  /** Also ends a read or write that another thread is blocked in. */
  void close();
}
