package org.hostbin.station;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.hostbin.protocol.support.FollowingFiles;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;

/**
 * Lends one transfer the files that follow its own. They stay in the queue until it begins them, so
 * a break or an abort finds them there like any other request.
 */
final class QueuedFiles implements FollowingFiles {
  private final TransferQueue queue;
  private final TransferProtocol protocol;
  private final Runnable onBegin;
  private final Deque<QueuedRequest.Send> taken = new ArrayDeque<>();

  QueuedFiles(TransferQueue queue, TransferProtocol protocol, Runnable onBegin) {
    this.queue = queue;
    this.protocol = protocol;
    this.onBegin = onBegin;
  }

  @Override
  public void notePathsAreKept() {
    queue.notePathsAreKept();
  }

  private Optional<QueuedRequest.Send> next() {
    return queue.sendAt(taken.size()).filter(send -> send.protocol().equals(protocol));
  }

  @Override
  public boolean hasMore() {
    return next().isPresent();
  }

  @Override
  public Optional<OutgoingFile> take() {
    Optional<QueuedRequest.Send> next = next();
    try {
      Optional<OutgoingFile> file =
          next.isPresent() ? Optional.of(next.get().file().open()) : Optional.empty();
      next.ifPresent(taken::add);
      return file;
    } catch (IOException reportedInItsTurn) {
      return Optional.empty();
    }
  }

  @Override
  public boolean beginNext() {
    if (queue.sendAt(0).filter(first -> first.equals(taken.peek())).isEmpty()) {
      return false;
    }
    queue.begin(taken.remove());
    onBegin.run();
    return true;
  }

  /** The transfer has ended. */
  void closeAll() {
    taken.forEach(send -> send.file().close());
    taken.clear();
  }
}
