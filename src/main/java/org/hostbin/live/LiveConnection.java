package org.hostbin.live;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.hostbin.base.RealScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.station.Conversation;
import org.hostbin.station.Station;
import org.hostbin.tnc.hostmode.HostModeLink;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Connection} of the public API. Its methods only hand tasks to the station's thread,
 * where a {@link ManualErrand} carries them out.
 */
public final class LiveConnection implements Connection {
  private final Optional<Route> route;
  private final boolean incoming;
  private final Habits habits;
  private final Scheduler station;
  private final Consumer<LiveConnection> onEnd;
  private final LineQueue lines = new LineQueue();
  private final Set<Order> unfinished = ConcurrentHashMap.newKeySet();
  private final Teller teller;
  private final OfferDesk offers;
  private final ManualErrand errand;
  private volatile State state = State.CALLING;
  private volatile @Nullable Link link;
  private @Nullable Conversation conversation;

  LiveConnection(
      Optional<Route> route,
      boolean incoming,
      Habits habits,
      Scheduler station,
      Consumer<LiveConnection> onEnd) {
    this.incoming = incoming;
    this.route = route;
    this.habits = habits;
    this.station = station;
    this.onEnd = onEnd;
    teller = new Teller(this, habits, station);
    offers = new OfferDesk(habits, station, teller, this::handle);
    errand = new ManualErrand(newStation(), lines, offers, teller);
  }

  /** A connection over a link of the program's own, with a thread that ends when the link does. */
  public static Connection over(Link link, Habits habits) {
    CompletableFuture<Throwable> crash = new CompletableFuture<>();
    RealScheduler station = new RealScheduler("station", 1, crash::complete);
    LiveConnection connection = over(link, habits, station, () -> station.execute(station::close));
    CompletableFuture<?> unused =
        crash.thenAccept(
            cause -> {
              connection.abandon("internal error: " + cause);
              link.drop();
            });
    return connection;
  }

  /** The link may deliver its events on any thread. */
  public static LiveConnection over(Link link, Habits habits, Scheduler station, Runnable ended) {
    LiveConnection connection =
        new LiveConnection(link.route(), false, habits, station, any -> ended.run());
    station.execute(() -> connection.converseOn(link));
    link.listen(event -> station.execute(() -> connection.offers.pass(event)));
    return connection;
  }

  private Station newStation() {
    return Station.withoutKeyboard(station, habits.silenceLimit(), habits.peers(), teller::tell);
  }

  void use(Link established) {
    converseOn(established);
    established.listen(offers::pass);
  }

  private void converseOn(Link established) {
    link = established;
    conversation = new Conversation(newStation(), established, errand);
  }

  private void handle(LinkEvent event) {
    if (state == State.ENDED) {
      return;
    } else if (event instanceof LinkEvent.Connected connected && state == State.CALLING) {
      state = State.CONNECTED;
      if (connected.inherited()) {
        errand.startInDoubt(() -> {});
      }
    }
    if (conversation != null) {
      conversation.handle(event);
    }
    if (event instanceof LinkEvent.Ended ended) {
      end(conversation == null ? ended : conversation.explain(ended));
    }
  }

  private void end(LinkEvent.Ended end) {
    synchronized (this) {
      state = State.ENDED;
    }
    errand.linkEnded(end.reason());
    unfinished.forEach(order -> order.fail(Outcome.BROKEN, end.reason()));
    onEnd.accept(this);
    habits.tell(listener -> listener.ended(this, end));
  }

  /** Ends it without a word to the peer, since there is no way to one. */
  void abandon(String reason) {
    offers.withdraw();
    handle(new LinkEvent.Ended(LinkEvent.Cause.TNC_FAILED, reason));
  }

  @Override
  public Optional<Route> route() {
    return route;
  }

  @Override
  public boolean isIncoming() {
    return incoming;
  }

  @Override
  public Status status() {
    State now = state;
    if (now != State.ENDED && link instanceof HostModeLink counted) {
      ChannelCounts counts = counted.counts();
      return new Status(
          now, counts.unsent() + counts.unacknowledged(), Math.max(0, counts.tries() - 1));
    }
    return new Status(now, 0, 0);
  }

  @Override
  public boolean sendLine(Bytes line) {
    checkArgument(line.size() <= MAX_LINE_BYTES, "a line has at most %s bytes", MAX_LINE_BYTES);
    checkArgument(CharMatcher.anyOf("\r\n").matchesNoneOf(line.latin1()), "a line has no CR or LF");
    boolean taken = state.compareTo(State.CONNECTED) <= 0 && lines.offer(line);
    station.execute(errand::proceed);
    return taken;
  }

  @Override
  public CompletableFuture<TransferResult> send(Path file, TransferProtocol protocol) {
    return order(new Order.SendPath(file, protocol, new CompletableFuture<>()));
  }

  @Override
  public CompletableFuture<TransferResult> send(OutgoingFile file, TransferProtocol protocol) {
    return order(new Order.Send(file, protocol, new CompletableFuture<>()));
  }

  @Override
  public CompletableFuture<TransferResult> receive(TransferProtocol protocol, String name) {
    return order(new Order.Receive(name, protocol, new CompletableFuture<>()));
  }

  private synchronized CompletableFuture<TransferResult> order(Order order) {
    // The caller's mistake must show on the caller's thread.
    requireNonNull(order.protocol());
    requireNonNull(order.name());
    if (state == State.ENDED) {
      order.fail(Outcome.BROKEN, "the connection has ended");
    } else {
      unfinished.add(order);
      station.execute(() -> errand.add(order));
    }
    CompletableFuture<?> unused = order.result().thenRun(() -> unfinished.remove(order));
    return order.result().copy();
  }

  @Override
  public void abort() {
    station.execute(errand::abort);
  }

  @Override
  public void disconnect() {
    station.execute(
        () -> {
          if (state == State.DISCONNECTING && conversation != null) {
            conversation.drop();
          }
          closeOnce();
        });
  }

  void closeOnce() {
    if (state.compareTo(State.CONNECTED) <= 0 && conversation != null) {
      state = State.DISCONNECTING;
      errand.close(conversation);
    }
  }
}
