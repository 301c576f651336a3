package org.hostbin.tnc;

import java.util.OptionalInt;

/**
 * What a TNC says about itself.
 *
 * @param firmware the answer to {@code V}, or empty
 * @param callsign the answer to {@code I}, or empty
 * @param callsignAsRefusal whether that answer had the code of a refusal
 * @param channels link channels found, up to the profile's limit
 * @param freeBuffers the answer to {@code @B}, if the TNC knows that command
 * @param window the answer to {@code O}: how many frames go out before an acknowledgement
 * @param retryTimer the answer to {@code F}, in whatever unit this TNC uses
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
