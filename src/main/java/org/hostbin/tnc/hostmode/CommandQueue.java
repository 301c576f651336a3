package org.hostbin.tnc.hostmode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/** The operator's commands and unproto frames for channel 0, which are sent between poll cycles. */
final class CommandQueue {
  private record QueuedCommand(List<Request> requests, Consumer<Reply> done) {}

  private final HostModeLine line;
  private final Deque<QueuedCommand> waiting = new ArrayDeque<>();

  CommandQueue(HostModeLine line) {
    this.line = line;
  }

  /** {@code done} gets the first refusal, or else the last reply. */
  void add(List<Request> requests, Consumer<Reply> done) {
    waiting.add(new QueuedCommand(requests, done));
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /**
   * Sends the oldest entry. It is called once for each poll cycle, so that a flood of commands
   * cannot stop the polling.
   */
  void runOne(Runnable next) {
    if (waiting.isEmpty()) {
      next.run();
    } else {
      ask(waiting.getFirst().requests().iterator(), next);
    }
  }

  private void ask(Iterator<Request> requests, Runnable next) {
    line.ask(
        requests.next(),
        reply -> {
          if (requests.hasNext() && reply.code() != Reply.Code.REFUSED) {
            ask(requests, next);
          } else {
            waiting.removeFirst().done().accept(reply);
            next.run();
          }
        });
  }

  /** Fails every entry. None is retried, because the one in progress may have been carried out. */
  void failAll(String reason) {
    while (!waiting.isEmpty()) {
      waiting.removeFirst().done().accept(Reply.withText(0, Reply.Code.REFUSED, reason));
    }
  }
}
