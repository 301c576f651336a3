package org.hostbin.tnc;

import static com.google.common.base.Preconditions.checkArgument;

/** Checks commands that the operator wants sent to a TNC. */
public final class TncCommands {
  private TncCommands() {}

  /**
   * Returns {@code command} if it is safe to send. {@code JHOST} (switch host mode) and {@code G}
   * (fetch received data) are not, because the driver would lose the TNC or the data.
   *
   * @throws IllegalArgumentException with a message for the operator
   */
  public static String requireValid(String command) {
    checkArgument(
        command.matches("[!-~][ -~]{0,255}"),
        "'%s' is not a TNC command, which is one line of ASCII such as \"T 30\"",
        command);
    checkArgument(
        !command.matches("(?i)JHOST.*|G *[01]? *"), "only hostbin itself may send '%s'", command);
    return command;
  }

  /** The notice for a profile's or the operator's set-up command that the TNC did not take. */
  public static String refusedAtSetup(String command, String answer) {
    return "The TNC refused the set-up command '" + command + "': " + answer;
  }
}
