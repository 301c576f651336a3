package org.hostbin.protocol.yapp;

import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** A YAPP packet, or bytes between packets. */
sealed interface Packet permits ControlPacket, Packet.WithLength, Packet.Stray {
  /** The packets whose second byte is their length. */
  enum Kind {
    HEADER(0x01), // HD
    DATA(0x02), // DT
    TEXT(0x10),
    /** A refusal (NR), or a request to resume (RE). */
    NOT_READY(0x15),
    CANCEL(0x18); // CN

    private static final int MAX_REASON_BYTES = 100;

    final int type;

    Kind(int type) {
      this.type = type;
    }

    Bytes encode(Bytes body) {
      return Bytes.of(type, body.size()).concat(body);
    }

    Bytes withReason(String reason) {
      return encode(Bytes.ofUtf8(reason).take(MAX_REASON_BYTES));
    }
  }

  /**
   * A packet with a length and a body. {@code checksumOk} is false only for a data block whose sum
   * is wrong.
   */
  record WithLength(Kind kind, Bytes body, boolean checksumOk) implements Packet {
    String text() {
      return Text.decode(body).strip();
    }
  }

  /** Bytes that start no packet: text, or a stream that is out of step. */
  record Stray(Bytes bytes) implements Packet {}

  static int sum(Bytes data) {
    return data.latin1().chars().sum() & 0xff;
  }
}
