package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A limit that is given in bytes, such as "20k", or in time on the air, such as "3min". */
public final class SizeOrTime {
  private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(-?)([\\d.,]+) *([a-zA-Z]*)");
  private static final Pattern SIZE_UNIT = Pattern.compile("[kmgt]?i?b?");
  private static final Pattern LONG_NUMBER = Pattern.compile("\\d{8}");

  private final String text;
  private final long bytes;
  private final Optional<Duration> time;

  private SizeOrTime(String text, long bytes, Optional<Duration> time) {
    this.text = text;
    this.bytes = bytes;
    this.time = time;
  }

  /** Throws {@link IllegalArgumentException} with a message for the person who wrote it. */
  public static SizeOrTime parse(String written) {
    String text = written.strip();
    String neither = "'" + text + "' is neither a size such as 20k nor a time such as 3min";
    Matcher parts = NUMBER_AND_UNIT.matcher(text);
    checkArgument(parts.matches(), "%s", neither);
    String number = parts.group(2);
    checkArgument(parts.group(1).isEmpty(), "'%s' must be more than 0", text);
    checkArgument(
        !parts.group(3).equals("m"),
        "'%s' could be minutes or megabytes. Write %smin or %sM",
        text,
        number,
        number);
    SizeOrTime limit;
    try {
      limit =
          SIZE_UNIT.matcher(Ascii.toLowerCase(parts.group(3))).matches()
              ? new SizeOrTime(text, Sizes.parse(text), Optional.empty())
              : new SizeOrTime(text, 0, Optional.of(Durations.parse(text)));
    } catch (IllegalArgumentException invalid) {
      boolean isHuge =
          LONG_NUMBER.matcher(number).lookingAt() || text.matches("(?i)\\d+ *[gt]i?b?");
      throw new IllegalArgumentException(isHuge ? "'" + text + "' is too large" : neither, invalid);
    }
    checkArgument(limit.bytes(Duration::toMillis) > 0, "'%s' must be more than 0", text);
    return limit;
  }

  public boolean isTime() {
    return time.isPresent();
  }

  /** {@code bytesIn} tells how many bytes can be sent in a time. */
  public long bytes(ToLongFunction<Duration> bytesIn) {
    return time.map(bytesIn::applyAsLong).orElse(bytes);
  }

  @Override
  public String toString() {
    return text;
  }
}
