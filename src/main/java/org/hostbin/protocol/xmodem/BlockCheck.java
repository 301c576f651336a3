package org.hostbin.protocol.xmodem;

import java.util.Optional;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;

/** XMODEM's two block checks, the 8-bit sum and CRC-16, and the coding of a block with either. */
enum BlockCheck {
  SUM(1),
  CRC(2);

  static final int SHORT_BLOCK = 128;
  static final int LONG_BLOCK = 1024;
  static final int HEADER_BYTES = 3;

  private final int bytes;

  BlockCheck(int bytes) {
    this.bytes = bytes;
  }

  static int dataBytes(int firstByte) {
    return firstByte == ControlBytes.STX ? LONG_BLOCK : SHORT_BLOCK;
  }

  int blockBytes(int firstByte) {
    return HEADER_BYTES + dataBytes(firstByte) + bytes;
  }

  Bytes encode(int number, Bytes data) {
    int start = data.size() == LONG_BLOCK ? ControlBytes.STX : ControlBytes.SOH;
    int crc = Crc16.XMODEM.of(data);
    Bytes check = this == CRC ? Bytes.of(crc >> 8, crc) : Bytes.of(data.latin1().chars().sum());
    return Bytes.of(start, number, ~number).concat(data).concat(check);
  }

  /** The data, if the block is complete and its number and check are valid. */
  Optional<Bytes> decode(Bytes block) {
    if (block.size() != blockBytes(block.at(0))) {
      return Optional.empty();
    }
    Bytes data = block.slice(HEADER_BYTES, block.size() - bytes);
    return Optional.of(data).filter(any -> encode(block.at(1), data).equals(block));
  }
}
