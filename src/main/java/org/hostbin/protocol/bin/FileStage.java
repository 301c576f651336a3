package org.hostbin.protocol.bin;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** The ways in which the stages that hold a file come to an end. */
abstract class FileStage implements ReceiverStage {
  static final String SENDER_ABORTED = "the sender aborted";

  final AcceptedOffer accepted;
  final IncomingFile file;
  final TransferContext context;

  /** Where this attempt began. */
  final long offset;

  FileStage(AcceptedOffer accepted, long offset) {
    this.accepted = accepted;
    this.offset = offset;
    file = accepted.file();
    context = accepted.context();
  }

  /** Cuts the file back to what can be trusted. */
  abstract void truncateToTrusted() throws IOException;

  interface FileWork {
    void run() throws IOException;
  }

  final void abortOnFileError(FileWork work) {
    try {
      work.run();
    } catch (IOException failure) {
      String reason = FailureReasons.unwritable(failure);
      long missing = accepted.length() - file.size();
      BinSyntax.sendAbort(context);
      if (!context.peerIsBbs()) {
        context.send(BinSyntax.line("Stopped: " + reason));
      }
      context.report(
          new TransferEvent.Finished(result(keepFragment(), Outcome.FILE_ERROR, reason)));
      // Several senders do not notice an abort.
      DiscardStage.begin(context, accepted.owner(), missing, false, Bytes.EMPTY);
    }
  }

  @Override
  public final void cancel() {
    BinSyntax.sendAbort(context);
    stop(Outcome.CANCELLED, FailureReasons.STOPPED);
  }

  final void stopOnTimeout() {
    stop(Outcome.BROKEN, FailureReasons.nothingCame(context));
  }

  final void stop(Outcome outcome, String detail) {
    finish(result(keepFragment(), outcome, detail), Bytes.EMPTY);
  }

  private long keepFragment() {
    try {
      truncateToTrusted();
    } catch (IOException failure) {
      // What could not be cut off now fails the comparison of the next resume.
    }
    long kept = file.size();
    file.keep();
    return kept;
  }

  final TransferResult result(long position, Outcome outcome, String detail) {
    return new TransferResult(file.name(), accepted.length(), offset, position, outcome, detail);
  }

  final void finish(TransferResult result, Bytes unread) {
    context.report(new TransferEvent.Finished(result));
    context.release(unread);
  }
}
