package org.hostbin.protocol.bin;

import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.TransferContext;

/** An offer that has been accepted, with everything its stages need. */
record AcceptedOffer(
    BinHeader header, IncomingFile file, TransferContext context, ReceiverStage.Owner owner) {
  long length() {
    return header.offer().length();
  }
}
