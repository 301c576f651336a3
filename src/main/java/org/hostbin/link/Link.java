package org.hostbin.link;

import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;

/**
 * One connection to another station. All calls and all events belong to the thread of the station
 * that was given the link.
 */
public interface Link {
  /** Who is at the other end; empty on a cable, or where the TNC's report could not be read. */
  Optional<Route> route();

  /** Names the one receiver of events. Call it in the task that obtained the link. */
  void listen(Consumer<LinkEvent> listener);

  /** The most that one frame carries. */
  int maxFrameBytes();

  /** Whether this is a radio link, with frame boundaries and acknowledgements, or a bare stream. */
  boolean isPacketRadio();

  /** Whether more frames are wanted. Bulk data must wait for this; it is what bounds the queue. */
  boolean hasRoom();

  /** Queues one frame. Does nothing once the link is closing or has ended. */
  void send(Bytes frame);

  /** Disconnects once everything queued has been acknowledged, or has stalled. */
  void close();

  /** Disconnects now and discards what is queued. Also cancels a call. */
  void drop();
}
