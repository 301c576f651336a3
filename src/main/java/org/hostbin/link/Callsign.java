package org.hostbin.link;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An AX.25 address: up to six letters and digits, and a secondary number from 0 to 15. */
public record Callsign(String base, int ssid) {
  private static final Pattern BASE = Pattern.compile("[A-Z0-9]{1,6}");
  private static final Pattern WRITTEN = Pattern.compile("(" + BASE + ")(?:-(0?[0-9]|1[0-5]))?");

  /** Throws {@link IllegalArgumentException} unless {@code base} is in capitals and both fit. */
  public Callsign {
    checkArgument(BASE.matcher(base).matches() && ssid >= 0 && ssid <= 15, "not a callsign");
  }

  /** Reads {@code N0CALL} or {@code n0call-7}; empty if the text is anything else. */
  public static Optional<Callsign> tryParse(String text) {
    Matcher written = WRITTEN.matcher(Ascii.toUpperCase(text.strip()));
    if (!written.matches()) {
      return Optional.empty();
    }
    String ssid = written.group(2);
    return Optional.of(new Callsign(written.group(1), ssid == null ? 0 : Integer.parseInt(ssid)));
  }

  /**
   * Reads a callsign that a person gave.
   *
   * @throws IllegalArgumentException with a message for that person
   */
  public static Callsign parse(String text) {
    return tryParse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + text
                        + "' is not a callsign: use up to six letters and digits,"
                        + " then -0 to -15 if needed, as in N0CALL-7"));
  }

  @Override
  public String toString() {
    return ssid == 0 ? base : base + "-" + ssid;
  }
}
