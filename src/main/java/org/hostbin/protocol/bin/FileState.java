package org.hostbin.protocol.bin;

import java.util.stream.Stream;

/** What has become of a listed file, as its receiver tells the sender. */
enum FileState {
  WANTED('.'),
  STORED('+'),
  WAS_THERE('='),
  REFUSED('-'),
  /** The sender has said that it cannot send it. */
  SKIPPED('!');

  final char symbol;

  FileState(char symbol) {
    this.symbol = symbol;
  }

  static FileState of(int symbol) {
    return Stream.of(values()).filter(state -> state.symbol == symbol).findFirst().orElseThrow();
  }
}
