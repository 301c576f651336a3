package org.hostbin.cli;

/** The containers that {@code pack} and {@code --wrap} can write. */
enum Format {
  MACBINARY(2),
  MACBINARY1(1),
  MACBINARY2(2),
  MACBINARY3(3),
  BINARY2(0);

  /** 0 if it is not MacBinary. */
  final int macVersion;

  Format(int macVersion) {
    this.macVersion = macVersion;
  }
}
