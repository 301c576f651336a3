package org.hostbin.tnc.port;

import java.util.function.Consumer;

/** Opens one particular port each time it is asked, without making its owner's thread wait. */
public interface PortOpener {
  /** Calls one of the two, later, on the owner's thread. {@code failed} gets the reason. */
  void open(Consumer<Port> opened, Consumer<String> failed);
}
