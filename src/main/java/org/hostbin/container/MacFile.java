package org.hostbin.container;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * A classic Macintosh file.
 *
 * @param name in Mac OS Roman, 1 to 63 bytes
 * @param finderInfo 32 bytes: type, creator, flags, position, folder, and the extended part
 * @param created seconds since 1904 in no time zone, unsigned; 0 if unknown
 * @param comment the Get Info text, in Mac OS Roman
 * @param secondaryHeader has no defined meaning, and is only carried along
 */
public record MacFile(
    Bytes name,
    Bytes finderInfo,
    boolean isProtected,
    long created,
    long modified,
    Bytes comment,
    Bytes secondaryHeader,
    FileBytes dataFork,
    FileBytes resourceFork) {

  static final int FINDER_INFO_BYTES = 32;
  static final long SECONDS_FROM_1904_TO_1970 = 2_082_844_800L;

  /** A file from a system without forks or types. */
  public static MacFile plain(String hostName, Instant modified, FileBytes content) {
    // Any Macintosh can open a text file that says it is one.
    String codes = Ascii.toLowerCase(hostName).endsWith(".txt") ? "TEXTttxt" : "????????";
    long time = modified.getEpochSecond() + SECONDS_FROM_1904_TO_1970;
    long inRange = time >>> 32 == 0 ? time : 0;
    return new MacFile(
        MacRoman.fileName(hostName),
        Bytes.ofLatin1(Strings.padEnd(codes, FINDER_INFO_BYTES, '\0')),
        false,
        inRange,
        inRange,
        Bytes.EMPTY,
        Bytes.EMPTY,
        content,
        FileViews.empty());
  }

  public Bytes type() {
    return finderInfo.slice(0, 4);
  }

  public Bytes creator() {
    return finderInfo.slice(4, 8);
  }

  public int finderFlags() {
    return finderInfo.at(8) << 8 | finderInfo.at(9);
  }

  /** Each code has four bytes. */
  public MacFile withCodes(Bytes type, Bytes creator) {
    Bytes info = type.concat(creator).concat(finderInfo.drop(8));
    return new MacFile(
        name,
        info,
        isProtected,
        created,
        modified,
        comment,
        secondaryHeader,
        dataFork,
        resourceFork);
  }

  /** Only what the header and the two forks hold. */
  public MacFile withoutExtras() {
    return new MacFile(
        name,
        finderInfo,
        isProtected,
        created,
        modified,
        Bytes.EMPTY,
        Bytes.EMPTY,
        dataFork,
        resourceFork);
  }

  public static Optional<LocalDateTime> wallClock(long macTime) {
    return macTime == 0
        ? Optional.empty()
        : Optional.of(
            LocalDateTime.ofEpochSecond(macTime - SECONDS_FROM_1904_TO_1970, 0, ZoneOffset.UTC));
  }
}
