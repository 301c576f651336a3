package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses and formats times such as "300 ms". The unit is required, because TNCs count the same
 * timer in different units.
 */
public final class Durations {
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,7}(?:[.,]\\d{1,3})?) *(ms|s|sec|seconds?|m|min|minutes?|h|hours?)");

  private Durations() {}

  public static Duration parse(String text) {
    Matcher time = TIME.matcher(Ascii.toLowerCase(text.strip()));
    checkArgument(
        time.matches(), "'%s' is not a time with its unit, such as \"300 ms\" or \"2.5 s\"", text);
    String unit = time.group(2);
    int millis =
        unit.equals("ms")
            ? 1
            : unit.startsWith("s") ? 1000 : unit.startsWith("m") ? 60_000 : 3_600_000;
    return Duration.ofMillis(
        Math.round(Double.parseDouble(time.group(1).replace(',', '.')) * millis));
  }

  static String format(Duration time) {
    return time.toMillis() % 1000 == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }
}
