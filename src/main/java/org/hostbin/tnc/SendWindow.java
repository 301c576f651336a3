package org.hostbin.tnc;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Counts the frames a link has taken and the peer has not acknowledged, to say when it has room.
 */
public final class SendWindow {
  private final Deque<Long> frameEnds = new ArrayDeque<>();
  private long sentBytes;

  /** Returns the total of all bytes sent so far. */
  public long sent(int frameBytes) {
    sentBytes += frameBytes;
    frameEnds.add(sentBytes);
    return sentBytes;
  }

  public void acknowledged(long totalBytes) {
    while (!frameEnds.isEmpty() && frameEnds.getFirst() <= totalBytes) {
      frameEnds.removeFirst();
    }
  }

  public int frames() {
    return frameEnds.size();
  }
}
