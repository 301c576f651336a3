package org.hostbin.tnc;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Counts the frames given to a link that the peer has not acknowledged, so that the link can tell
 * whether it has room for more.
 */
public final class SendWindow {
  private final Deque<Long> frameEnds = new ArrayDeque<>();
  private long sentBytes;

  /** Records one frame, and returns the total of all bytes sent so far. */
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
