package example;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** The sending side of {@link CountedProtocol}. */
final class CountedSender implements Transfer {
  private final OutgoingFile file;
  private final TransferContext context;
  private long position;

  CountedSender(OutgoingFile file, TransferContext context) {
    this.file = file;
    this.context = context;
  }

  @Override
  public void start() {
    try {
      String hash = CountedProtocol.hashOf(file);
      context.send(Bytes.ofUtf8("FILE " + file.size() + " " + hash + " " + file.name() + "\r"));
      context.report(new TransferEvent.Started(file.name(), file.size(), 0));
      acknowledged();
    } catch (IOException failure) {
      finish(Outcome.FILE_ERROR, failure.toString());
    }
  }

  @Override
  public void acknowledged() {
    context.setTimer(context.silenceLimit());
    context.report(new TransferEvent.Progress(delivered()));
    try {
      while (position < file.size() && context.hasRoom()) {
        int count = (int) Math.min(context.maxFrameBytes(), file.size() - position);
        context.send(file.read(position, count));
        position += count;
      }
    } catch (IOException failure) {
      finish(Outcome.FILE_ERROR, failure.toString());
    }
  }

  private long delivered() {
    return Math.max(0, position - (context.sentBytes() - context.acknowledgedBytes()));
  }

  @Override
  public void received(Bytes frame) {
    if (frame.equals(CountedProtocol.YES) && position == file.size()) {
      finish(Outcome.VERIFIED, "");
    } else if (frame.equals(CountedProtocol.NO)) {
      finish(Outcome.ABORTED, "the receiver said no");
    } else {
      context.report(new TransferEvent.Said(frame));
    }
  }

  @Override
  public void timedOut() {
    finish(Outcome.BROKEN, "the receiver is silent");
  }

  @Override
  public void cancel() {
    finish(Outcome.CANCELLED, "stopped");
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    finish(Outcome.BROKEN, reason);
  }

  private void finish(Outcome outcome, String detail) {
    long reached = outcome.isComplete() ? file.size() : delivered();
    context.report(
        new TransferEvent.Finished(
            new TransferResult(file.name(), file.size(), 0, reached, outcome, detail)));
    context.release(Bytes.EMPTY);
  }
}
