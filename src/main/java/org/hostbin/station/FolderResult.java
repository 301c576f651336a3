package org.hostbin.station;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Makes one result for a folder from those of its files. */
final class FolderResult {
  private FolderResult() {}

  static CompletableFuture<TransferResult> of(
      String folder, List<CompletableFuture<TransferResult>> files) {
    return CompletableFuture.allOf(files.toArray(CompletableFuture<?>[]::new))
        .thenApply(all -> summarise(folder, files.stream().map(CompletableFuture::join).toList()));
  }

  /** The first failure, or else the sum. */
  private static TransferResult summarise(String folder, List<TransferResult> files) {
    long bytes = files.stream().mapToLong(TransferResult::length).sum();
    boolean isVerified = files.stream().allMatch(file -> file.outcome() == Outcome.VERIFIED);
    Outcome outcome = isVerified ? Outcome.VERIFIED : Outcome.UNVERIFIED;
    String count = files.size() + (files.size() == 1 ? " file" : " files");
    return files.stream()
        .filter(file -> !file.outcome().isComplete())
        .findFirst()
        .orElse(new TransferResult(folder, bytes, 0, bytes, outcome, count));
  }
}
