package org.hostbin.radio;

import java.io.IOException;

/**
 * The TNC or its port cannot be used, or has refused something. The message is for the operator.
 */
public final class TncException extends IOException {
  private static final long serialVersionUID = 1;

  /** Makes one with the cause in words. */
  public TncException(String message) {
    super(message);
  }
}
