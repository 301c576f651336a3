package org.hostbin.tnc.port;

import org.hostbin.data.Bytes;

/** A stream of bytes in each direction. Calls and callbacks belong to one scheduler's thread. */
public interface Port {
  /** The port's name for messages, with its speed if it has one. */
  String name();

  /** Begins to deliver what arrives. Call it once. */
  void start(Receiver receiver);

  /** Queues bytes without blocking; {@code written} runs once the system has taken them. */
  void write(Bytes bytes, Runnable written);

  default void write(Bytes bytes) {
    write(bytes, () -> {});
  }

  /** Closes once the queued bytes have been written, or after a short timeout. */
  default void finish(Runnable finished) {
    close();
    finished.run();
  }

  /** Releases the port; nothing more is delivered. Closing twice is harmless. */
  void close();

  /** Takes what a port delivers. */
  interface Receiver {
    void received(Bytes bytes);

    /**
     * The port no longer works.
     *
     * @param orderly the other end closed it, as opposed to an error
     */
    void lost(String reason, boolean orderly);
  }
}
