package org.hostbin.cli;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** How far one attempt has come, and what follows from that. An unknown length is negative. */
record Progress(String name, long length, long offset, long position, Duration elapsed) {
  private static final int BAR_WIDTH = 16;
  private static final int NAME_WIDTH = 14;

  Progress at(long newPosition, Duration newElapsed) {
    return new Progress(name, length, offset, newPosition, newElapsed);
  }

  int percent() {
    return length <= 0 ? 0 : (int) (100.0 * position / length);
  }

  /** Counts only this attempt's bytes; what was resumed took no time now. */
  long bytesPerSecond() {
    return elapsed.toMillis() == 0 ? 0 : Math.round((position - offset) * 1e3 / elapsed.toMillis());
  }

  Optional<Duration> timeLeft() {
    return position <= offset || length < 0
        ? Optional.empty()
        : Optional.of(
            Duration.ofMillis(
                (long) ((double) elapsed.toMillis() * (length - position) / (position - offset))));
  }

  String asLine() {
    if (length < 0) {
      return name + ": " + position + " bytes, " + bytesPerSecond() + " B/s";
    }
    return name + ": " + position + " of " + length + " bytes (" + percent() + "%)" + pace(", ");
  }

  /** Fits 80 columns for any file up to 100 MB. */
  String asBar() {
    // Latin, Greek and Cyrillic letters are one column wide; of the rest that is not known.
    String narrow = name.replaceAll("[^ -~\\u00a1-\\u00ac\\u00ae-\\u024f\\u0386-\\u0481]", "?");
    String shortName = Ascii.truncate(narrow, NAME_WIDTH, "~");
    if (length < 0) {
      return shortName + " " + position + " bytes " + bytesPerSecond() + " B/s";
    }
    int filled = percent() * BAR_WIDTH / 100;
    String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
    return Ascii.truncate(
        shortName + " [" + bar + "] " + percent() + "% " + position + "/" + length + pace(" "),
        79,
        "");
  }

  private String pace(String separator) {
    return timeLeft()
        .map(left -> separator + bytesPerSecond() + " B/s" + separator + clock(left) + " left")
        .orElse("");
  }

  static String clock(Duration time) {
    return time.toHours() == 0
        ? String.format(Locale.ROOT, "%d:%02d", time.toMinutes(), time.toSecondsPart())
        : String.format(
            Locale.ROOT,
            "%d:%02d:%02d",
            time.toHours(),
            time.toMinutesPart(),
            time.toSecondsPart());
  }
}
