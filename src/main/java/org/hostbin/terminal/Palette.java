package org.hostbin.terminal;

import org.jline.utils.AttributedStyle;

/** The text style of each part of the screen. Without colour there is still bold and inverse. */
record Palette(boolean coloured) {
  AttributedStyle bar() {
    return AttributedStyle.INVERSE;
  }

  AttributedStyle transfer() {
    return colour(AttributedStyle.BOLD, AttributedStyle.GREEN);
  }

  AttributedStyle of(StatusBars.Tab tab) {
    return switch (tab.state()) {
      case SELECTED -> AttributedStyle.BOLD;
      case NEEDS_ATTENTION -> colour(bar().bold(), AttributedStyle.YELLOW);
      case NORMAL -> bar();
    };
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
