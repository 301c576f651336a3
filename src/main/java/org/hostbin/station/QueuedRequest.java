package org.hostbin.station;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.files.FileToSend;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Something that the program has asked a connection to do. */
sealed interface QueuedRequest {
  /** Completes when the request is done with, however it has ended. */
  CompletableFuture<?> result();

  /** Ends a request that never had its turn. It does nothing to one that has ended already. */
  void fail(Outcome outcome, String detail);

  /** A request to move one file. */
  sealed interface Move extends QueuedRequest {
    /** Empty if it is not known yet. */
    String name();

    TransferProtocol protocol();

    @Override
    CompletableFuture<TransferResult> result();

    @Override
    default void fail(Outcome outcome, String detail) {
      result().complete(unmoved(outcome, detail));
    }

    /** The result for a file of which nothing has moved. */
    default TransferResult unmoved(Outcome outcome, String detail) {
      return new TransferResult(name(), Offer.UNKNOWN_LENGTH, 0, 0, outcome, detail);
    }
  }

  /** {@code byDialect}: the peer's dialect may name another protocol in place of this one. */
  record Send(
      FileToSend file,
      TransferProtocol protocol,
      boolean byDialect,
      CompletableFuture<TransferResult> result)
      implements Move {
    @Override
    public String name() {
      return file.name();
    }
  }

  record Receive(String name, TransferProtocol protocol, CompletableFuture<TransferResult> result)
      implements Move {}

  final class Command implements QueuedRequest {
    final BbsCommand command;

    /** The last attempt at a file that it has fetched. */
    Optional<TransferResult> lastFile = Optional.empty();

    /** The name that it asks for has turned out to be a folder's. */
    boolean isFolder;

    private final CompletableFuture<CommandResult> result = new CompletableFuture<>();

    Command(BbsCommand command) {
      this.command = command;
    }

    boolean bringsSeveralFiles() {
      return isFolder || command.hasWildcard();
    }

    @Override
    public CompletableFuture<CommandResult> result() {
      return result;
    }

    @Override
    public void fail(Outcome outcome, String detail) {
      result.complete(CommandResult.unanswered(outcome, detail));
    }
  }
}
