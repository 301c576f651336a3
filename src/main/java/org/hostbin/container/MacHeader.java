package org.hostbin.container;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * The first 128 bytes of MacBinary I (1985), II (1987) and III (1996). Numbers are big-endian.
 *
 * <pre>
 *   1 name length    2 name         65 type, creator    73 flags, high    75 position, folder
 *  81 protected     83 data length  87 resource length  91 created        95 modified
 *  99 comment length
 * II:  101 flags, low   120 secondary header length   122 written by   123 needs   124 CRC
 * III: 102 "mBIN"       106 script, extended flags
 * </pre>
 */
public record MacHeader(Bytes bytes) {
  static final int MAX_NAME_BYTES = 63;
  static final int VERSION_II = 129;
  static final int VERSION_III = 130;

  /** A longer fork would fail the test by which version I is recognised. */
  static final long MAX_FORK_IN_VERSION_I = 0x7fffff;

  private static final Bytes SIGNATURE = Bytes.ofLatin1("mBIN");
  private static final int CRC_AT = 124;

  public MacHeader {
    checkArgument(bytes.size() == Blocks.BYTES);
  }

  static MacHeader of(MacFile file, int version) {
    ByteBuffer header = ByteBuffer.allocate(Blocks.BYTES);
    Bytes name = version == 3 ? MacRoman.shorten(file.name()) : file.name();
    Bytes info = file.finderInfo();
    header.put(1, (byte) name.size()).put(2, name.toArray());
    header.put(65, info.slice(0, 9).toArray()).put(75, info.slice(10, 16).toArray());
    header.put(81, (byte) (file.isProtected() ? 1 : 0));
    header.putInt(83, (int) file.dataFork().size()).putInt(87, (int) file.resourceFork().size());
    header.putInt(91, (int) file.created()).putInt(95, (int) file.modified());
    header.putShort(99, (short) file.comment().size());
    if (version == 3) {
      header.put(102, SIGNATURE.toArray()).put(106, info.slice(24, 26).toArray());
    }
    if (version >= 2) {
      header.put(101, (byte) info.at(9)).putShort(120, (short) file.secondaryHeader().size());
      header.put(122, (byte) (version == 3 ? VERSION_III : VERSION_II)).put(123, (byte) VERSION_II);
      header.putShort(CRC_AT, (short) Crc16.XMODEM.of(Bytes.copyOf(header.array(), 0, CRC_AT)));
    }
    return new MacHeader(Bytes.copyOf(header.array()));
  }

  /**
   * Turns the header that a MacTerminal sender transmits into a valid MacBinary header. The sender
   * tomac moves the protected flag into byte 74 without updating the CRC, and no secondary header
   * or comment is ever sent.
   */
  public static MacHeader fromMacTerminal(Bytes sent) {
    ByteBuffer header = ByteBuffer.wrap(sent.toArray());
    header.put(74, (byte) 0).put(81, (byte) (sent.at(81) | (sent.at(74) >> 6 & 1)));
    header.putShort(99, (short) 0).putShort(120, (short) 0);
    if (new MacHeader(sent).claimsCrc()) {
      header.putShort(CRC_AT, (short) Crc16.XMODEM.of(Bytes.copyOf(header.array(), 0, CRC_AT)));
    }
    return new MacHeader(Bytes.copyOf(header.array()));
  }

  /**
   * Whether the header passes the tests common to all versions: two zero bytes and a valid name
   * length.
   */
  public boolean isPlausible() {
    return bytes.at(0) == 0
        && bytes.at(74) == 0
        && bytes.at(1) >= 1
        && bytes.at(1) <= MAX_NAME_BYTES;
  }

  boolean hasGoodCrc() {
    return bytes.at(122) >= VERSION_II && Crc16.XMODEM.of(bytes.take(CRC_AT)) == number(CRC_AT, 2);
  }

  boolean hasZeroCrc() {
    return number(CRC_AT, 2) == 0;
  }

  /** Whether it has a fork, and a type and creator of printable characters, as real files do. */
  boolean describesTypedFile() {
    return dataLength() + resourceLength() > 0
        && bytes.slice(65, 73).latin1().matches("[ -~\\x80-\\xff]{8}");
  }

  /** The header with zeros in the bytes that version I does not use. */
  MacHeader withoutUnusedEnd(boolean keepsCommentLength) {
    return new MacHeader(
        Bytes.copyOf(
            Arrays.copyOf(bytes.take(keepsCommentLength ? 101 : 99).toArray(), Blocks.BYTES)));
  }

  /** Some real files of version III say that II wrote them, so the signature decides. */
  boolean hasSignature() {
    return bytes.hasAt(102, SIGNATURE);
  }

  boolean claimsCrc() {
    return hasSignature() || (isKnownVersion(bytes.at(122)) && isKnownVersion(bytes.at(123)));
  }

  private static boolean isKnownVersion(int number) {
    return number == VERSION_II || number == VERSION_III;
  }

  int versionNeeded() {
    return bytes.at(123);
  }

  /**
   * Stricter than the test of three zero bytes in the 1985 MacBinary specification, which any run
   * of zeros passes.
   */
  boolean looksLikeVersionOne() {
    return bytes.at(82) == 0
        && bytes.slice(101, 126).latin1().matches("\0*")
        && Math.max(dataLength(), resourceLength()) <= MAX_FORK_IN_VERSION_I
        && !name().latin1().contains("\0")
        // A real file has a type, a length or a date.
        && !bytes.slice(65, 99).latin1().matches("\0*");
  }

  public Bytes name() {
    return bytes.slice(2, 2 + bytes.at(1));
  }

  public long dataLength() {
    return number(83, 4);
  }

  public long resourceLength() {
    return number(87, 4);
  }

  public Optional<Instant> modified() {
    return MacFile.wallClock(number(95, 4)).map(time -> time.toInstant(ZoneOffset.UTC));
  }

  int commentLength() {
    return (int) number(99, 2);
  }

  int secondaryLength() {
    return (int) number(120, 2);
  }

  MacFile toMacFile(Bytes comment, Bytes secondary, FileBytes data, FileBytes resource) {
    ByteBuffer info = ByteBuffer.allocate(MacFile.FINDER_INFO_BYTES);
    info.put(bytes.slice(65, 74).toArray()).put((byte) bytes.at(101));
    info.put(bytes.slice(75, 81).toArray());
    if (hasSignature()) {
      info.put(24, bytes.slice(106, 108).toArray());
    }
    return new MacFile(
        name(),
        Bytes.copyOf(info.array()),
        (bytes.at(81) & 1) == 1,
        number(91, 4),
        number(95, 4),
        comment,
        secondary,
        data,
        resource);
  }

  private long number(int offset, int size) {
    return bytes.bigEndian(offset, size);
  }
}
