package org.hostbin.terminal;

import com.google.common.collect.Streams;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** The lines of one channel or of the monitor, and the peer's unfinished last line. */
final class Scrollback {
  static final int MAX_LINES = 2000;

  /** A longer line is broken, so that a peer that never ends one cannot fill the memory. */
  private static final int MAX_LINE_CHARS = 500;

  private final Deque<Line> lines = new ArrayDeque<>();
  private final StringBuilder unfinished = new StringBuilder();

  /** Is given each line when it is finished. */
  Consumer<Line> onLine;

  private boolean skipNextLineEnd;

  /** How many of the newest lines are scrolled off the bottom of the screen. */
  private int linesBelow;

  Scrollback(Consumer<Line> onLine) {
    this.onLine = onLine;
  }

  void addFromPeer(String text) {
    for (int c : text.codePoints().toArray()) {
      if (c != '\n') {
        unfinished.appendCodePoint(c);
      } else if (!skipNextLineEnd) {
        endLine();
      }
      skipNextLineEnd = false;
      if (unfinished.length() >= MAX_LINE_CHARS) {
        flushUnfinished();
      }
    }
  }

  void add(Line.Kind kind, String text) {
    flushUnfinished();
    append(new Line(kind, text));
    skipNextLineEnd |= kind == Line.Kind.NOTICE;
  }

  /**
   * Ends the unfinished line if it looks like a prompt, for a display that shows only whole lines.
   */
  void flushPrompt() {
    if (unfinished.toString().matches(".*[>:?] ?")) {
      flushUnfinished();
    }
  }

  /** Ends the unfinished line early. If its line ending then arrives, no empty line is added. */
  private void flushUnfinished() {
    if (!unfinished.isEmpty()) {
      endLine();
      skipNextLineEnd = true;
    }
  }

  private void endLine() {
    append(new Line(Line.Kind.PEER, unfinished.toString()));
    unfinished.setLength(0);
  }

  private void append(Line line) {
    lines.add(line);
    if (lines.size() > MAX_LINES) {
      lines.removeFirst();
    }
    // Someone who is reading further up keeps their place.
    scrollBack(linesBelow > 0 ? 1 : 0);
    onLine.accept(line);
  }

  /** A negative count scrolls forward. */
  void scrollBack(int count) {
    linesBelow = Math.max(0, Math.min(lines.size() - 1, linesBelow + count));
  }

  int linesBelow() {
    return linesBelow;
  }

  /** Up to {@code count} lines that end at the screen's lower edge, the lowest first. */
  List<Line> visibleNewestFirst(int count) {
    List<Line> shown = new ArrayList<>();
    if (linesBelow == 0 && !unfinished.isEmpty()) {
      shown.add(new Line(Line.Kind.PEER, unfinished.toString()));
    }
    Streams.stream(lines.descendingIterator()).skip(linesBelow).limit(count).forEach(shown::add);
    return shown;
  }
}
