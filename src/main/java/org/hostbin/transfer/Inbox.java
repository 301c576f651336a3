package org.hostbin.transfer;

import java.io.IOException;

/**
 * Where one peer's files go. Use it only within a call to the {@link Transfer} it was given to.
 * Only hostbin implements this interface, and later releases may add to it.
 */
public interface Inbox {
  /**
   * Lets the operator decide about a file before it is opened. {@code then} runs once, at once or
   * later, unless the transfer is stopped first; it calls {@link #open}. No frames come meanwhile.
   * A protocol that runs only when the operator has asked for a file need not call this.
   *
   * @param senderWaits whether it is certain that no data follows until the offer is answered
   */
  default void consider(Offer offer, boolean senderWaits, Runnable then) {
    then.run();
  }

  /**
   * Opens the place for a file, holding whatever an earlier attempt at the same file left. A
   * protocol that cannot resume must {@linkplain IncomingFile#truncate truncate} that.
   *
   * @throws IOException to refuse the file; its message may be told to the peer
   */
  IncomingFile open(Offer offer) throws IOException;
}
