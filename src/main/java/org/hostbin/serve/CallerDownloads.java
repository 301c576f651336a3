package org.hostbin.serve;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.hostbin.base.IoErrors;
import org.hostbin.base.Scheduler;
import org.hostbin.files.FileOnDisk;
import org.hostbin.files.OutboxFile;
import org.hostbin.job.SendJob;
import org.hostbin.link.Callsign;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Sends a caller the files that one command asks for, from the shared folder or the outbox. Each
 * future gives the outcome that has stopped them, or else that of the last.
 *
 * @param say sends the caller a line
 */
record CallerDownloads(
    Connection connection, Outbox outbox, Scheduler scheduler, Consumer<String> say) {

  CompletableFuture<Outcome> sendShared(List<FileOnDisk> files, TransferProtocol protocol) {
    List<Map.Entry<FileOnDisk, Consumer<Outcome>>> readable = new ArrayList<>();
    for (FileOnDisk file : files) {
      try {
        file.refresh();
        readable.add(Map.entry(file, outcome -> {}));
      } catch (IOException failure) {
        sayError(file.path(), IoErrors.reason(failure));
      }
    }
    return send(readable, protocol);
  }

  /** Empty if nothing is waiting for the caller. */
  Optional<CompletableFuture<Outcome>> sendWaiting(Callsign caller) throws IOException {
    List<OutboxFile> files = outbox.filesFor(caller);
    if (files.isEmpty()) {
      return Optional.empty();
    } else if (!outbox.claim(caller)) {
      throw new IOException("the outbox is busy; try again later");
    }
    CompletableFuture<Callsign> ready = new CompletableFuture<>();
    // A file that has only just been put there is worth a few seconds' wait.
    scheduler.schedule(
        Collections.max(Lists.transform(files, outbox::timeUntilReady)),
        () -> ready.complete(caller));
    return Optional.of(
        ready
            .thenCompose(this::sendClaimed)
            .whenComplete((last, failure) -> outbox.release(caller)));
  }

  private CompletableFuture<Outcome> sendClaimed(Callsign caller) {
    List<Map.Entry<FileOnDisk, Consumer<Outcome>>> readable = new ArrayList<>();
    for (OutboxFile entry : outbox.filesFor(caller)) {
      if (!outbox.timeUntilReady(entry).isZero()) {
        sayError(entry.pathOnAir(), "it is still being written; try again later");
      } else if (!outbox.isReadable(entry)) {
        sayError(entry.pathOnAir(), "it cannot be read");
      } else {
        readable.add(Map.entry(entry.toSend(), outcome -> outbox.attempted(entry, outcome)));
        outbox.noteCollected(entry, connection);
      }
    }
    return send(readable, BinProtocol.DEFAULT)
        .thenApply(
            last -> {
              if (last == Outcome.BROKEN) {
                outbox.expectCallFrom(caller);
              }
              return last;
            });
  }

  /** All are queued at once, so that they can go as a batch. */
  private CompletableFuture<Outcome> send(
      List<Map.Entry<FileOnDisk, Consumer<Outcome>>> files, TransferProtocol protocol) {
    CompletableFuture<Outcome> end = new CompletableFuture<>();
    for (int i = 0; i < files.size(); i++) {
      Consumer<Outcome> onResult = files.get(i).getValue();
      boolean isLast = i == files.size() - 1;
      CompletableFuture<?> unused =
          connection
              .send(files.get(i).getKey(), protocol)
              .thenAccept(result -> fileEnded(result, onResult, isLast, end));
    }
    return files.isEmpty() ? CompletableFuture.completedFuture(Outcome.FILE_ERROR) : end;
  }

  private void fileEnded(
      TransferResult result,
      Consumer<Outcome> onResult,
      boolean isLast,
      CompletableFuture<Outcome> end) {
    if (end.isDone()) {
      return;
    }
    Outcome outcome = result.outcome();
    onResult.accept(outcome);
    boolean goesOn = SendJob.goesOnAfter(result);
    if (outcome == Outcome.FILE_ERROR && goesOn) {
      sayError(result.name(), result.detail());
    }
    if (!goesOn && !isLast) {
      connection.abort();
    }
    if (!goesOn || isLast) {
      end.complete(outcome);
    }
  }

  private void sayError(String name, String reason) {
    say.accept("Error: " + name + ": " + reason + ".");
  }
}
