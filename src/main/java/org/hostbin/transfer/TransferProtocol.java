package org.hostbin.transfer;

/** A way of moving files over a link. Each {@link Transfer} it makes serves one file. */
public interface TransferProtocol {
  /** The name by which the operator chooses it. */
  String name();

  Transfer sender(OutgoingFile file, TransferContext context);

  /** The receiver watches the link for an offer, and reports everything else as text. */
  Transfer receiver(Inbox inbox, TransferContext context);
}
