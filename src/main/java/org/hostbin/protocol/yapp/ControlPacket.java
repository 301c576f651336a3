package org.hostbin.protocol.yapp;

import org.hostbin.data.Bytes;

/** The YAPP packets that have two bytes and no length, each with its usual abbreviation. */
enum ControlPacket implements Packet {
  SEND_INIT(0x05, 1), // SI
  RECEIVE_INIT(0x05, 2), // RI
  RECEIVER_READY(0x06, 1), // RR
  RECEIVE_FILE(0x06, 2), // RF
  ACK_END_OF_FILE(0x06, 3), // AF
  ACK_END_OF_TRANSMISSION(0x06, 4), // AT
  ACK_CANCEL(0x06, 5), // CA
  RECEIVE_WITH_SUMS(0x06, 6), // RT
  END_OF_FILE(0x03, 1), // EF
  END_OF_TRANSMISSION(0x04, 1); // ET

  private final int type;
  private final int code;

  ControlPacket(int type, int code) {
    this.type = type;
    this.code = code;
  }

  Bytes bytes() {
    return Bytes.of(type, code);
  }
}
