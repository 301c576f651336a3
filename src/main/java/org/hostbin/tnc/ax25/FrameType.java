package org.hostbin.tnc.ax25;

/** The frame types, by their bits without sequence numbers and poll bit. */
public enum FrameType {
  I(0x00),
  RR(0x01),
  RNR(0x05),
  REJ(0x09),
  SABM(0x2f),
  DISC(0x43),
  DM(0x0f),
  UA(0x63),
  FRMR(0x87),
  UI(0x03),
  /** Undefined in 2.0, which includes SABME, SREJ and XID. */
  UNKNOWN(-1);

  final int pattern;

  FrameType(int pattern) {
    this.pattern = pattern;
  }
}
