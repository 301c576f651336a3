package org.hostbin.cli;

import java.io.PrintWriter;
import org.hostbin.bytes.Text;

/**
 * Everything a command prints. Results go to standard output, as text or as one JSON object a line;
 * the rest goes to standard error. All text is made printable here, wherever it came from.
 */
final class Output {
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

  /** Redraws the line below all others on a terminal; an empty one removes it. */
  synchronized void status(String line) {
    if (!line.isEmpty() || !statusLine.isEmpty()) {
      String blank = " ".repeat(Math.max(0, statusLine.length() - line.length()));
      console.err().print("\r" + line + blank + (line.isEmpty() ? "\r" : ""));
      console.err().flush();
      statusLine = line;
    }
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
