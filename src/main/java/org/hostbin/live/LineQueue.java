package org.hostbin.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.hostbin.data.Bytes;

/** Lines that wait to be sent. Any thread adds; the station's takes. */
final class LineQueue {
  private static final int MAX_BYTES = 64 * 1024;
  private static final Bytes CR = Bytes.of('\r');

  private final Deque<Bytes> lines = new ArrayDeque<>();
  private int bytes;

  synchronized boolean offer(Bytes line) {
    if (bytes + line.size() >= MAX_BYTES) {
      return false;
    }
    lines.add(line);
    bytes += line.size() + 1;
    return true;
  }

  synchronized int size() {
    return lines.size();
  }

  /**
   * Offers the lines in order, and keeps them from the first that {@code sender} declines. As many
   * as fit {@code joinedBytes} are offered together, so that a long text fills its frames.
   */
  void sendWith(int joinedBytes, Predicate<Bytes> sender) {
    for (List<Bytes> batch = peek(joinedBytes); !batch.isEmpty(); batch = peek(joinedBytes)) {
      if (!sender.test(
          batch.stream().reduce((one, next) -> one.concat(CR).concat(next)).orElseThrow())) {
        return;
      }
      remove(batch.size());
    }
  }

  private synchronized List<Bytes> peek(int joinedBytes) {
    List<Bytes> batch = new ArrayList<>();
    int total = 0;
    for (Bytes line : lines) {
      total += line.size() + 1;
      if (!batch.isEmpty() && total > joinedBytes) {
        break;
      }
      batch.add(line);
    }
    return batch;
  }

  private synchronized void remove(int count) {
    for (int i = 0; i < count; i++) {
      bytes -= lines.removeFirst().size() + 1;
    }
  }
}
