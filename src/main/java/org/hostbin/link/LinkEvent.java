package org.hostbin.link;

import org.hostbin.data.Bytes;

/**
 * What happens on a link, in the order it happened. {@link Connected} comes first, unless a call
 * fails. {@link Ended} always comes, and comes last. Later releases may add events that a link need
 * not deliver, so give a switch over them a default.
 */
public sealed interface LinkEvent {
  /**
   * The link is up.
   *
   * @param inherited it was up before this program started, so its history is unknown
   */
  record Connected(boolean inherited) implements LinkEvent {}

  /** One frame from the peer. */
  record Received(Bytes frame) implements LinkEvent {}

  /**
   * The peer is known to have the first {@code totalBytes} of all that was sent. A link that cannot
   * know says this when it has passed them on. Progress and typed lines wait for it.
   */
  record Acknowledged(long totalBytes) implements LinkEvent {}

  /**
   * The link is still up, but from here on bytes may be missing, repeated or changed either way.
   *
   * @param peerKnows it was a reset on the air, not a fault between us and our TNC
   */
  record Disturbed(String reason, boolean peerKnows) implements LinkEvent {}

  /** The link is gone, and with it whatever was not acknowledged. */
  record Ended(Cause cause, String reason) implements LinkEvent {}

  /** Why a link ended. */
  enum Cause {
    /** Either side disconnected. */
    CLOSED,
    /** The call was turned down. */
    REFUSED,
    /** The call was not answered, or the path was lost. */
    FAILED,
    /** Our own TNC or port stopped working. */
    TNC_FAILED
  }
}
