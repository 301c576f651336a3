package org.hostbin.transfer;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.hostbin.data.Bytes;

/** The link and the clock, as a {@link Transfer} sees them. */
public interface TransferContext {
  int maxFrameBytes();

  /** False on a cable or socket, where the "frames" received are arbitrary pieces of a stream. */
  boolean isPacketRadio();

  /** A BBS takes any line it does not expect for a command. This can turn true at any time. */
  boolean peerIsBbs();

  /**
   * Whether chat may be sent in a file, given whether the peer has shown that it understands it.
   */
  boolean allowsChat(boolean peerHasShownIt);

  /** How long the peer may make no progress before the transfer is given up. */
  Duration silenceLimit();

  /** A protocol's own wait, cut short if the operator has set less. */
  default Duration withinSilenceLimit(Duration wait) {
    return Collections.min(List.of(wait, silenceLimit()));
  }

  /** Sends one frame, or several if the bytes do not fit. */
  void send(Bytes bytes);

  /** Bulk data must wait for this. */
  boolean hasRoom();

  /** The total of all bytes sent on this link. */
  long sentBytes();

  /** How many of {@link #sentBytes} the peer is known to have. */
  long acknowledgedBytes();

  /** Whether the last byte sent on this link was a CR; false if nothing has been sent. */
  boolean endedWithCarriageReturn();

  /** Replaces the one timer. */
  void setTimer(Duration delay);

  void report(TransferEvent event);

  /** Ends the transfer's use of the link. {@code unread} goes to whoever reads it next. */
  void release(Bytes unread);
}
