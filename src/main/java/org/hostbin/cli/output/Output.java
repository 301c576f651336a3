package org.hostbin.cli.output;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import org.hostbin.data.Text;

/**
 * Everything a command prints. Results go to standard output, as text or as one JSON object a line;
 * the rest goes to standard error. All text is made printable here, wherever it came from.
 */
public final class Output {
  private static final String ERASE_FROM_LINE_ABOVE = "\r\033[A\033[J";

  /** Saves the cursor, goes up, writes, clears the rest, and restores the cursor. */
  private static final String REDRAW_LINE_ABOVE = "\033" + "7\033[A\r%s\033[K\033" + "8";

  private final Console console;
  private final boolean json;
  private final Set<String> warnedOnce = new HashSet<>();
  private String statusLine = "";

  public Output(Console console, boolean json) {
    this.console = console;
    this.json = json;
  }

  public boolean isJson() {
    return json;
  }

  public boolean hasStatusLine() {
    return console.interactive() && !json;
  }

  /** A line of results; left out with {@code --json}. */
  public synchronized void result(String line) {
    if (!json) {
      print(console.out(), line);
    }
  }

  /** Printed only with {@code --json}. */
  public synchronized void json(JsonLine object) {
    if (json) {
      console.out().println(object);
    }
  }

  /** A line on standard error, with or without {@code --json}. */
  public synchronized void note(String line) {
    print(console.err(), line);
  }

  /** A warning on standard error, or with {@code --json} a {@code notice} event. */
  public void warn(String message) {
    if (json) {
      json(JsonLine.event("notice").with("text", message));
    } else {
      note(message);
    }
  }

  /** Like {@link #warn}, unless this method has had the same message before. */
  public synchronized void warnOnce(String message) {
    if (warnedOnce.add(message)) {
      warn(message);
    }
  }

  /**
   * Shows a line that is redrawn in place; an empty one removes it. It stands above the cursor, so
   * that the operator can type undisturbed.
   */
  public synchronized void status(String line) {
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
  public synchronized void cursorMoved() {
    statusLine = "";
  }

  /** Reports how the command ended, and returns its exit status. {@code error} may be empty. */
  public int end(ExitStatus exit, String error, JsonLine details) {
    status("");
    if (!error.isEmpty()) {
      note("hostbin: " + error);
      details.with("error", error);
    }
    json(details.with("ok", exit == ExitStatus.DONE).with("exit", exit.status));
    return exit.status;
  }

  public int done(JsonLine details) {
    return end(ExitStatus.DONE, "", details);
  }

  private void print(PrintWriter stream, String line) {
    String status = statusLine;
    status("");
    stream.println(Text.printable(line));
    status(status);
  }
}
