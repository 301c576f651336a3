package org.hostbin.link;

import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;

/**
 * One connection to another station. A program with an AX.25 stack of its own, or any other
 * reliable way to a peer, implements this and gives it to {@link org.hostbin.Hostbin#attach}.
 *
 * <p>{@link #route}, {@link #maxFrameBytes} and {@link #listen} are first called by {@code attach}
 * itself. All later calls come from one thread of hostbin's, and none may wait. Events may be
 * delivered on any thread, also from within these methods, but one after another and in the order
 * that {@link LinkEvent} describes. A method that a later release adds will have a default.
 */
public interface Link {
  /** Who is at the other end; empty on a cable, or where the TNC's report could not be read. */
  Optional<Route> route();

  /** Names the one receiver of events. A link that is up already says {@code Connected} now. */
  void listen(Consumer<LinkEvent> listener);

  /** The most that one frame carries, at least 16. It must not change. */
  int maxFrameBytes();

  /**
   * Whether this is a radio link, which keeps frame boundaries and may be silent for a minute, or a
   * quick stream of bytes.
   */
  boolean isPacketRadio();

  /**
   * Whether more frames are wanted. File data waits for this, which is what bounds the queue; it is
   * asked again after each {@code Acknowledged}. It must turn false after a few frames, or a whole
   * file is sent in one step that nothing can stop.
   */
  boolean hasRoom();

  /**
   * Queues one frame, of 1 to {@link #maxFrameBytes}. Short messages come even without {@link
   * #hasRoom}. Does nothing once the link is closing or has ended.
   */
  void send(Bytes frame);

  /** Disconnects once everything queued has been acknowledged, or has stalled. */
  void close();

  /** Disconnects now and discards what is queued. Also cancels a call. Either may come twice. */
  void drop();
}
