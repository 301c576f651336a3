package org.hostbin.terminal;

import org.jline.utils.AttributedStyle;

/** The look of each part. Without colour there is still bold and inverse. */
record Palette(boolean coloured) {
  AttributedStyle bar() {
    return AttributedStyle.INVERSE;
  }

  AttributedStyle transfer() {
    return colour(AttributedStyle.BOLD, AttributedStyle.GREEN);
  }

  AttributedStyle of(StatusBars.Tab tab) {
    if (tab.inFront()) {
      return AttributedStyle.BOLD;
    }
    return tab.unread() ? colour(bar().bold(), AttributedStyle.YELLOW) : bar();
  }

  AttributedStyle of(Line.Kind kind) {
    return switch (kind) {
      case PEER, PLAIN -> AttributedStyle.DEFAULT;
      case OWN -> AttributedStyle.BOLD;
      case NOTICE -> colour(AttributedStyle.DEFAULT, AttributedStyle.CYAN);
      case ERROR -> colour(AttributedStyle.BOLD, AttributedStyle.RED);
    };
  }

  private AttributedStyle colour(AttributedStyle style, int colour) {
    return coloured ? style.foreground(colour) : style;
  }
}
