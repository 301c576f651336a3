package org.hostbin.transfer;

/** A way of moving files over a link. Each {@link Transfer} it makes serves one file. */
public interface TransferProtocol {
  /** The name by which the operator chooses it. */
  String label();

  /** Whether a later attempt can go on where a broken one stopped. */
  boolean canResume();

  /** Whether the receiver asks for one file, instead of waiting for as many as are offered. */
  boolean carriesOneFile();

  Transfer sender(OutgoingFile file, TransferContext context);

  /** Whatever arrives before the file, the receiver reports as text. */
  Transfer receiver(Inbox inbox, TransferContext context);
}
