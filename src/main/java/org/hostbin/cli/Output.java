package org.hostbin.cli;

import java.io.PrintWriter;
import org.hostbin.data.Text;

/**
 * Everything a command prints. Results go to standard output, as text or as one JSON object a line;
 * the rest goes to standard error. All text is made printable here, wherever it came from.
 */
final class Output {
  private static final String ERASE_FROM_LINE_ABOVE = "\r\033[A\033[J";

  /** Saves the cursor, goes up, writes, clears the rest, and restores the cursor. */
  private static final String REDRAW_LINE_ABOVE = "\033" + "7\033[A\r%s\033[K\033" + "8";

  private final Console console;
  private final boolean json;
  private String statusLine = "";

  Output(Console console, boolean json) {
    this.console = console;
    this.json = json;
  }

  boolean isJson() {
    return json;
  }

  boolean hasStatusLine() {
    return console.interactive() && !json;
  }

  /** A line of results; left out with {@code --json}. */
  synchronized void result(String line) {
    if (!json) {
      print(console.out(), line);
    }
  }

  /** Printed only with {@code --json}. */
  synchronized void json(JsonLine object) {
    if (json) {
      console.out().println(object);
    }
  }

  synchronized void note(String line) {
    print(console.err(), line);
  }

  /** Something the operator should know, which with {@code --json} is an event. */
  void warn(String message) {
    if (json) {
      json(JsonLine.event("notice").with("text", message));
    } else {
      note(message);
    }
  }

  /**
   * Shows a line that is redrawn in place; an empty one removes it. It stands above the cursor, so
   * that the operator can type undisturbed.
   */
  synchronized void status(String line) {
    if (statusLine.isEmpty()) {
      console.err().print(line.isEmpty() ? "" : line + "\n");
    } else {
      console
          .err()
          .print(line.isEmpty() ? ERASE_FROM_LINE_ABOVE : REDRAW_LINE_ABOVE.formatted(line));
    }
    console.err().flush();
    statusLine = line;
  }

  /** The terminal has echoed something, so the status line is no longer where it was. */
  synchronized void cursorMoved() {
    statusLine = "";
  }

  /** Reports how the command ended, and returns its exit status. {@code error} may be empty. */
  int end(Exit exit, String error, JsonLine details) {
    status("");
    if (!error.isEmpty()) {
      note("hostbin: " + error);
      details.with("error", error);
    }
    json(details.with("ok", exit == Exit.DONE).with("exit", exit.status));
    return exit.status;
  }

  int done(JsonLine details) {
    return end(Exit.DONE, "", details);
  }

  private void print(PrintWriter stream, String line) {
    String status = statusLine;
    status("");
    stream.println(Text.printable(line));
    status(status);
  }
}
