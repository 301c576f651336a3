package org.hostbin.terminal;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Optional;

/** The terminal's user interface: shows the channels and reads the operator's input. */
public abstract sealed class TerminalDisplay permits FullScreenDisplay, PlainDisplay {
  TerminalDisplay() {}

  /**
   * The split screen if this process has a terminal that can show one, and otherwise plain lines.
   *
   * @param interactive false to not even look for a terminal
   */
  public static TerminalDisplay choose(
      boolean interactive, boolean coloured, InputStream in, PrintWriter out) {
    Optional<TerminalDisplay> screen =
        interactive ? FullScreenDisplay.open(new Palette(coloured)) : Optional.empty();
    return screen.orElseGet(() -> new PlainDisplay(in, out));
  }

  /** Returns when the session is over, with the terminal as it was. */
  abstract void run(TerminalSession session) throws IOException;
}
