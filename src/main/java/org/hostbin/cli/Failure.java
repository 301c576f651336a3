package org.hostbin.cli;

import java.io.IOException;
import org.hostbin.base.IoErrors;
import org.hostbin.files.Sources;

/** Ends a command with a message for the operator and an exit status. */
final class Failure extends RuntimeException {
  final Exit exit;

  Failure(Exit exit, String message) {
    super(message);
    this.exit = exit;
  }

  Failure(Exit exit, String what, IOException cause) {
    super(what + ": " + IoErrors.reason(cause), cause);
    this.exit = exit;
  }

  static Failure usage(String message) {
    return new Failure(Exit.USAGE, message);
  }

  /** A file that was named and cannot be read is wrong usage; other trouble with files is not. */
  static Failure ofFiles(String what, IOException cause) {
    return cause instanceof Sources.UnreadableException
        ? usage(String.valueOf(cause.getMessage()))
        : new Failure(Exit.FAILED, what, cause);
  }

  static int inRange(String flag, int value, int min, int max) {
    if (value < min || value > max) {
      throw usage(flag + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }
}
