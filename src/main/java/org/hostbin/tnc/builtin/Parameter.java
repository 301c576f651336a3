package org.hostbin.tnc.builtin;

import java.util.Optional;
import java.util.stream.Stream;

/** The commands that only read or set a number, with TheFirmware's defaults and ranges. */
public enum Parameter {
  AUTO_LINE_FEED("A", 1, 0, 1),
  DAMA_TIMEOUT("B", 0, 0, 65535),
  ECHO("E", 1, 0, 1),
  /** Half of T1, in units of 10 ms. */
  FRACK("F", 500, 1, 65535),
  MAX_TRIES("N", 10, 0, 127),
  WINDOW("O", 2, 1, 7),
  PERSISTENCE("P", 32, 0, 255),
  DIGIPEAT("R", 1, 0, 1),
  TX_DELAY("T", 30, 0, 64),
  SLOT_TIME("W", 10, 0, 127),
  TRANSMIT("X", 1, 0, 1),
  FLOW_CONTROL("Z", 1, 0, 3),
  FULL_DUPLEX("@D", 0, 0, 1),
  POLL_WITH_DATA("@I", 60, 0, 256),
  T2("@T2", 200, 0, 65535),
  T3("@T3", 18000, 0, 65535),
  VALIDATE_CALLS("@V", 0, 0, 1);

  final String command;
  final int initial;
  public final int min;
  private final int max;

  Parameter(String command, int initial, int min, int max) {
    this.command = command;
    this.initial = initial;
    this.min = min;
    this.max = max;
  }

  /**
   * The largest value allowed. TheFirmware limits TXDELAY to 64, but a slow transmitter needs more,
   * and KISS takes up to 255.
   */
  public int max(TncModel model) {
    return this == TX_DELAY && !model.likeFirmware() ? 255 : max;
  }

  public static Optional<Parameter> named(String command) {
    return Stream.of(values()).filter(parameter -> parameter.command.equals(command)).findFirst();
  }

  /** Whether each channel has its own value, for which channel 0 holds the default. */
  boolean isPerChannel() {
    return this == FRACK || this == MAX_TRIES || this == WINDOW;
  }
}
