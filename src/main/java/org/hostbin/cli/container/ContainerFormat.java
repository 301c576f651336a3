package org.hostbin.cli.container;

/** The containers that {@code pack} and {@code --wrap} can write. */
public enum ContainerFormat {
  MACBINARY(2),
  MACBINARY1(1),
  MACBINARY2(2),
  MACBINARY3(3),
  BINARY2(0);

  /** The MacBinary version, 1 to 3; 0 for Binary II. */
  public final int macVersion;

  ContainerFormat(int macVersion) {
    this.macVersion = macVersion;
  }
}
