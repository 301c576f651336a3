package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.List;
import org.hostbin.link.LinkEvent;

/** What a {@link DataLink} needs from the driver around it, and what it reports. */
public interface DataLinkHost {
  /** The longest information field that is taken. */
  int MAX_RECEIVED_BYTES = 2048;

  /** The longest that is sent. The KISS specification asks modems for at least this much. */
  int MAX_SENT_BYTES = 1024;

  /**
   * The operator's parameters, which may change while a link is up.
   *
   * @param window the most I frames that may be unacknowledged (k, or MAXFRAME)
   * @param frameBytes the most to put in one frame (N1, or PACLEN)
   * @param adapts whether both are lowered to suit the path
   * @param maxTries N2; 0 for no limit
   * @param t1 the least wait for an answer
   * @param t2 how long to hold an acknowledgement back for further frames
   * @param t3 how long a link may be idle before it is checked; zero for never
   */
  record Parameters(
      int window,
      int frameBytes,
      boolean adapts,
      int maxTries,
      Duration t1,
      Duration t2,
      Duration t3) {
    boolean isLastTry(int tries) {
      return maxTries > 0 && tries >= maxTries;
    }
  }

  Parameters parameters();

  Transmitter transmitter();

  /** Whether there is no room for received data. */
  boolean isBusy();

  void report(LinkEvent event);

  /**
   * Asks for the frames of the next burst. Each request replaces the one before.
   *
   * @param sizes the best size for each further frame that the burst has room for
   * @param usualBytes the best size for any other frame
   * @param wholeBytes the most that a message may have to be sent uncut
   */
  void requestFrames(List<Integer> sizes, int usualBytes, int wholeBytes);
}
