package org.hostbin.live;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.hostbin.files.SourceFile;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** The transfers that a program has asked for on one connection, and how each is settled. */
final class Orders {
  private final Teller teller;
  private final Deque<Order> waiting = new ArrayDeque<>();
  private @Nullable Order running;

  /** Waits for the peer to offer something, and holds no other order up meanwhile. */
  private Order.@Nullable Receive awaited;

  private @Nullable SourceFile openFile;

  Orders(Teller teller) {
    this.teller = teller;
  }

  void queue(Order order) {
    waiting.add(order);
  }

  void await(Order.Receive receive) {
    if (awaited != null) {
      awaited.fail(Outcome.CANCELLED, "another file was asked for");
    }
    awaited = receive;
  }

  Optional<Order.Receive> awaited() {
    return Optional.ofNullable(awaited);
  }

  /** The offer that has come is the awaited one's, if there is any. */
  void offerCame() {
    running = awaited;
    awaited = null;
  }

  boolean hasNext() {
    return !waiting.isEmpty();
  }

  Order startNext() {
    running = waiting.removeFirst();
    return running;
  }

  /** Empty for an order to receive. A file that is opened here is closed by {@link #settle}. */
  Optional<OutgoingFile> fileOf(Order order) throws IOException {
    if (order instanceof Order.SendPath send) {
      openFile = new SourceFile(send.path());
      return Optional.of(openFile);
    }
    return order instanceof Order.Send send ? Optional.of(send.file()) : Optional.empty();
  }

  /** The running transfer has reported its result. */
  void complete(TransferResult result) {
    Order order = running;
    running = null;
    if (order != null) {
      order.result().complete(result);
    }
  }

  /** The running transfer is gone. If it never reported a result, it gets this one. */
  void settle(Outcome outcome, String detail) {
    if (openFile != null) {
      openFile.close();
      openFile = null;
    }
    Order order = running;
    running = null;
    if (order != null) {
      fail(order, outcome, detail);
    }
  }

  void cancelWaiting(Outcome outcome, String detail) {
    List<Order> cancelled = List.copyOf(waiting);
    Optional<Order.Receive> forgotten = awaited();
    waiting.clear();
    awaited = null;
    cancelled.forEach(order -> fail(order, outcome, detail));
    forgotten.ifPresent(order -> order.fail(outcome, detail));
  }

  private void fail(Order order, Outcome outcome, String detail) {
    TransferResult result = Order.unmoved(order.name(), outcome, detail);
    teller.finished(result, !(order instanceof Order.Receive));
    order.result().complete(result);
  }
}
