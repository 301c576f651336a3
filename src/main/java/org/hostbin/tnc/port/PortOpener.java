package org.hostbin.tnc.port;

import java.util.function.Consumer;

/** Opens one particular port each time it is asked, without blocking the calling thread. */
public interface PortOpener {
  /**
   * Calls {@code opened} or {@code failed} later, on the thread that is to own the port. {@code
   * failed} gets the reason.
   */
  void open(Consumer<Port> opened, Consumer<String> failed);
}
