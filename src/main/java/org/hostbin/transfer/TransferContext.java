package org.hostbin.transfer;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.hostbin.data.Bytes;

/**
 * The link and the clock, as a {@link Transfer} sees them. What acts throws {@link
 * IllegalStateException} outside a call to that transfer, and after {@link #release}. Only hostbin
 * implements this interface, and later releases may add to it.
 */
public interface TransferContext {
  /**
   * The most to put in the next frame, which may follow the state of the channel. Full frames waste
   * the least airtime.
   */
  int maxFrameBytes();

  /** False on a cable or socket, where the "frames" received are arbitrary pieces of a stream. */
  boolean isPacketRadio();

  /** A BBS takes any line it does not expect for a command. This can turn true at any time. */
  boolean peerIsBbs();

  /**
   * Whether chat may be sent in a file, given whether the peer has shown that it understands it.
   */
  boolean allowsChat(boolean peerHasShownIt);

  /**
   * Whether the text that has just been reported looks like the rest of an earlier file. A header
   * in the middle of it is then no offer, unless it has a checksum that would expose the mistake.
   */
  default boolean textMayBeFileData() {
    return false;
  }

  /** How long the peer may make no progress before the transfer is given up. */
  Duration silenceLimit();

  /** A protocol's own wait, cut short if the operator has set less. */
  default Duration withinSilenceLimit(Duration wait) {
    return Collections.min(List.of(wait, silenceLimit()));
  }

  /** Sends one frame, or several if the bytes do not fit. */
  void send(Bytes bytes);

  /** File data must wait for this. Ask again in {@link Transfer#acknowledged}. */
  boolean hasRoom();

  /** The total of all bytes sent on this link. */
  long sentBytes();

  /** How many of {@link #sentBytes} the peer is known to have. */
  long acknowledgedBytes();

  /** For a header that must start a line: whether the last byte sent on this link was a CR. */
  boolean endedWithCarriageReturn();

  /** Replaces the one timer, which calls {@link Transfer#timedOut}. A release cancels it. */
  void setTimer(Duration delay);

  /** Tells the operator, and hostbin, how the transfer is doing. */
  void report(TransferEvent event);

  /** Ends the transfer's use of the link. {@code unread} goes to whoever reads it next. */
  void release(Bytes unread);
}
