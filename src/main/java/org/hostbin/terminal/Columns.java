package org.hostbin.terminal;

import java.util.ArrayList;
import java.util.List;
import org.jline.utils.WCWidth;

/** Fits printable text to a number of terminal columns, of which some characters take two. */
final class Columns {
  private Columns() {}

  static int of(String text) {
    return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
  }

  /** The longest prefix that fits. */
  static String head(String text, int columns) {
    int used = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      used += Math.max(0, WCWidth.wcwidth(text.codePointAt(i)));
      if (used > columns) {
        return text.substring(0, i);
      }
    }
    return text;
  }

  /** The longest suffix that fits. */
  static String tail(String text, int columns) {
    String reversed = new StringBuilder(text).reverse().toString();
    return text.substring(text.length() - head(reversed, columns).length());
  }

  /** Cut or padded to exactly that width. */
  static String fit(String text, int columns) {
    String head = head(text, columns);
    return head + " ".repeat(Math.max(0, columns - of(head)));
  }

  /** Breaks at a space where one is near the edge. */
  static List<String> wrap(String text, int columns) {
    List<String> rows = new ArrayList<>();
    String rest = text;
    for (String head = head(rest, columns);
        head.length() < rest.length() && !head.isEmpty();
        head = head(rest, columns)) {
      int space = rest.lastIndexOf(' ', head.length());
      boolean atSpace = space > head.length() * 2 / 3;
      rows.add(atSpace ? rest.substring(0, space) : head);
      rest = rest.substring(atSpace ? space + 1 : head.length());
    }
    rows.add(head(rest, columns));
    return rows;
  }
}
