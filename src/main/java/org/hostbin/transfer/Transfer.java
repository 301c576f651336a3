package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/**
 * One side of moving one file, or the few that a sender groups: a state machine with no thread,
 * clock or path of its own. All calls come on the thread that serves every link of the TNC, so none
 * may wait.
 *
 * <p>It reports {@link TransferEvent.Finished} once for each file that was offered, and then gives
 * the link back with {@link TransferContext#release}, at once or after the peer has settled. It
 * gets no calls after that. If it throws, or breaks these rules or those of its context, its link
 * is dropped and the others go on. A method that a later release adds will have a default.
 */
public interface Transfer {
  /** The first call: the link is now this transfer's. */
  void start();

  /** Bytes from the peer, which are untrusted. A node may have cut or joined the peer's frames. */
  void received(Bytes frame);

  /** The peer has acknowledged more, so the link may have room again. */
  default void acknowledged() {}

  /**
   * The time given to {@link TransferContext#setTimer} has passed. Once it sends or has reported
   * {@code Started}, a transfer must not wait without one.
   */
  void timedOut();

  /**
   * Sends a typed line, given without its ending. A receiver should do so until its file begins.
   *
   * @return false if it would harm the file just now; it is then offered again later
   */
  default boolean say(Bytes line) {
    return false;
  }

  /** The operator wants to stop. Must finish and release before returning. */
  void cancel();

  /** The link cannot carry the file any further. Must finish and release before returning. */
  void interrupted(Interruption kind, String reason);

  /** The ways in which a link fails a transfer. */
  enum Interruption {
    /** One side disconnected; what was acknowledged did arrive. */
    CLOSED,
    /** The link is gone without a disconnect. */
    LOST,
    /** The link is up, but its bytes cannot be trusted. */
    DISTURBED
  }
}
