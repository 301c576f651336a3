package org.hostbin.station;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.transfer.TransferResult;

/** The results of a receiving job: the last attempt at each file. */
final class Receipts {
  private record Entry(String offeredName, TransferResult result) {}

  final Headway headway = new Headway();
  private final List<Entry> entries = new ArrayList<>();

  /** {@code offeredName} is the name before a number was added to make it unique. */
  void add(String offeredName, TransferResult result) {
    entries.removeIf(
        earlier ->
            earlier.offeredName().equals(offeredName) && makesGood(result, earlier.result()));
    entries.add(new Entry(offeredName, result));
    headway.add(result);
  }

  /** A file may have changed since its link broke; after any other failure it is another file. */
  private static boolean makesGood(TransferResult later, TransferResult earlier) {
    return earlier.outcome() == TransferResult.Outcome.BROKEN
        || (!earlier.outcome().isComplete() && earlier.length() == later.length());
  }

  boolean hasBrokenFile() {
    return entries.stream().anyMatch(e -> e.result().outcome() == TransferResult.Outcome.BROKEN);
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  JobResult result(String linkProblem) {
    String problem =
        entries.isEmpty() && linkProblem.isEmpty() ? "no file was offered" : linkProblem;
    return new JobResult(entries.stream().map(Entry::result).toList(), problem);
  }
}
