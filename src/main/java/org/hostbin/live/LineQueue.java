package org.hostbin.live;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
  synchronized void sendWith(int joinedBytes, Predicate<Bytes> sender) {
    while (!lines.isEmpty()) {
      Bytes joined = lines.getFirst();
      int count = 1;
      for (Bytes line : Iterables.skip(lines, 1)) {
        if (joined.size() + 1 + line.size() >= joinedBytes) {
          break;
        }
        joined = joined.concat(CR).concat(line);
        count++;
      }
      if (!sender.test(joined)) {
        return;
      }
      IntStream.range(0, count).forEach(i -> lines.removeFirst());
      bytes -= joined.size() + 1;
    }
  }
}
