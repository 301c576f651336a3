package org.hostbin.container;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Optional;
import org.hostbin.data.Bytes;

/** A date word (year, month, day in 7, 4 and 5 bits) and a time word (minute byte, hour byte). */
final class ProDosTime {
  private static final int FIRST_YEAR = 1940;

  private ProDosTime() {}

  /** Years 0 to 39 are from 2000, and so are 100 to 127, which some software writes. */
  static Optional<LocalDateTime> decode(Bytes four) {
    int date = (int) four.littleEndian(0, 2);
    int year = (date >> 9) + (date >> 9 < FIRST_YEAR % 100 ? 2000 : 1900);
    try {
      return Optional.of(LocalDateTime.of(year, date >> 5 & 15, date & 31, four.at(3), four.at(2)));
    } catch (DateTimeException none) {
      return Optional.empty();
    }
  }

  /** A time outside 1940 to 2039 is written as none. */
  static Bytes encode(Optional<LocalDateTime> time) {
    return time.filter(t -> t.getYear() >= FIRST_YEAR && t.getYear() < FIRST_YEAR + 100)
        .map(
            t -> {
              int date = (t.getYear() % 100) << 9 | t.getMonthValue() << 5 | t.getDayOfMonth();
              return Bytes.of(date, date >> 8, t.getMinute(), t.getHour());
            })
        .orElse(Bytes.of(0, 0, 0, 0));
  }
}
