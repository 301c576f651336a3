package org.hostbin.tnc.port;

/** A port could not be opened. The message tells the operator why, and what to do. */
public final class PortException extends Exception {
  public PortException(String message) {
    super(message);
  }

  public PortException(String message, Throwable cause) {
    super(message, cause);
  }
}
