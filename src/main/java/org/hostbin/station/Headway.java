package org.hostbin.station;

import org.hostbin.transfer.TransferResult;

/** Measures how far a job has come, in a way that going over old ground does not add to. */
final class Headway {
  private long completed;
  private long furthestInFile;

  void add(TransferResult attempt) {
    if (attempt.outcome().isComplete()) {
      completed += attempt.length() + 1;
      furthestInFile = 0;
    } else {
      furthestInFile = Math.max(furthestInFile, attempt.position());
    }
  }

  long total() {
    return completed + furthestInFile;
  }
}
