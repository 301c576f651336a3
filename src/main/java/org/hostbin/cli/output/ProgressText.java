package org.hostbin.cli.output;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.Locale;
import org.hostbin.radio.Progress;

/** Progress in words. */
public final class ProgressText {
  private static final int BAR_WIDTH = 16;
  private static final int NAME_WIDTH = 14;

  private ProgressText() {}

  public static String line(Progress now) {
    if (now.length() < 0) {
      return "%s: %s bytes, %s B/s".formatted(now.name(), now.position(), now.bytesPerSecond());
    }
    return "%s: %s of %s bytes (%s%%)%s"
        .formatted(now.name(), now.position(), now.length(), now.percent(), pace(now, ", "));
  }

  /** Fits 80 columns for any file up to 100 MB. */
  public static String bar(Progress now) {
    // Latin, Greek and Cyrillic letters are one column wide; of the rest that is not known.
    String narrow =
        now.name().replaceAll("[^ -~\\u00a1-\\u00ac\\u00ae-\\u024f\\u0386-\\u0481]", "?");
    String name = Ascii.truncate(narrow, NAME_WIDTH, "~");
    if (now.length() < 0) {
      return "%s %s bytes %s B/s".formatted(name, now.position(), now.bytesPerSecond());
    }
    int filled = now.percent() * BAR_WIDTH / 100;
    String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
    return Ascii.truncate(
        "%s [%s] %s%% %s/%s%s"
            .formatted(name, bar, now.percent(), now.position(), now.length(), pace(now, " ")),
        79,
        "");
  }

  private static String pace(Progress now, String separator) {
    return now.timeLeft()
        .map(left -> separator + now.bytesPerSecond() + " B/s" + separator + clock(left) + " left")
        .orElse("");
  }

  public static String clock(Duration time) {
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
