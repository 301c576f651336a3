package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/**
 * One side of moving one file, or the few that a sender groups: a state machine with no thread,
 * clock or path of its own.
 *
 * <p>It reports {@link TransferEvent.Finished} once for each file that was offered, and then gives
 * the link back with {@link TransferContext#release}, at once or after the peer has settled. It
 * gets no calls after that.
 */
public interface Transfer {
  void start();

  void received(Bytes frame);

  /** The peer has acknowledged more, so the link may have room again. */
  void acknowledged();

  /** The time given to {@link TransferContext#setTimer} has passed. */
  void timedOut();

  /** Sends a typed line, given without its ending. False if it would harm the file just now. */
  boolean say(Bytes line);

  /** The operator wants to stop. Must finish and release before returning. */
  void cancel();

  /** The link cannot carry the file any further. Must finish and release before returning. */
  void interrupted(Interruption kind, String reason);

  /** The ways in which a link fails a transfer. */
  enum Interruption {
    /** One side disconnected; what was acknowledged did arrive. */
    CLOSED,
    /** The link is gone without a farewell. */
    LOST,
    /** The link is up, but its bytes cannot be trusted. */
    DISTURBED
  }
}
