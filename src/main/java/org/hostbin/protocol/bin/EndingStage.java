package org.hostbin.protocol.bin;

import org.hostbin.data.Bytes;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;

/**
 * Passes over the line that ends a checked stream, so that it is not read as text. The file is
 * stored and its verdict given by then.
 */
final class EndingStage implements ReceiverStage {
  private final TransferContext context;
  private Bytes expected = ChatEscapes.line(ChatEscapes.END_LINE);

  private EndingStage(TransferContext context) {
    this.context = context;
  }

  /** {@code first} is what has come since the last segment. */
  static void begin(AcceptedOffer accepted, Bytes first) {
    EndingStage stage = new EndingStage(accepted.context());
    accepted.owner().enter(stage);
    stage.received(first);
  }

  @Override
  public void received(Bytes frame) {
    if (frame.startsWith(expected)) {
      context.release(frame.drop(expected.size()));
    } else if (expected.startsWith(frame)) {
      expected = expected.drop(frame.size());
      context.setTimer(BinSyntax.longPause(context));
    } else {
      context.release(frame);
    }
  }

  @Override
  public void timedOut() {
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
