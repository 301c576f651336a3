package org.hostbin.protocol.support;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;

/**
 * The 32-bit date of MS-DOS: year since 1980 (7 bits), month (4), day (5), hour (5), minute (6) and
 * second / 2 (5). It has no time zone; hostbin uses UTC, so stations in different zones agree.
 */
public final class DosTime {
  private static final Instant FIRST = Instant.parse("1980-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("2107-12-31T23:59:58Z");

  private DosTime() {}

  /** A time outside the format's range becomes the nearest one inside it. */
  public static long encode(Instant time) {
    Instant inRange = time.isBefore(FIRST) ? FIRST : time.isAfter(LAST) ? LAST : time;
    LocalDateTime t = LocalDateTime.ofInstant(inRange, ZoneOffset.UTC);
    long date = (t.getYear() - 1980L) << 9 | t.getMonthValue() << 5 | t.getDayOfMonth();
    return date << 16 | t.getHour() << 11 | t.getMinute() << 5 | t.getSecond() / 2;
  }

  /** Empty if the bits are not a date. */
  public static Optional<Instant> decode(long bits) {
    if (bits >>> 32 != 0) {
      return Optional.empty();
    }
    int b = (int) bits;
    try {
      return Optional.of(
          LocalDate.of(1980 + (b >>> 25), b >> 21 & 15, b >> 16 & 31)
              .atTime(b >> 11 & 31, b >> 5 & 63, (b & 31) * 2)
              .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException notDate) {
      return Optional.empty();
    }
  }
}
