package org.hostbin.tnc;

/** A link whose best frame size changes with the channel. It belongs to the station's thread. */
public interface AdaptiveFrameSize {
  /**
   * How much the next frame should carry. If that is more than the link's usual limit, the link
   * takes a frame of this size all the same.
   */
  int nextFrameBytes();
}
