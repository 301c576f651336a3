package org.hostbin.protocol.bin;

import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;

/** Passes every event to a {@link BinSender}, or to the {@link BatchSender} that takes over. */
final class BinOrBatchSender implements Transfer {
  private Transfer current;

  BinOrBatchSender(OutgoingFile file, BinProtocol options, TransferContext context) {
    current = new BinSender(file, options, context, batch -> current = batch);
  }

  @Override
  public void start() {
    current.start();
  }

  @Override
  public void received(Bytes frame) {
    current.received(frame);
  }

  @Override
  public void acknowledged() {
    current.acknowledged();
  }

  @Override
  public void timedOut() {
    current.timedOut();
  }

  @Override
  public boolean say(Bytes line) {
    return current.say(line);
  }

  @Override
  public void cancel() {
    current.cancel();
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    current.interrupted(kind, reason);
  }
}
