package org.hostbin.protocol.bin;

import org.hostbin.data.Bytes;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;

/**
 * Discards the data of a refused or aborted file, which some senders transmit anyway, so that it is
 * never read as text or commands. Ends after the announced number of bytes, or when the sender
 * falls silent.
 */
final class DiscardStage implements ReceiverStage {
  private final TransferContext context;
  private long remaining;
  private boolean senderMayHaveStopped;

  private DiscardStage(TransferContext context, long remaining, boolean senderMayHaveStopped) {
    this.context = context;
    this.remaining = remaining;
    this.senderMayHaveStopped = senderMayHaveStopped;
  }

  /**
   * Enters this stage. {@code senderMayHaveStopped} says that no data has come yet, so the sender
   * may have obeyed the refusal, and a frame that is only a header is then its next offer.
   */
  static void begin(
      TransferContext context,
      ReceiverStage.Owner owner,
      long remaining,
      boolean senderMayHaveStopped,
      Bytes first) {
    DiscardStage discard = new DiscardStage(context, remaining, senderMayHaveStopped);
    owner.enter(discard);
    discard.received(first);
  }

  @Override
  public void received(Bytes frame) {
    if (senderMayHaveStopped && frame.latin1().matches("(?i)\\r?#BIN#\\d[^\\r]*\\r?")) {
      context.release(frame);
    } else if (frame.size() >= remaining) {
      context.release(frame.drop(remaining));
    } else {
      senderMayHaveStopped &= frame.latin1().isBlank();
      remaining -= frame.size();
      context.setTimer(BinSyntax.longPause(context));
    }
  }

  @Override
  public void timedOut() {
    context.report(new TransferEvent.Unsettled());
    cancel();
  }

  @Override
  public void cancel() {
    context.release(Bytes.EMPTY);
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    cancel();
  }
}
