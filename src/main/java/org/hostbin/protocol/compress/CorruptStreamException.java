package org.hostbin.protocol.compress;

/** The bytes received cannot be decoded, usually because they are not what the sender wrote. */
public final class CorruptStreamException extends Exception {
  public CorruptStreamException() {
    this("the data was damaged on its way");
  }

  public CorruptStreamException(String reason) {
    super(reason);
  }
}
