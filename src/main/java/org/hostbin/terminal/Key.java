package org.hostbin.terminal;

/** What a key, or the sequence that a terminal sends for it, means. */
enum Key {
  ENTER,
  TAB,
  LEFT,
  RIGHT,
  WORD_LEFT,
  WORD_RIGHT,
  HOME,
  END,
  UP,
  DOWN,
  BACKSPACE,
  DELETE,
  DELETE_WORD,
  DELETE_TO_START,
  DELETE_TO_END,
  PAGE_UP,
  PAGE_DOWN,
  NEXT_UNREAD,
  MONITOR,
  HEARD,
  /** Ctrl-C: clears the line, or quits if it is empty. */
  INTERRUPT,
  /** Ctrl-D: deletes forwards, or quits if the line is empty. */
  END_OF_INPUT
}
