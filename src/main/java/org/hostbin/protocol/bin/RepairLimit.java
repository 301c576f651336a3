package org.hostbin.protocol.bin;

/** Allows any number of repairs in one transfer, as long as they get the file further. */
final class RepairLimit {
  private final int maxWithoutProgress;
  private long furthest = -1;
  private int withoutProgress;

  RepairLimit(int maxWithoutProgress) {
    this.maxWithoutProgress = maxWithoutProgress;
  }

  /**
   * Counts a repair that starts with {@code soundBytes} of the file, and says if it may be made.
   */
  boolean allows(long soundBytes) {
    withoutProgress = soundBytes > furthest ? 0 : withoutProgress + 1;
    furthest = Math.max(furthest, soundBytes);
    return withoutProgress <= maxWithoutProgress;
  }
}
