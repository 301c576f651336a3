package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.data.Bytes;

/** What a {@link DataLink} needs from the TNC around it. */
public interface DataLinkHost {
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
   * @param maxTries 0 for no limit
   * @param t1 how long to wait for an answer; empty to wait for ever
   * @param t2 how long to hold an acknowledgement back for further frames
   * @param t3 how long a link may be idle before it is checked; zero for never
   * @param eager whether to save turns of the channel, or to keep TheFirmware's timing
   * @param blind whether the radio can only guess when frames have gone out; {@code t1} is then a
   *     minimum
   */
  record Parameters(
      int window,
      int maxTries,
      Optional<Duration> t1,
      Duration t2,
      Duration t3,
      boolean fewerTurnarounds,
      boolean noCarrierSense) {}

  Parameters parameters();

  /** Whether there is no room for received data. */
  boolean isBusy();

  /** Queues an unnumbered frame, which must go out even if the link ends first. */
  void transmit(Frame frame);

  /** Asks for {@link DataLink#takeFrames} to be called when the transmitter is keyed. */
  void requestChannel();

  void received(int pid, Bytes info);

  /** {@code detail} holds the three bytes of a frame reject, and is otherwise empty. */
  void changed(Change change, Bytes detail);
}
