package org.hostbin.cli.tnc;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.function.Function;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Asks on standard error and reads the answers from standard input, one a line. */
final class Questions {
  /** Ends a run whose input is a program that gives the same answer for ever. */
  static final int MAX_TRIES = 5;

  private static final int MAX_LINE_BYTES = 4096;

  private final Console console;
  private boolean isAfterCr;

  Questions(Console console) {
    this.console = console;
  }

  /**
   * Asks until {@code parser} takes the answer. It refuses one by throwing {@link
   * IllegalArgumentException} with a message for the operator.
   *
   * @param preset stands for an empty answer; may be empty itself
   */
  <T> T ask(String question, String preset, Function<String, T> parser) {
    for (int tries = 1; ; tries++) {
      console
          .err()
          .print(Text.printable(question + (preset.isEmpty() ? "" : " [" + preset + "]") + ": "));
      console.err().flush();
      String answer = readLine().replace("\ufeff", "").strip();
      try {
        return parser.apply(answer.isEmpty() ? preset : answer);
      } catch (IllegalArgumentException wrong) {
        String reason = String.valueOf(wrong.getMessage()).replaceFirst("\\.?$", ".");
        if (tries == MAX_TRIES) {
          throw CommandFailure.usage(reason + " Nothing was written.");
        }
        console.err().println(Text.printable(reason));
      }
    }
  }

  boolean confirm(String question) {
    return ask(
        question + " (yes or no)",
        "",
        answer -> {
          checkArgument(answer.matches("(?i)y|yes|n|no"), "Type yes or no");
          return answer.matches("(?i)y|yes");
        });
  }

  private String readLine() {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = read();
    next = isAfterCr && next == '\n' ? read() : next;
    for (; next >= 0 && next != '\r' && next != '\n'; next = read()) {
      line.write(next);
      if (line.size() > MAX_LINE_BYTES) {
        throw CommandFailure.usage("standard input has a line too long to be an answer.");
      }
    }
    isAfterCr = next == '\r';
    if (next < 0 || !console.inputIsTerminal()) {
      // No echo has ended the question's line.
      console.err().println();
    }
    if (next < 0 && line.size() == 0) {
      throw CommandFailure.usage(
          "the input ended, and nothing was written. To be asked nothing, give --yes, --mycall and --port.");
    }
    return Text.decode(Bytes.copyOf(line.toByteArray()));
  }

  private int read() {
    try {
      return console.in().read();
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot read standard input", failure);
    }
  }
}
