package org.hostbin.protocol.bin;

/** Allows any number of repairs in one transfer, as long as they get the file further. */
final class RepairLimit {
  /** Less than this does not count, or a peer could have us start over for each byte. */
  static final int MIN_PROGRESS_BYTES = 1024;

  static final String NO_PROGRESS = "the receiver asks for the same part again and again";

  private final int maxWithoutProgress;
  private long furthest = -MIN_PROGRESS_BYTES;
  private int withoutProgress;

  private RepairLimit(int maxWithoutProgress) {
    this.maxWithoutProgress = maxWithoutProgress;
  }

  static RepairLimit ofReceiver() {
    return new RepairLimit(3);
  }

  /** A hostbin receiver gives up sooner; this only stops one that would ask for ever. */
  static RepairLimit ofSender() {
    return new RepairLimit(8);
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
