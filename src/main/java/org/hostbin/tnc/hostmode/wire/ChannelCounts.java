package org.hostbin.tnc.hostmode.wire;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The answer to {@code L}, the host-mode status query, on a link channel.
 *
 * @param statusMessages link status messages waiting for the host
 * @param receivedFrames received frames waiting for the host
 * @param tries attempts at the current frame; 1 on the first
 * @param state 0 disconnected, 1 calling, 2 frame reject, 3 disconnecting, 4 to 15 connected
 */
public record ChannelCounts(
    int statusMessages, int receivedFrames, int unsent, int unacknowledged, int tries, int state) {
  private static final Pattern SIX_NUMBERS =
      Pattern.compile("\\s*(\\d{1,6})".concat("\\s+(\\d{1,6})".repeat(5)));

  public static Optional<ChannelCounts> parse(Reply reply) {
    Matcher numbers = SIX_NUMBERS.matcher(reply.text());
    if (reply.code() != Reply.Code.TEXT || !numbers.lookingAt()) {
      return Optional.empty();
    }
    int[] n = IntStream.rangeClosed(1, 6).map(i -> Integer.parseInt(numbers.group(i))).toArray();
    return Optional.of(new ChannelCounts(n[0], n[1], n[2], n[3], n[4], n[5]));
  }

  public ChannelCounts withUnacknowledged(int count) {
    return new ChannelCounts(statusMessages, receivedFrames, unsent, count, tries, state);
  }

  public boolean isDisconnected() {
    return state == 0;
  }

  public boolean isConnected() {
    return state >= 4;
  }

  /** How many items polling this channel with {@code G} would return. */
  public int waitingItems() {
    return statusMessages + receivedFrames;
  }

  public String format() {
    return statusMessages
        + " "
        + receivedFrames
        + " "
        + unsent
        + " "
        + unacknowledged
        + " "
        + tries
        + " "
        + state;
  }
}
