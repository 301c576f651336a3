package org.hostbin.tnc;

import org.hostbin.link.Link;
import org.hostbin.link.MonitorFrame;

/** Hears from a {@link TncDriver}, on the station's thread. */
public interface TncListener {
  /** The TNC is set up and being polled. */
  void ready(TncInfo info);

  /**
   * A station has called, or a link was found when attaching. Listen to it or close it. A later
   * {@code listen} replaces an earlier one.
   */
  void incoming(Link link);

  /**
   * The TNC's monitor has reported a frame. If this method is slow, frames are dropped rather than
   * queued without limit.
   */
  default void monitored(MonitorFrame frame) {}

  /** A message for the operator. The TNC goes on working. */
  void notice(String message);

  /** The TNC cannot be used. Every link has ended and the port is closed. */
  void failed(String message);
}
