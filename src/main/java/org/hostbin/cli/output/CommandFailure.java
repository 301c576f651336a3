package org.hostbin.cli.output;

import java.io.IOException;
import org.hostbin.base.IoErrors;
import org.hostbin.files.SourceFiles;

/** Ends a command with a message for the operator and an exit status. */
public final class CommandFailure extends RuntimeException {
  public final ExitStatus exit;

  public CommandFailure(ExitStatus exit, String message) {
    super(message);
    this.exit = exit;
  }

  public CommandFailure(ExitStatus exit, String what, IOException cause) {
    super(what + ": " + IoErrors.reason(cause), cause);
    this.exit = exit;
  }

  public static CommandFailure usage(String message) {
    return new CommandFailure(ExitStatus.USAGE, message);
  }

  /**
   * An input file that cannot be read ends the command with {@link ExitStatus#USAGE}, and any other
   * file error with {@link ExitStatus#FAILED}.
   */
  public static CommandFailure ofFiles(String what, IOException cause) {
    return cause instanceof SourceFiles.UnreadableException
        ? usage(String.valueOf(cause.getMessage()))
        : new CommandFailure(ExitStatus.FAILED, what, cause);
  }

  public static int requireInRange(String flag, int value, int min, int max) {
    if (value < min || value > max) {
      throw usage(flag + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }
}
