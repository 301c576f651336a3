package org.hostbin.station;

/**
 * What a link is doing. {@link LinkSession} has the transitions.
 *
 * <p>In GREETING, SKIPPING, INHERITED and RESET the peer may be in the middle of a file, whose
 * bytes could look like a header, so only a frame that is an offer by itself counts as one. The
 * first three start the next file in the queue as TEXT does.
 */
enum LinkState {
  CALLING,
  /** The link is up, but leads to a node that has yet to connect us on. */
  AT_NODE,
  /** We wait for the first prompt of a BBS. */
  GREETING,
  TEXT,
  /** We pass over the rest of a download that has stopped. */
  SKIPPING,
  /** The link was up before the program started, and is shown to a person. */
  INHERITED,
  /** The link was reset or inherited, so the peer may or may not have called again. */
  RESET,
  /** The program has yet to answer the peer's offer. */
  OFFER_PENDING,
  RECEIVING,
  /** The peer has yet to answer our offer. */
  OFFERING,
  SENDING,
  CLOSING,
  ENDED;

  boolean isOpen() {
    return this != CLOSING && this != ENDED;
  }

  /** Whether text, a command or a file could go now. */
  boolean isFree() {
    return this == GREETING || this == TEXT || this == SKIPPING || this == INHERITED;
  }

  /** Whether a receiver is reading the text for a header, and no file is under way. */
  boolean isListening() {
    return isFree() || this == AT_NODE || this == RESET;
  }

  boolean isTransferring() {
    return this == RECEIVING || this == OFFERING || this == SENDING;
  }
}
