package org.hostbin.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;

/** The serial line between a driver and its TNC, which a test can watch and damage. */
public final class Cable implements Port {
  /** Every well-formed request, in order. */
  public final List<Request> requests = new ArrayList<>();

  public UnaryOperator<Bytes> towardsTnc = bytes -> bytes;
  public UnaryOperator<Bytes> towardsHost = bytes -> bytes;

  /** Answers a request in the TNC's place, or returns null to pass it on. */
  public Function<Request, Reply> standIn = request -> null;

  private final MemoryPort port;
  private final Scheduler clock;
  private Receiver host;

  public Cable(Scheduler clock) {
    this.clock = clock;
    port = new MemoryPort("the test cable", clock);
  }

  public Port farEnd() {
    return port.farEnd();
  }

  /** Applies {@code damage} to the first bytes that {@code victim} picks, and to no others. */
  public static UnaryOperator<Bytes> once(Predicate<Bytes> victim, UnaryOperator<Bytes> damage) {
    AtomicBoolean done = new AtomicBoolean();
    return bytes ->
        !done.get() && victim.test(bytes) && !done.getAndSet(true) ? damage.apply(bytes) : bytes;
  }

  public List<String> commands() {
    return requests.stream()
        .filter(Request::isCommand)
        .map(r -> r.channel() + ":" + r.body().latin1())
        .toList();
  }

  @Override
  public String name() {
    return port.name();
  }

  @Override
  public void start(Receiver receiver) {
    host = receiver;
    port.start(
        new Receiver() {
          @Override
          public void received(Bytes bytes) {
            // As on a real line, a reply comes in more than one piece.
            Bytes arriving = towardsHost.apply(bytes);
            arriving.split(Math.max(1, arriving.size() - 1)).forEach(receiver::received);
          }

          @Override
          public void lost(String reason, boolean orderly) {
            receiver.lost(reason, orderly);
          }
        });
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    if (bytes.size() > 3 && bytes.size() == bytes.at(2) + 4) {
      Request request = new Request(bytes.at(0), bytes.at(1) == 1, bytes.drop(3));
      requests.add(request);
      Reply reply = standIn.apply(request);
      if (reply != null) {
        clock.execute(() -> host.received(reply.encode()));
        return;
      }
    }
    port.write(towardsTnc.apply(bytes), written);
  }

  @Override
  public void close() {
    port.close();
  }
}
