package org.hostbin.terminal;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.time.Duration;
import org.hostbin.data.Bytes;
import org.hostbin.data.Encoding;
import org.hostbin.radio.Connection;

/**
 * The terminal for a pipe, a script or a screen reader: lines in and lines out, each with the
 * number of its channel. At the end of the input it finishes the files under way, and quits.
 */
final class PlainDisplay extends TerminalDisplay {
  /** How long a prompt waits for a line ending that may be in the next frame. */
  private static final Duration PROMPT_DELAY = Duration.ofMillis(300);

  private final InputStream in;
  private final PrintWriter out;
  private volatile boolean inputEnded;

  PlainDisplay(InputStream in, PrintWriter out) {
    this.in = in;
    this.out = out;
  }

  @Override
  void run(TerminalSession session) {
    Screens screens = session.screens;
    synchronized (screens) {
      for (Channel channel : screens.channels) {
        Lists.reverse(channel.text.visibleNewestFirst(Scrollback.MAX_LINES))
            .forEach(line -> print(channel, line));
      }
      screens.onLine = this::print;
      screens.monitor.onLine = line -> printMonitored(screens, line);
    }
    Thread reader = new Thread(() -> read(session), "keyboard");
    reader.setDaemon(true);
    reader.start();
    while (!session.isOver()) {
      boolean quiet = !session.awaitChange(PROMPT_DELAY);
      synchronized (screens) {
        if (quiet) {
          screens.channels.forEach(channel -> channel.text.flushPrompt());
        }
        if (inputEnded && screens.channels.stream().allMatch(Channel::isIdle)) {
          session.quitAfterScript();
        }
      }
    }
  }

  private void print(Channel channel, Line line) {
    out.println("[" + channel.number + "] " + line.marked());
  }

  private void printMonitored(Screens screens, Line line) {
    if (screens.view == Screens.View.MONITOR) {
      out.println("[M] " + line.marked());
    }
  }

  private void read(TerminalSession session) {
    StreamDecoder decoder = new StreamDecoder(Encoding.UTF8);
    StringBuilder line = new StringBuilder();
    byte[] buffer = new byte[1024];
    try {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int c : decoder.decode(Bytes.copyOf(buffer, 0, count)).codePoints().toArray()) {
          addCharacter(c, line, session);
        }
      }
    } catch (IOException noInput) {
      // Standard input is unreadable, as under nohup. Treat it as ended.
    }
    if (!line.isEmpty()) {
      addCharacter('\n', line, session);
    }
    inputEnded = true;
  }

  private void addCharacter(int c, StringBuilder line, TerminalSession session) {
    if (c == '\n') {
      enter(line.toString(), session);
      line.setLength(0);
    } else if (c != '\ufeff' && line.length() <= Connection.MAX_LINE_BYTES) {
      line.appendCodePoint(c);
    }
  }

  private void enter(String line, TerminalSession session) {
    Screens screens = session.screens;
    synchronized (screens) {
      session.enter(line);
      if (screens.view == Screens.View.HEARD) {
        screens.heard.table().forEach(row -> screens.tellOperator(Line.Kind.PLAIN, row));
      }
    }
  }
}
