package org.hostbin.tnc.builtin;

import java.time.Duration;
import java.util.List;
import org.hostbin.data.Bytes;

/** The radio side of the built-in TNC. It belongs to the TNC's scheduler. */
public interface Radio {
  /** Call it once, before anything else. */
  void attach(User user);

  /** Asks for one turn on the channel. Asking again before it has come changes nothing. */
  void requestChannel();

  /** If not, {@link User#setOccupied} is only a guess, and links have to measure more. */
  default boolean sensesCarrier() {
    return true;
  }

  /** The host has set a parameter. For a radio that takes its turns without asking the TNC. */
  default void setAccessParameter(AccessParameter accessParameter, int value) {}

  /** The parameters of taking a turn. Times count in 10 ms. */
  enum AccessParameter {
    TX_DELAY,
    PERSISTENCE,
    SLOT_TIME,
    FULL_DUPLEX
  }

  /**
   * How a station takes its turn.
   *
   * @param persistence the chance of taking a free slot is {@code (persistence + 1) / 256}
   */
  record Access(Duration txDelay, int persistence, Duration slotTime) {}

  /** The TNC as the radio sees it. Frames have no flags and no FCS. */
  interface User {
    Access access();

    /** The turn has come: returns what to transmit, which may be nothing after all. */
    List<Bytes> takeFrames();

    void heard(Bytes frame);

    /** Whether anyone is transmitting, or this station is still waiting for its turn. */
    void setOccupied(boolean occupied);

    /** Something about the radio that the operator should know. */
    default void notice(String message) {}
  }
}
