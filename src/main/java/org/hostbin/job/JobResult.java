package org.hostbin.job;

import java.util.List;
import org.hostbin.transfer.TransferResult;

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
}
