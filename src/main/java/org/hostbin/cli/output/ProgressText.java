package org.hostbin.cli.output;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.Locale;
import org.hostbin.radio.Progress;

/** Formats a transfer's progress as a line of text or as a bar. */
public final class ProgressText {
  private static final int BAR_WIDTH = 16;
  private static final int NAME_WIDTH = 14;

  private ProgressText() {}

  public static String line(Progress progress) {
    if (progress.length() < 0) {
      return "%s: %s bytes, %s B/s"
          .formatted(progress.name(), progress.position(), progress.bytesPerSecond());
    }
    return "%s: %s of %s bytes (%s%%)%s"
        .formatted(
            progress.name(),
            progress.position(),
            progress.length(),
            progress.percent(),
            rateAndTimeLeft(progress, ", "));
  }

  /** Fits 80 columns for any file up to 100 MB. */
  public static String bar(Progress progress) {
    // Latin, Greek and Cyrillic letters are one column wide; of the rest that is not known.
    String narrow =
        progress.name().replaceAll("[^ -~\\u00a1-\\u00ac\\u00ae-\\u024f\\u0386-\\u0481]", "?");
    String name = Ascii.truncate(narrow, NAME_WIDTH, "~");
    if (progress.length() < 0) {
      return "%s %s bytes %s B/s".formatted(name, progress.position(), progress.bytesPerSecond());
    }
    int filled = progress.percent() * BAR_WIDTH / 100;
    String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
    return Ascii.truncate(
        "%s [%s] %s%% %s/%s%s"
            .formatted(
                name,
                bar,
                progress.percent(),
                progress.position(),
                progress.length(),
                rateAndTimeLeft(progress, " ")),
        79,
        "");
  }

  private static String rateAndTimeLeft(Progress progress, String separator) {
    return progress
        .timeLeft()
        .map(
            left ->
                separator
                    + progress.bytesPerSecond()
                    + " B/s"
                    + separator
                    + duration(left)
                    + " left")
        .orElse("");
  }

  public static String duration(Duration time) {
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
