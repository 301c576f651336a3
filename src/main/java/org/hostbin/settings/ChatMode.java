package org.hostbin.settings;

import com.google.common.base.Ascii;
import java.util.Arrays;

/** When typed lines may be sent in the middle of a file. */
public enum ChatMode {
  /** Only if the peer is another hostbin; most other programs would store the line in the file. */
  AUTO,
  ON,
  OFF;

  /** Throws {@link IllegalArgumentException} with a message for the operator. */
  public static ChatMode parse(String text) {
    String word = text.strip().replaceFirst("(?i)^true$", "on").replaceFirst("(?i)^false$", "off");
    return Arrays.stream(values())
        .filter(mode -> Ascii.equalsIgnoreCase(mode.name(), word))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not auto, on or off"));
  }
}
