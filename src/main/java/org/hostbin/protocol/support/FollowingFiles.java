package org.hostbin.protocol.support;

import java.util.Optional;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferContext;

/**
 * The files that are queued directly behind a sender's own, for the same protocol. The sender may
 * carry them too, and must then report their results in order. Those that it has not begun when it
 * releases the link stay in the queue.
 */
public interface FollowingFiles {
  /** A {@link TransferContext} that has a queue. All of the station's do. */
  interface Source {
    FollowingFiles following();
  }

  static FollowingFiles of(TransferContext context) {
    return context instanceof Source source ? source.following() : new FollowingFiles() {};
  }

  /** The receiver will be told each file's path, so the operator needs no warning. */
  default void notePathsAreKept() {}

  /** Whether {@link #take} is likely to give another file. */
  default boolean hasMore() {
    return false;
  }

  /** Opens the first file that has not been taken yet. Empty also if it cannot be read. */
  default Optional<OutgoingFile> take() {
    return Optional.empty();
  }

  /**
   * After a result: makes the earliest of the taken files the one that the next events are about.
   * False if the program has cancelled it.
   */
  default boolean beginNext() {
    return false;
  }
}
