package org.hostbin.tnc.builtin;

/**
 * The fixed properties of a built-in TNC, which let it imitate smaller or older ones.
 *
 * @param buffers memory, in the 32-byte units that {@code @B} reports
 * @param extendedPoll whether {@code G} on channel 255 lists the channels with something waiting
 * @param calledTimerUnset copies a fault of TheFirmware: when a channel's first link is an incoming
 *     one, T1 does not run, so no frame is retried, until {@code F} is set on that channel
 * @param likeFirmware keeps to TheFirmware's limits (no CRC host mode, TXDELAY up to 64) and to its
 *     slower timing on the air
 * @param channelsKeepSettings as in WA8DED's own firmware, the callsign and link parameters that
 *     are set on channel 0 reach a link channel only after its next disconnect
 */
public record TncModel(
    int channels,
    int buffers,
    boolean extendedPoll,
    boolean calledTimerUnset,
    boolean likeFirmware,
    boolean channelsKeepSettings) {
  /**
   * As many channels and buffers as the recorded TheFirmware 2.7b, without its T1 fault or its
   * slower timing.
   */
  public static final TncModel STANDARD = new TncModel(50, 8192, true, false, false);

  /** Stands in for a TNC with TheFirmware where airtime is measured. */
  public static final TncModel LIKE_FIRMWARE = new TncModel(50, 8192, true, false, true);

  /** A TNC whose idle channels follow channel 0 at once, as TheFirmware's do. */
  public TncModel(
      int channels,
      int buffers,
      boolean extendedPoll,
      boolean calledTimerUnset,
      boolean likeFirmware) {
    this(channels, buffers, extendedPoll, calledTimerUnset, likeFirmware, false);
  }
}
