package org.hostbin.terminal;

import org.hostbin.data.Text;

/**
 * One line of a screen. Its text is made printable here, so that no control character from a peer
 * can reach the display.
 */
record Line(Kind kind, String text) {
  /** Where a line comes from, which decides its colour and prefix. */
  enum Kind {
    PEER(""),
    OWN("> "),
    NOTICE("* "),
    ERROR("! "),
    PLAIN("");

    /** Tells the kinds apart where there is no colour. */
    final String mark;

    Kind(String mark) {
      this.mark = mark;
    }
  }

  private static final int TAB_COLUMNS = 8;

  Line {
    text = Text.printable(expandTabs(text));
  }

  String marked() {
    return kind.mark + text;
  }

  private static String expandTabs(String text) {
    StringBuilder expanded = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '\t') {
        expanded.append(" ".repeat(TAB_COLUMNS - expanded.length() % TAB_COLUMNS));
      } else {
        expanded.append(text.charAt(i));
      }
    }
    return expanded.toString();
  }
}
