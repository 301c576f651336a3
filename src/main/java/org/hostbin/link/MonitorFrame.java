package org.hostbin.link;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/**
 * A frame that the TNC heard or sent. Both parts come from the air and are untrusted.
 *
 * @param header such as {@code fm N0CALL-1 to CQ ctl UI^ pid F0}
 * @param payload empty if the frame had none
 */
public record MonitorFrame(String header, Bytes payload) {
  private static final Pattern SOURCE = Pattern.compile("(?:\\d+:)?fm (?:\\d+:)?(\\S+) ");

  /** Who sent it; empty if the header cannot be read. */
  public Optional<Callsign> source() {
    Matcher source = SOURCE.matcher(header);
    return source.lookingAt() ? Callsign.tryParse(source.group(1)) : Optional.empty();
  }
}
