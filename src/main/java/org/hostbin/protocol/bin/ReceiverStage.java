package org.hostbin.protocol.bin;

import org.hostbin.data.Bytes;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferResult;

/** What a {@link BinReceiver} is doing with the link after it has answered a header. */
interface ReceiverStage {
  void received(Bytes frame);

  void timedOut();

  void cancel();

  void interrupted(Transfer.Interruption kind, String reason);

  /** The receiver, as its stages see it. */
  interface Owner {
    void enter(ReceiverStage next);

    /** Looks for a header again; {@code resultIfNone} is the result if none comes. */
    void awaitNewOffer(TransferResult resultIfNone, Bytes unread);
  }
}
