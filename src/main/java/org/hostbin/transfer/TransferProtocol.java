package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/** A way of moving files over a link. Each {@link Transfer} it makes serves one file. */
public interface TransferProtocol {
  /** The name by which the operator chooses it. */
  String label();

  /** Whether a later attempt can go on where a broken one stopped. */
  boolean canResume();

  /** Whether the receiver asks for one file, instead of waiting for as many as are offered. */
  boolean carriesOneFile();

  /** Whether a frame is beyond doubt the start of a new file, on a link with an unknown past. */
  default boolean isOffer(Bytes frame) {
    return false;
  }

  Transfer sender(OutgoingFile file, TransferContext context);

  /** Whatever arrives before the file, the receiver reports as text. */
  Transfer receiver(Inbox inbox, TransferContext context);
}
