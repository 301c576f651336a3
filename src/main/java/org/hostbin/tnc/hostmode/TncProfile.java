package org.hostbin.tnc.hostmode;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;

/**
 * What differs between makes of TNC. The driver knows no make, only these values.
 *
 * @param crc whether requests and replies go in the envelope of SCS's CRC host mode
 * @param entry the bytes that switch from terminal mode to host mode
 * @param maxChannels how many link channels to look for; the TNC may have fewer
 * @param noCallChannels channels on which a call would not be packet radio
 * @param extendedPoll whether to ask channel 255 which channels have something waiting; if the TNC
 *     refuses, each channel is polled in turn
 * @param frameBytes the most to put in one frame
 * @param adapts whether frames are made shorter when that gets more through
 * @param assumedWindow the window to assume if the TNC does not answer {@code O} (MAXFRAME)
 * @param setup commands for channel 0 after attaching; a refusal is only a warning
 */
public record TncProfile(
    boolean crc,
    Bytes entry,
    int maxChannels,
    Set<Integer> noCallChannels,
    boolean extendedPoll,
    int frameBytes,
    boolean adapts,
    int assumedWindow,
    Buffers buffers,
    CallSyntax calls,
    Set<Quirk> quirks,
    List<String> setup) {

  /** The set-up command that has every frame monitored, also while a link is up. */
  public static final String MONITOR_ALL = "M IUSC";

  /**
   * The TNC's memory.
   *
   * @param query the command that tells how many buffers are free; empty if there is none
   * @param perFrame what a full frame costs
   * @param reserve what must stay free
   */
  public record Buffers(String query, int perFrame, int reserve) {}

  /** Departures from normal host mode that the driver works around. */
  public enum Quirk {
    /**
     * An incoming link may never retry a lost frame until {@code F} (FRACK) is set on its channel.
     */
    CALLED_TIMER_UNSET,
    /** Polling with {@code G} returns DISCONNECTED ahead of data that arrived before it. */
    STATUS_BEFORE_DATA,
    /** The status query {@code L} always says that nothing is unsent or unacknowledged. */
    QUEUE_COUNTS_ZERO,
    /**
     * {@code Y}, normally the limit on links, creates and destroys channels, even when it is meant
     * as a query.
     */
    Y_SETS_CHANNELS,
    /** The callsign command {@code I} gets reply code 2, "refused", even when it works. */
    CALLSIGN_AS_REFUSAL,
    /** Commands for the timers, persistence and tries are accepted, and change nothing. */
    RADIO_SETTINGS_IGNORED
  }

  public TncProfile {
    noCallChannels = Set.copyOf(noCallChannels);
    quirks = Set.copyOf(quirks);
    setup = List.copyOf(setup);
  }

  boolean has(Quirk quirk) {
    return quirks.contains(quirk);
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
        crc,
        entry,
        maxChannels,
        noCallChannels,
        extendedPoll,
        frameBytes,
        adapts,
        assumedWindow,
        buffers,
        calls,
        quirks,
        commands);
  }
}
