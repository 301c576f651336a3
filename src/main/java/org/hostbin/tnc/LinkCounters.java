package org.hostbin.tnc;

/** A link's queue length and retry count, if its TNC reports them. Any thread may read them. */
public interface LinkCounters {
  /** Frames that the peer has not acknowledged yet. */
  int queuedFrames();

  /** How many times the TNC has retried the frame that is now awaiting a response. */
  int retries();
}
