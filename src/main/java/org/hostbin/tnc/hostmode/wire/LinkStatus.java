package org.hostbin.tnc.hostmode.wire;

import com.google.common.base.Ascii;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.link.Route;

/**
 * A link status message (reply code 3), such as {@code (1) CONNECTED to N0CALL-2 via N0CALL-5}.
 * TNCs differ in the prefix, a port number before the callsign and a time stamp after it, so only
 * keywords are matched.
 */
public record LinkStatus(Kind kind, Optional<Route> route, String text) {
  /** What the message reports. */
  public enum Kind {
    CONNECTED("CONNECTED"),
    DISCONNECTED("DISCONNECTED"),
    BUSY("BUSY"),
    CONNECT_REQUEST("CONNECT REQUEST"),
    LINK_FAILURE("LINK FAILURE"),
    LINK_RESET("LINK RESET"),
    FRAME_REJECT("FRAME REJECT"),
    /** The frames that follow belong to another protocol than those before. */
    PID_CHANGED("PID CHANGED"),
    /** Anything else; it does not affect the link. */
    OTHER("");

    private final String keyword;

    Kind(String keyword) {
      this.keyword = keyword;
    }
  }

  private static final Pattern PREFIX = Pattern.compile("^[\\s*]*(?:\\(\\s*\\d+\\)\\s*)?");
  private static final Pattern PEER = Pattern.compile("(?is)\\s(?:to|fm|from|with)\\s+(.*)");

  private static final Pattern PID = Pattern.compile("\\((\\p{XDigit}{2})\\)");

  /** The protocol identifier in {@code PID changed to (CF)}. */
  public OptionalInt pid() {
    Matcher pid = PID.matcher(text);
    return pid.find() ? OptionalInt.of(Integer.parseInt(pid.group(1), 16)) : OptionalInt.empty();
  }

  public static LinkStatus parse(String message) {
    String text = PREFIX.matcher(message).replaceFirst("").strip();
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(candidate -> Ascii.toUpperCase(text).startsWith(candidate.keyword))
            .findFirst()
            .orElseThrow();
    Matcher peer = PEER.matcher(text);
    return new LinkStatus(kind, peer.find() ? parseRoute(peer.group(1)) : Optional.empty(), text);
  }

  /**
   * Reads a route as TNCs write it in status messages, and when a bare {@code C} asks for a
   * channel's peer.
   */
  public static Optional<Route> parseRoute(String written) {
    String bare = written.replaceFirst("(?s)\\s+(- |\\().*", "").replaceAll("\\d+:|\\*", "");
    return Route.tryParse(bare).or(() -> Route.tryParse(bare.replaceFirst("(?s)\\s.*", "")));
  }
}
