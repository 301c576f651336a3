package org.hostbin.live;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** A transfer that the program has asked for. */
sealed interface Order {
  TransferProtocol protocol();

  CompletableFuture<TransferResult> result();

  /** Empty if it is not known yet. */
  String name();

  default void fail(Outcome outcome, String detail) {
    result().complete(unmoved(name(), outcome, detail));
  }

  /** The result for a file of which nothing has moved. */
  static TransferResult unmoved(String name, Outcome outcome, String detail) {
    return new TransferResult(name, Offer.UNKNOWN_LENGTH, 0, 0, outcome, detail);
  }

  /** The file is opened when its turn comes, so a long queue holds no files open. */
  record SendPath(Path path, TransferProtocol protocol, CompletableFuture<TransferResult> result)
      implements Order {
    @Override
    public String name() {
      return String.valueOf(path.getFileName());
    }
  }

  record Send(
      OutgoingFile file, TransferProtocol protocol, CompletableFuture<TransferResult> result)
      implements Order {
    @Override
    public String name() {
      return file.name();
    }
  }

  record Receive(String name, TransferProtocol protocol, CompletableFuture<TransferResult> result)
      implements Order {}
}
