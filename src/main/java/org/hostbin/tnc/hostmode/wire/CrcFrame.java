package org.hostbin.tnc.hostmode.wire;

import org.hostbin.base.Fcs;
import org.hostbin.data.Bytes;

/**
 * The envelope of SCS's CRC host mode: {@code aa aa}, then a request or reply and its checksum,
 * with a zero after every further {@code aa}. Two bits of the second byte belong to the envelope.
 *
 * @param plain the request or reply as plain host mode has it
 * @param sequence changes with each new request, and stays the same for a repeat
 * @param restart the request is new whatever its sequence bit says
 */
public record CrcFrame(Bytes plain, boolean sequence, boolean restart) {
  /** What the TNC sends to have a damaged request repeated. */
  public static final Bytes REPEAT_REQUEST = Bytes.of(0xaa, 0xaa, 0xaa, 0x55);

  static final int HEADER_BYTE = 0xaa;
  private static final int SEQUENCE_BIT = 0x80;
  private static final int RESTART_BIT = 0x40;

  public static CrcFrame of(Reply reply) {
    return new CrcFrame(reply.encode(), false, false);
  }

  /** Splits the sequence and restart bits off a request or reply of at least two bytes. */
  static CrcFrame ofFlagged(Bytes frame) {
    int second = frame.at(1);
    return new CrcFrame(
        withSecondByte(frame, second & ~(SEQUENCE_BIT | RESTART_BIT)),
        (second & SEQUENCE_BIT) != 0,
        (second & RESTART_BIT) != 0);
  }

  public Bytes encode() {
    int flags = (sequence ? SEQUENCE_BIT : 0) | (restart ? RESTART_BIT : 0);
    Bytes withCrc = Fcs.append(withSecondByte(plain, plain.at(1) | flags));
    return Bytes.of(HEADER_BYTE, HEADER_BYTE)
        .concat(Bytes.ofLatin1(withCrc.latin1().replace("\252", "\252\0")));
  }

  private static Bytes withSecondByte(Bytes frame, int value) {
    return Bytes.of(frame.at(0), value).concat(frame.drop(2));
  }
}
