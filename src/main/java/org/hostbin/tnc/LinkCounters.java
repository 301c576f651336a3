package org.hostbin.tnc;

/** The figures for a status line, for a link whose TNC tells them. Any thread may ask. */
public interface LinkCounters {
  /** Frames that the peer has not acknowledged yet. */
  int queuedFrames();

  /** How often the TNC has repeated the frame that it is waiting to have answered. */
  int retries();
}
