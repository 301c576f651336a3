package org.hostbin.protocol.bin;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Base of the stages that have a file open. It ends the transfer on a cancel, timeout or file
 * error, and keeps the fragment for a later resume.
 */
abstract class FileStage implements ReceiverStage {
  static final String SENDER_ABORTED = "the sender aborted";

  final AcceptedOffer accepted;
  final IncomingFile file;
  final TransferContext context;

  /** The file offset at which this attempt began. */
  final long offset;

  FileStage(AcceptedOffer accepted, long offset) {
    this.accepted = accepted;
    this.offset = offset;
    file = accepted.file();
    context = accepted.context();
  }

  /** Cuts off any bytes at the end that may not be the sender's, before the fragment is kept. */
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
        context.send(BinSyntax.abortReason(reason));
      }
      context.report(
          new TransferEvent.Finished(result(keepFragment(), Outcome.FILE_ERROR, reason)));
      // Several senders ignore an abort and transmit the rest of the file.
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
    stop(outcome, detail, Bytes.EMPTY);
  }

  final void stop(Outcome outcome, String detail, Bytes unread) {
    finish(result(keepFragment(), outcome, detail), unread);
  }

  private long keepFragment() {
    try {
      truncateToTrusted();
    } catch (IOException failure) {
      // Any wrong bytes that remain will fail the CRC or hash comparison of the next resume.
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
