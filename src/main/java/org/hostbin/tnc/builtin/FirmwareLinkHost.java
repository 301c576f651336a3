package org.hostbin.tnc.builtin;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.ax25.Frame;

/** What a {@link FirmwareLink} needs from the TNC around it. */
interface FirmwareLinkHost {
  /** Changes of a link that its user is told about. */
  enum Change {
    CONNECTED,
    DISCONNECTED,
    REFUSED,
    FAILED,
    RESET_BY_PEER,
    RESET_BY_US,
    FRAME_REJECTED_BY_PEER,
    FRAME_REJECTED_BY_US
  }

  /**
   * The parameters of a link, which may change while it is up.
   *
   * @param window the most I frames that may be unacknowledged (k, or MAXFRAME)
   * @param maxTries N2; 0 for no limit
   * @param t1 how long to wait for an answer; empty to wait for ever
   * @param t2 how long to hold an acknowledgement back for further frames
   * @param t3 how long a link may be idle before it is checked; zero for never
   * @param fewerTurnarounds whether to fill bursts at key-up and poll with their last frame, which
   *     saves transmissions; if false, the link has the timing of TheFirmware
   */
  record Parameters(
      int window,
      int maxTries,
      Optional<Duration> t1,
      Duration t2,
      Duration t3,
      boolean fewerTurnarounds) {}

  Parameters parameters();

  /** Whether there is no room for received data. */
  boolean isBusy();

  /** Queues an unnumbered frame, which must go out even if the link ends first. */
  void transmit(Frame frame);

  /** Asks for {@link FirmwareLink#takeFrames} to be called when the transmitter is keyed. */
  void requestChannel();

  void received(int pid, Bytes info);

  /** Reports a change. {@code detail} is the three-byte information field of an FRMR, or empty. */
  void changed(Change change, Bytes detail);
}
