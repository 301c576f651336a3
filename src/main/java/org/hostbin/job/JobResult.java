package org.hostbin.job;

import java.util.List;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * How a job ended.
 *
 * @param files the last attempt at each file
 * @param problem what went wrong beyond what the files' results say; empty if nothing did
 */
public record JobResult(List<TransferResult> files, String problem) {
  public JobResult {
    files = List.copyOf(files);
  }

  public boolean succeeded() {
    return problem.isEmpty() && files.stream().allMatch(file -> file.outcome().isComplete());
  }

  /** The same result for an operator who counts a file as delivered only if it was confirmed. */
  public JobResult requiringConfirmation() {
    List<TransferResult> unconfirmed =
        files.stream().filter(file -> file.outcome() == Outcome.UNVERIFIED).toList();
    if (unconfirmed.isEmpty()) {
      return this;
    }
    String others = unconfirmed.size() > 1 ? " and " + (unconfirmed.size() - 1) + " more" : "";
    String notConfirmed = "the receiver did not confirm " + unconfirmed.get(0).name() + others;
    return new JobResult(files, problem.isEmpty() ? notConfirmed : notConfirmed + "; " + problem);
  }
}
