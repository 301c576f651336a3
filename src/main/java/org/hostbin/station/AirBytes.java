package org.hostbin.station;

/** Counts what both stations send for one attempt at a file, from its offer to its verdict. */
final class AirBytes {
  private long running;
  private int latestFrame;
  private double nextShare = 1;
  private volatile long lastAttempt;

  void sent(int bytes) {
    running += bytes;
  }

  void received(int bytes) {
    running += bytes;
    latestFrame = bytes;
  }

  void transferStarts() {
    running = 0;
  }

  /** The latest frame has brought an offer. What a waiting receiver read before it was text. */
  void offerArrived() {
    running = latestFrame;
  }

  /** In a batch, what has been counted belongs to several files. */
  void setNextShare(double fraction) {
    nextShare = fraction;
  }

  void attemptEnded() {
    lastAttempt = Math.round(running * nextShare);
    running -= lastAttempt;
    nextShare = 1;
  }

  long lastAttempt() {
    return lastAttempt;
  }
}
