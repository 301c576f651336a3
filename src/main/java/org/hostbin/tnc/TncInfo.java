package org.hostbin.tnc;

import java.util.OptionalInt;

/**
 * What a TNC reports about itself when queried with host-mode commands.
 *
 * @param firmware the answer to {@code V} (version), or empty
 * @param callsign the answer to {@code I} (own callsign), or empty
 * @param callsignAsRefusal whether the answer to {@code I} came with reply code 2, "refused", as
 *     some TNCs send it even on success
 * @param channels link channels found, up to the profile's limit
 * @param extendedPoll whether {@code G} on channel 255 lists the channels that have something
 *     waiting
 * @param freeBuffers the answer to {@code @B} (free memory), if the TNC knows that command
 * @param window the answer to {@code O} (MAXFRAME): how many frames go out before an
 *     acknowledgement
 * @param retryTimer the answer to {@code F} (FRACK, which sets T1), in whatever unit this TNC uses
 */
public record TncInfo(
    String firmware,
    String callsign,
    boolean callsignAsRefusal,
    int channels,
    boolean extendedPoll,
    OptionalInt freeBuffers,
    int window,
    OptionalInt retryTimer) {

  /** For a port that is used as the link itself. */
  public static final TncInfo NO_TNC =
      new TncInfo("", "", false, 1, false, OptionalInt.empty(), 1, OptionalInt.empty());
}
