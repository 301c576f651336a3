package org.hostbin.protocol.bin;

/** Allows any number of repairs in one transfer, as long as they get the file further. */
final class RepairLimit {
  /** Less than this does not count, or a peer could have us start over for each byte. */
  private static final int MIN_PROGRESS_BYTES = 1024;

  private final int maxWithoutProgress;
  private long furthest = -MIN_PROGRESS_BYTES;
  private int withoutProgress;

  RepairLimit(int maxWithoutProgress) {
    this.maxWithoutProgress = maxWithoutProgress;
  }

  /**
   * Counts a repair that starts with {@code soundBytes} of the file, and says if it may be made.
   */
  boolean allows(long soundBytes) {
    boolean isFurther = soundBytes >= furthest + MIN_PROGRESS_BYTES;
    withoutProgress = isFurther ? 0 : withoutProgress + 1;
    furthest = isFurther ? soundBytes : furthest;
    return withoutProgress <= maxWithoutProgress;
  }
}
