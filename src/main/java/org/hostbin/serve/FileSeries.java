package org.hostbin.serve;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.hostbin.files.SourceFile;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Sends a caller the files that one command has asked for, opening one at a time.
 *
 * @param <T> what stands for a file until it is opened
 * @param open gives nothing for a file that is to be passed over
 */
record FileSeries<T>(
    Connection connection,
    TransferProtocol protocol,
    Function<T, Optional<SourceFile>> open,
    BiConsumer<T, Outcome> onResult) {

  /** Completes with the last file's outcome. */
  CompletableFuture<Outcome> send(List<T> files) {
    CompletableFuture<Outcome> end = new CompletableFuture<>();
    sendNext(files.iterator(), Outcome.FILE_ERROR, end);
    return end;
  }

  private void sendNext(Iterator<T> files, Outcome last, CompletableFuture<Outcome> end) {
    while (files.hasNext()) {
      T next = files.next();
      Optional<SourceFile> file = open.apply(next);
      if (file.isPresent()) {
        CompletableFuture<?> unused =
            connection
                .send(file.get(), protocol)
                .thenAccept(
                    result -> {
                      file.get().close();
                      onResult.accept(next, result.outcome());
                      goOnAfter(result.outcome(), files, end);
                    });
        return;
      }
    }
    end.complete(last);
  }

  /** After most failures the caller wants no more, or would take the next header for data. */
  private void goOnAfter(Outcome outcome, Iterator<T> files, CompletableFuture<Outcome> end) {
    if (outcome.isComplete() || outcome == Outcome.REFUSED || outcome == Outcome.DAMAGED) {
      sendNext(files, outcome, end);
    } else {
      end.complete(outcome);
    }
  }
}
