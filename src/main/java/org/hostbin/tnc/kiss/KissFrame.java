package org.hostbin.tnc.kiss;

import java.io.ByteArrayOutputStream;
import org.hostbin.data.Bytes;

/**
 * One frame between host and modem: FEND, a byte with the port in its high half and the command in
 * its low half, the data, and FEND. Within it FEND and FESC are escaped.
 */
public record KissFrame(int port, int command, Bytes data) {
  public static final int DATA = 0;
  public static final int TX_DELAY = 1;
  public static final int PERSISTENCE = 2;
  public static final int SLOT_TIME = 3;
  static final int FULL_DUPLEX = 5;

  static final int FEND = 0xc0;
  static final int FESC = 0xdb;
  static final int TFEND = 0xdc;
  static final int TFESC = 0xdd;

  public Bytes encode() {
    return encode(false);
  }

  /**
   * A Kenwood radio leaves KISS mode when {@code TC 0} and CR pass its port, even inside a frame.
   * With {@code escapesC}, FESC goes before each C, and such a radio removes it again. Other modems
   * would drop the letter, so this is not done for all.
   */
  Bytes encode(boolean escapesC) {
    Bytes content = Bytes.of(port << 4 | command).concat(data);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(FEND);
    for (int i = 0; i < content.size(); i++) {
      int b = content.at(i);
      if (b == FEND || b == FESC) {
        out.write(FESC);
        out.write(b == FEND ? TFEND : TFESC);
      } else if (escapesC && b == 'C') {
        out.write(FESC);
        out.write(b);
      } else {
        out.write(b);
      }
    }
    out.write(FEND);
    return Bytes.copyOf(out.toByteArray());
  }
}
