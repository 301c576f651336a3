package org.hostbin.protocol.yapp;

import org.hostbin.data.Bytes;

/** The packets that have two bytes and no length. */
enum ControlPacket implements Packet {
  SEND_INIT(0x05, 1),
  RECEIVER_READY(0x06, 1),
  RECEIVE_FILE(0x06, 2),
  ACK_END_OF_FILE(0x06, 3),
  ACK_END_OF_TRANSMISSION(0x06, 4),
  ACK_CANCEL(0x06, 5),
  RECEIVE_WITH_SUMS(0x06, 6),
  END_OF_FILE(0x03, 1),
  END_OF_TRANSMISSION(0x04, 1);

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
