package org.hostbin.tnc.builtin;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Predicate;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * The status messages and frames of one channel that wait for the host to fetch them with {@code
 * G}, in the order they arrived.
 */
final class HostQueue {
  private final int channel;
  private final Deque<Reply> items = new ArrayDeque<>();

  HostQueue(int channel) {
    this.channel = channel;
  }

  void add(Reply.Code code, Bytes body) {
    items.add(new Reply(channel, code, body));
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  int statusMessages() {
    return (int) items.stream().filter(item -> item.code() == Reply.Code.STATUS).count();
  }

  /** A monitored frame counts once, although its header and payload are fetched separately. */
  int receivedFrames() {
    return (int) items.stream().filter(item -> item.code() != Reply.Code.MONITOR_PAYLOAD).count()
        - statusMessages();
  }

  int buffersUsed() {
    return items.stream().mapToInt(item -> BufferPool.cost(item.body())).sum();
  }

  /**
   * Removes the oldest item that is wanted. Host mode cannot express an empty frame, so one is
   * skipped.
   */
  Reply take(Predicate<Reply.Code> wanted) {
    for (Iterator<Reply> each = items.iterator(); each.hasNext(); ) {
      Reply item = each.next();
      if (wanted.test(item.code())) {
        each.remove();
        if (!item.body().isEmpty()) {
          return item;
        }
      }
    }
    return Reply.done(channel);
  }
}
