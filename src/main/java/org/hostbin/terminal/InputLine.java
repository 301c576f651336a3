package org.hostbin.terminal;

import java.util.ArrayList;
import java.util.List;

/** The line being typed, with its cursor and the lines entered before it. */
final class InputLine {
  private static final int MAX_HISTORY = 200;

  /** A paste that never ends its line must not fill the memory. */
  private static final int MAX_CHARS = 4096;

  private final List<String> history = new ArrayList<>();
  private String before = "";
  private String after = "";
  private String draft = "";
  private int historyPosition;

  String beforeCursor() {
    return before;
  }

  String afterCursor() {
    return after;
  }

  boolean isEmpty() {
    return before.isEmpty() && after.isEmpty();
  }

  void insert(String text) {
    before += before.length() + after.length() < MAX_CHARS ? text : "";
  }

  void replaceBeforeCursor(String text) {
    before = text;
  }

  /** Returns the line, adds it to the history, and clears the input. */
  String take() {
    String line = before + after;
    history.remove(line);
    if (!line.isBlank()) {
      history.add(0, line);
    }
    history.subList(Math.min(MAX_HISTORY, history.size()), history.size()).clear();
    before = "";
    after = "";
    historyPosition = 0;
    return line;
  }

  void edit(Key key) {
    switch (key) {
      case LEFT -> after = cutBefore(lastCharacterLength()) + after;
      case RIGHT -> before += cutAfter(firstCharacterLength());
      case WORD_LEFT -> after = cutBefore(lastWordLength()) + after;
      case WORD_RIGHT ->
          before += cutAfter(after.length() - after.replaceFirst("^\\s*\\S*", "").length());
      case HOME -> after = cutBefore(before.length()) + after;
      case END -> before += cutAfter(after.length());
      case BACKSPACE -> cutBefore(lastCharacterLength());
      case DELETE, END_OF_INPUT -> cutAfter(firstCharacterLength());
      case DELETE_WORD -> cutBefore(lastWordLength());
      case DELETE_TO_START -> before = "";
      case DELETE_TO_END -> after = "";
      case UP -> recall(historyPosition + 1);
      case DOWN -> recall(historyPosition - 1);
      default -> {}
    }
  }

  private int lastCharacterLength() {
    return before.isEmpty() ? 0 : Character.charCount(before.codePointBefore(before.length()));
  }

  private int firstCharacterLength() {
    return after.isEmpty() ? 0 : Character.charCount(after.codePointAt(0));
  }

  private int lastWordLength() {
    return before.length() - (before.stripTrailing().lastIndexOf(' ') + 1);
  }

  private String cutBefore(int count) {
    String cut = before.substring(before.length() - count);
    before = before.substring(0, before.length() - count);
    return cut;
  }

  private String cutAfter(int count) {
    String cut = after.substring(0, count);
    after = after.substring(count);
    return cut;
  }

  private void recall(int steps) {
    if (steps >= 0 && steps <= history.size()) {
      draft = historyPosition == 0 ? before + after : draft;
      historyPosition = steps;
      before = steps == 0 ? draft : history.get(steps - 1);
      after = "";
    }
  }
}
