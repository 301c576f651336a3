package org.hostbin.protocol.bin;

import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferResult;

/**
 * The state of a {@link BinReceiver} after it has answered a header. Any stage may also end the
 * transfer.
 *
 * <pre>
 * stage              entered when
 * NegotiationStage   a header that offers resume is accepted
 * PlainDataStage     any other header is accepted, or file data follows the negotiation
 * ExtendedDataStage  an HB1 opening line follows the negotiation, or a request for a repair
 * BatchStage         a list line comes in place of such an opening line
 * RepairStage        a checked stream or its opening line is damaged
 * EndingStage        the file is stored, and the last line of its checked stream is still to come
 * DiscardStage       data may still come after a refusal or a file error
 * none               the sender rejects our fragment, and may offer the file again
 * </pre>
 */
interface ReceiverStage {
  void received(Bytes frame);

  void timedOut();

  void cancel();

  void interrupted(Transfer.Interruption kind, String reason);

  /** The receiver, as its stages see it. */
  interface Owner {
    void enter(ReceiverStage next);

    /** Empty if the files' destination cannot take a batch. */
    Optional<ListInbox> listInbox();

    /** Looks for a header again; {@code resultIfNone} is the result if none comes. */
    void awaitNewOffer(TransferResult resultIfNone, Bytes unread);
  }
}
