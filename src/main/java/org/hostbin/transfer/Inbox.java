package org.hostbin.transfer;

import java.io.IOException;

/** Where one peer's files go. */
public interface Inbox {
  /**
   * Opens the place for a file, holding whatever an earlier attempt at the same file left.
   *
   * @throws IOException to refuse the file; {@link IoErrors#reason} is told to the peer
   */
  IncomingFile open(Offer offer) throws IOException;
}
