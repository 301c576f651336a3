package org.hostbin.cli.container;

/** The containers that {@code pack} and {@code --wrap} can write. */
public enum ContainerFormat {
  MACBINARY(2),
  MACBINARY1(1),
  MACBINARY2(2),
  MACBINARY3(3),
  BINARY2(0);

  /** 0 if it is not MacBinary. */
  public final int macVersion;

  ContainerFormat(int macVersion) {
    this.macVersion = macVersion;
  }
}
