package org.hostbin.protocol.compress;

/** The bytes received are not what a sender would have written. */
public final class CorruptStreamException extends Exception {
  public CorruptStreamException() {
    super("the data was damaged on its way");
  }
}
