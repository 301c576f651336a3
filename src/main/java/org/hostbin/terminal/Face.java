package org.hostbin.terminal;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Optional;

/** How the screens reach the operator, and the operator's lines reach the commands. */
public abstract sealed class Face permits FullScreen, PlainLines {
  Face() {}

  /**
   * The split screen if this process has a terminal that can show one, and otherwise plain lines.
   *
   * @param interactive false to not even look for a terminal
   */
  public static Face choose(
      boolean interactive, boolean coloured, InputStream in, PrintWriter out) {
    Optional<Face> screen = interactive ? FullScreen.open(new Palette(coloured)) : Optional.empty();
    return screen.orElseGet(() -> new PlainLines(in, out));
  }

  /** Returns when the session is over, with the terminal as it was. */
  abstract void run(Sitting sitting) throws IOException;
}
