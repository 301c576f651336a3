package org.hostbin.protocol.yapp;

import org.hostbin.data.Bytes;

/** The packets that have two bytes and no length. */
enum ControlPacket implements Packet {
  SEND_INIT(0x05, 1),
  RECEIVER_READY(0x06, 1),
  SEND_PLAIN(0x06, 2),
  END_OF_FILE_SEEN(0x06, 3),
  END_SEEN(0x06, 4),
  CANCEL_SEEN(0x06, 5),
  SEND_WITH_SUMS(0x06, 6),
  END_OF_FILE(0x03, 1),
  END(0x04, 1);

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
