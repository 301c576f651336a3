package org.hostbin.settings;

/** A settings file or profile cannot be used. The message names the file, line and key. */
public final class SettingsException extends Exception {
  SettingsException(String message) {
    super(message);
  }
}
