package org.hostbin.station;

/** Counts what both stations send for one attempt at a file, from its offer to its verdict. */
final class AirBytes {
  private long running;
  private int latestFrame;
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

  void attemptEnded() {
    lastAttempt = running;
    running = 0;
  }

  long lastAttempt() {
    return lastAttempt;
  }
}
