package org.hostbin.tnc.hostmode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/** Requests for channel 0 that the operator has made, which take their turn between two rounds. */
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

  /** One for each round, so that a flood of them cannot stop the polling. */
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

  /** One that was under way may have been carried out, so none is tried again. */
  void failAll(String reason) {
    while (!waiting.isEmpty()) {
      waiting.removeFirst().done().accept(Reply.withText(0, Reply.Code.REFUSED, reason));
    }
  }
}
