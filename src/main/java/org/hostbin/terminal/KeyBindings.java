package org.hostbin.terminal;

import java.util.List;
import java.util.function.Consumer;

/** What each key does. The caller holds the lock on {@link Screens}. */
final class KeyBindings {
  final InputLine input = new InputLine();

  /** The completions that Tab found, shown until the next key. */
  List<String> candidates = List.of();

  private final Screens screens;
  private final Completer completer;
  private final Consumer<String> enter;

  KeyBindings(Screens screens, Completer completer, Consumer<String> enter) {
    this.screens = screens;
    this.completer = completer;
    this.enter = enter;
  }

  void type(String text) {
    candidates = List.of();
    input.insert(text);
  }

  /** {@code page} is how many lines the screen has room for. */
  void press(Key key, int page) {
    candidates = List.of();
    switch (key) {
      case ENTER -> enter.accept(input.take());
      case TAB -> {
        Completer.Completion completion = completer.complete(input.beforeCursor());
        input.replaceBeforeCursor(completion.line());
        candidates = completion.candidates();
      }
      case PAGE_UP -> screens.scrollBack(Math.max(1, page / 2));
      case PAGE_DOWN -> screens.scrollBack(-Math.max(1, page / 2));
      case NEXT_UNREAD -> screens.show(nextUnread());
      case MONITOR -> toggle(Screens.View.MONITOR);
      case HEARD -> toggle(Screens.View.HEARD);
      case INTERRUPT, END_OF_INPUT -> quitOrEdit(key);
      default -> input.edit(key);
    }
  }

  private Channel nextUnread() {
    return screens.channels.stream()
        .filter(channel -> channel.unread)
        .findFirst()
        .orElse(screens.channel(screens.current().number % screens.channels.size() + 1));
  }

  private void toggle(Screens.View view) {
    if (screens.view == view) {
      screens.show(screens.current());
    } else {
      screens.view = view;
    }
  }

  private void quitOrEdit(Key key) {
    if (input.isEmpty()) {
      enter.accept(TerminalCommand.QUIT.word());
    } else if (key == Key.INTERRUPT) {
      input.take();
    } else {
      input.edit(key);
    }
  }
}
