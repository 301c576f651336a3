package org.hostbin.tnc.ax25;

/** The frame types, by their bits without sequence numbers and poll bit. */
public enum FrameType {
  I(0x00),
  RR(0x01),
  RNR(0x05),
  REJ(0x09),
  SREJ(0x0d),
  SABM(0x2f),
  SABME(0x6f),
  DISC(0x43),
  DM(0x0f),
  UA(0x63),
  FRMR(0x87),
  UI(0x03),
  XID(0xaf),
  TEST(0xe3),
  UNKNOWN(-1);

  final int pattern;

  FrameType(int pattern) {
    this.pattern = pattern;
  }

  /** Whether this asks for a connection. */
  public boolean isCall() {
    return this == SABM || this == SABME;
  }
}
