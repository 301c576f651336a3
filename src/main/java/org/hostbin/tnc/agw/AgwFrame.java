package org.hostbin.tnc.agw;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.ax25.Frame;

/**
 * One message to or from an AGWPE server. The layout is that of Dire Wolf's {@code server.c} and
 * LinBPQ's {@code AGWAPI.c}; the bytes not named here are reserved:
 *
 * <pre>
 *  0  radio port, from 0      8  callsign "from", 10 bytes, ended by a zero
 *  4  kind, a letter         18  callsign "to", likewise
 *  6  AX.25 PID              28  length of the data, 4 bytes, low byte first
 *                            36  data
 * </pre>
 *
 * @param from as the server wrote it, so not always a callsign
 */
public record AgwFrame(int radioPort, char kind, int pid, String from, String to, Bytes data) {
  /** Dire Wolf's longest message is a monitored frame of 2048 data bytes behind a line of text. */
  public static final int MAX_DATA_BYTES = 4096;

  static final int HEADER_BYTES = 36;
  static final int CALLSIGN_BYTES = 10;

  static final char VERSION = 'R';
  static final char RADIO_PORTS = 'G';
  static final char LOGIN = 'P';
  static final char REGISTER = 'X';
  static final char CONNECT = 'C';
  static final char CONNECT_VIA = 'v';
  static final char DATA = 'D';
  static final char DISCONNECT = 'd';
  static final char OUTSTANDING = 'Y';

  /** From us it switches the copies of heard frames on or off. */
  static final char TOGGLE_RAW = 'k';

  /** A whole AX.25 frame behind one byte that names the radio port again. */
  static final char RAW = 'K';

  private static final int KIND_AT = 4;
  private static final int PID_AT = 6;
  private static final int FROM_AT = 8;
  private static final int TO_AT = 18;
  private static final int LENGTH_AT = 28;

  public AgwFrame {
    checkArgument(data.size() <= MAX_DATA_BYTES, "%s bytes of data", data.size());
    checkArgument(from.length() < CALLSIGN_BYTES && to.length() < CALLSIGN_BYTES, "long callsign");
  }

  /** A request that concerns no station. */
  static AgwFrame of(char kind, Bytes data) {
    return new AgwFrame(0, kind, 0, "", "", data);
  }

  /** A request to transmit {@code frame} as it is. */
  static AgwFrame raw(int radioPort, Frame frame) {
    return new AgwFrame(radioPort, RAW, 0, "", "", Bytes.of(radioPort << 4).concat(frame.encode()));
  }

  public Bytes encode() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + data.size()).order(ByteOrder.LITTLE_ENDIAN);
    out.put(0, (byte) radioPort).put(KIND_AT, (byte) kind).put(PID_AT, (byte) pid);
    out.put(FROM_AT, Bytes.ofLatin1(from).toArray()).put(TO_AT, Bytes.ofLatin1(to).toArray());
    out.putInt(LENGTH_AT, data.size()).put(HEADER_BYTES, data.toArray());
    return Bytes.copyOf(out.array());
  }

  /** Whether the bytes can be a header. No other check exists: the stream has no marks or sums. */
  static boolean isHeader(Bytes header) {
    int lowerCase = header.at(KIND_AT) | 0x20;
    return lowerCase >= 'a' && lowerCase <= 'z' && dataLength(header) <= MAX_DATA_BYTES;
  }

  static long dataLength(Bytes header) {
    return header.littleEndian(LENGTH_AT, Integer.BYTES);
  }

  static AgwFrame decode(Bytes header, Bytes data) {
    return new AgwFrame(
        header.at(0),
        (char) header.at(KIND_AT),
        header.at(PID_AT),
        callsignAt(header, FROM_AT),
        callsignAt(header, TO_AT),
        data);
  }

  private static String callsignAt(Bytes header, int offset) {
    return upToZero(header.slice(offset, offset + CALLSIGN_BYTES - 1)).strip();
  }

  /** The data as text. Servers end it with a zero, which may be followed by anything. */
  String text() {
    return upToZero(data);
  }

  /** Whether a report of a connection says "CONNECTED To" and not, as for our call, "With". */
  boolean saysIncoming() {
    return !text().contains("CONNECTED With");
  }

  boolean saysRetriedOut() {
    return text().contains("RETRYOUT");
  }

  /** Whether the data belongs to no network layer. A server may leave the PID at zero. */
  boolean hasPlainData() {
    return pid == Frame.PID_NO_LAYER_3 || pid == 0;
  }

  private static String upToZero(Bytes bytes) {
    String text = bytes.latin1();
    int end = text.indexOf(0);
    return end < 0 ? text : text.substring(0, end);
  }
}
