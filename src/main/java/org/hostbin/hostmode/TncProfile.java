package org.hostbin.hostmode;

import java.util.List;
import java.util.stream.Stream;
import org.hostbin.bytes.Bytes;

/**
 * What differs between makes of TNC.
 *
 * @param tested what this profile has been run against
 * @param baud the serial speed to use when the operator names none
 * @param entry the bytes that switch from terminal mode to host mode
 * @param maxChannels how many link channels to look for; the TNC may have fewer
 * @param extendedPoll whether to try channel 255; round robin is used if it is refused
 * @param frameBytes the most to put in one frame
 * @param bufferReserve what {@code @B} must keep free
 * @param armRetryTimer whether to write {@code F} on a channel that was called
 * @param setup commands for channel 0 after attaching; a refusal is only a warning
 */
public record TncProfile(
    String name,
    String description,
    String tested,
    int baud,
    Bytes entry,
    int maxChannels,
    boolean extendedPoll,
    int frameBytes,
    int bufferReserve,
    boolean armRetryTimer,
    List<String> setup) {

  public TncProfile {
    setup = List.copyOf(setup);
  }

  /** This profile with further set-up commands after its own. */
  public TncProfile withSetup(List<String> more) {
    return replacingSetup(Stream.concat(setup.stream(), more.stream()).toList());
  }

  /** This profile with further set-up commands before its own, which may override them. */
  public TncProfile withDefaults(List<String> first) {
    return replacingSetup(first).withSetup(setup);
  }

  private TncProfile replacingSetup(List<String> commands) {
    return new TncProfile(
        name,
        description,
        tested,
        baud,
        entry,
        maxChannels,
        extendedPoll,
        frameBytes,
        bufferReserve,
        armRetryTimer,
        commands);
  }
}
