package org.hostbin.factory;

import org.hostbin.settings.SettingsException;

/**
 * The profile of the TNC that was identified at the start refuses one of the operator's settings.
 * Trying again cannot help, so this is not reported as a failure of the TNC. It is thrown on the
 * station's thread once the port is closed, and reaches whoever waits for that thread.
 */
public final class RefusedSettingsException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  RefusedSettingsException(SettingsException cause) {
    super(cause.getMessage(), cause);
  }
}
