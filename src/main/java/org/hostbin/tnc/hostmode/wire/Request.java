package org.hostbin.tnc.hostmode.wire;

import static com.google.common.base.Preconditions.checkArgument;

import org.hostbin.data.Bytes;

/**
 * What the host sends: {@code channel, type (0 data, 1 command), length - 1, bytes}. There is no
 * checksum, delimiter or escape, and the TNC answers each request exactly once.
 */
public record Request(int channel, boolean isCommand, Bytes body) {
  public static final int MAX_BODY_BYTES = 256;

  /** The poll command {@code G} on this channel lists the channels that have something waiting. */
  public static final int EXTENDED_POLL_CHANNEL = 255;

  /** SCS's controllers use the channels from this number up for services, not links. */
  public static final int FIRST_SERVICE_CHANNEL = 249;

  private static final Bytes POLL = Bytes.ofLatin1("G");

  public Request {
    checkArgument(channel >= 0 && channel <= 255, "channel %s", channel);
    checkArgument(!body.isEmpty() && body.size() <= MAX_BODY_BYTES, "%s bytes", body.size());
  }

  public static Request command(int channel, String text) {
    return new Request(channel, true, Bytes.ofLatin1(text));
  }

  /** {@code G}, which fetches the channel's oldest status message or frame. */
  public static Request poll(int channel) {
    return new Request(channel, true, POLL);
  }

  public static Request data(int channel, Bytes frame) {
    return new Request(channel, false, frame);
  }

  public Bytes encode() {
    return Bytes.of(channel, isCommand ? 1 : 0, body.size() - 1).concat(body);
  }

  /**
   * Whether a TNC that is in sync could give {@code reply} to this request. Plain host mode has no
   * other error check.
   */
  public boolean isPlausibleReply(Reply reply) {
    boolean isChannelPoll = isCommand && body.equals(POLL) && channel != EXTENDED_POLL_CHANNEL;
    return reply.channel() == channel
        && switch (reply.code()) {
          case DONE, REFUSED -> true;
          case TEXT -> !isChannelPoll;
          case STATUS -> isChannelPoll;
          case MONITOR_HEADER, MONITOR_HEADER_WITH_PAYLOAD, MONITOR_PAYLOAD ->
              isChannelPoll && channel == 0;
          case DATA -> isChannelPoll && channel != 0;
        };
  }
}
