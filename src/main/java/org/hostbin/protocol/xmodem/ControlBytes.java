package org.hostbin.protocol.xmodem;

import org.hostbin.data.Bytes;

/** The control bytes of XMODEM. */
final class ControlBytes {
  static final int SOH = 0x01;
  static final int STX = 0x02;
  static final int EOT = 0x04;
  static final int ACK = 0x06;
  static final int NAK = 0x15;
  static final int CAN = 0x18;
  static final int CONTROL_Z = 0x1a;
  static final int ESC = 0x1b;
  static final int WANT_CRC = 'C';

  /** CP/M's IMP and KMD add this to the C, to say that they also take blocks of 1024 bytes. */
  static final int WANT_LONG_BLOCKS = 'K';

  /** Two in a row cancel; more are sent in case the line loses some. */
  static final Bytes CANCEL = Bytes.of(CAN, CAN, CAN, CAN);

  static final int MAX_TRIES = 10;

  private ControlBytes() {}

  /** Whether a byte could be part of what a BBS or an operator writes before a transfer. */
  static boolean isText(int b) {
    return b >= ' ' || (b >= 7 && b <= '\r') || b == ESC;
  }
}
