package org.hostbin.tnc.builtin;

/**
 * The fixed properties of a built-in TNC, which let it stand in for smaller or older ones.
 *
 * @param buffers memory in the 32-byte units of {@code @B}
 * @param calledTimerUnset copies a fault of TheFirmware: a called channel that was never used does
 *     not repeat frames until {@code F} is written on it
 * @param likeFirmware has TheFirmware's limits, and spends the channel as it does
 */
public record TncModel(
    int channels,
    int buffers,
    boolean extendedPoll,
    boolean calledTimerUnset,
    boolean likeFirmware) {
  /** The size of the recorded firmware, without its fault or its slowness. */
  public static final TncModel STANDARD = new TncModel(50, 8192, true, false, false);

  /** Stands in for a TNC with TheFirmware where airtime is measured. */
  public static final TncModel LIKE_FIRMWARE = new TncModel(50, 8192, true, false, true);
}
