package org.hostbin.terminal;

import com.google.common.collect.Streams;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** The lines of one screen, and the peer's line that has begun and not ended. */
final class Scrollback {
  static final int MAX_LINES = 2000;

  /** A longer line is broken, so that a peer that never ends one cannot fill the memory. */
  private static final int MAX_LINE_CHARS = 500;

  private final Deque<Line> lines = new ArrayDeque<>();
  private final StringBuilder unfinished = new StringBuilder();

  /** Is given each line when it is finished. */
  Consumer<Line> onLine;

  private boolean brokenOff;

  /** How many of the newest lines lie below the screen. */
  private int hidden;

  Scrollback(Consumer<Line> onLine) {
    this.onLine = onLine;
  }

  void addFromPeer(String text) {
    for (int c : text.codePoints().toArray()) {
      if (c != '\n') {
        unfinished.appendCodePoint(c);
      } else if (!brokenOff) {
        endLine();
      }
      brokenOff = false;
      if (unfinished.length() >= MAX_LINE_CHARS) {
        breakOff();
      }
    }
  }

  void add(Line.Kind kind, String text) {
    breakOff();
    keep(new Line(kind, text));
    brokenOff |= kind == Line.Kind.NOTICE;
  }

  /** For a display that can show only whole lines. */
  void breakOffPrompt() {
    if (unfinished.toString().matches(".*[>:?] ?")) {
      breakOff();
    }
  }

  /**
   * Takes an unfinished line as finished. If its ending comes after all, that adds no empty one.
   */
  private void breakOff() {
    if (!unfinished.isEmpty()) {
      endLine();
      brokenOff = true;
    }
  }

  private void endLine() {
    keep(new Line(Line.Kind.PEER, unfinished.toString()));
    unfinished.setLength(0);
  }

  private void keep(Line line) {
    lines.add(line);
    if (lines.size() > MAX_LINES) {
      lines.removeFirst();
    }
    // Someone who is reading further up keeps their place.
    scrollBack(hidden > 0 ? 1 : 0);
    onLine.accept(line);
  }

  /** Negative for forward. */
  void scrollBack(int count) {
    hidden = Math.max(0, Math.min(lines.size() - 1, hidden + count));
  }

  int hidden() {
    return hidden;
  }

  /** Up to {@code count} lines that end at the screen's lower edge, the lowest first. */
  List<Line> upwards(int count) {
    List<Line> shown = new ArrayList<>();
    if (hidden == 0 && !unfinished.isEmpty()) {
      shown.add(new Line(Line.Kind.PEER, unfinished.toString()));
    }
    Streams.stream(lines.descendingIterator()).skip(hidden).limit(count).forEach(shown::add);
    return shown;
  }
}
