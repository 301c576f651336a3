package org.hostbin.tnc.port;

/**
 * The settings of a serial line. It always has eight data bits, no parity and one stop bit, and
 * never XON/XOFF, whose two bytes occur in data.
 *
 * @param dtr whether to raise DTR, and {@code rts} likewise; some cables key a radio with them
 * @param rtsCts whether to use hardware flow control, which then takes RTS over
 * @param isShared whether to use the port even if another process has it open without a lock
 */
public record SerialLine(int baud, boolean dtr, boolean rts, boolean rtsCts, boolean isShared) {
  public static final int MIN_BAUD = 50;
  public static final int MAX_BAUD = 4_000_000;
  public static final SerialLine DEFAULT = new SerialLine(9600, true, true, false);

  public SerialLine(int baud, boolean dtr, boolean rts, boolean rtsCts) {
    this(baud, dtr, rts, rtsCts, false);
  }

  public SerialLine at(int newBaud) {
    return new SerialLine(newBaud, dtr, rts, rtsCts, isShared);
  }
}
