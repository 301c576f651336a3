package org.hostbin.station;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.radio.TncException;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.tnc.TncCommands;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Tnc} of the API. It keeps a TNC open, opens it again if it is lost, and has a {@link
 * StationConnection} for each peer. Its public methods only hand tasks to the station's thread.
 */
public final class Station implements Tnc {
  private static final Duration CLOSE_TIMEOUT = Duration.ofMinutes(3);
  private static final int MAX_UNPROTO_BYTES = 256;

  private final TncDriver.Opener opener;
  private final Callsign mycall;
  private final StationContext context;
  private final Alarm reopen;
  private final Backoff pauses = new Backoff(Duration.ofSeconds(2), 2, Duration.ofMinutes(1));
  private final CompletableFuture<Void> firstReady = new CompletableFuture<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final Set<StationConnection> connections =
      Collections.synchronizedSet(new LinkedHashSet<>());
  private final Set<Consumer<TncDriver.Response>> unanswered = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Thread stationThread;
  private volatile boolean closed;
  private @Nullable TncDriver driver;
  private boolean isAwaited;

  /** Why the TNC is away; empty while it works, and while it is set up for the first time. */
  private String trouble = "";

  /** Nothing happens until {@link #start} or {@link #startAndWait}. */
  public Station(
      TncDriver.Opener opener,
      Callsign mycall,
      StationSettings settings,
      Listener listener,
      Scheduler scheduler) {
    this.opener = opener;
    this.mycall = mycall;
    context = new StationContext(settings, listener, scheduler);
    reopen = new Alarm(scheduler);
  }

  /** A connection over a link that no TNC of ours carries. Its events may come on any thread. */
  public static Connection attach(
      Link link, StationSettings settings, Listener listener, Scheduler scheduler, Runnable ended) {
    StationContext context = new StationContext(settings, listener, scheduler);
    StationConnection connection =
        new StationConnection(
            context,
            link.route(),
            Optional.empty(),
            PathToPeer.ofGivenLink(settings),
            false,
            any -> ended.run());
    CompletableFuture<Consumer<LinkEvent>> session = new CompletableFuture<>();
    scheduler.execute(() -> session.complete(connection.use(link)));
    link.listen(event -> scheduler.execute(() -> session.join().accept(event)));
    return connection;
  }

  /** Ends a connection from {@link #attach} whose thread has had a fault. */
  public static void abandon(Connection attached, String reason) {
    ((StationConnection) attached).abandon(reason);
  }

  /** Opens the TNC. The listener hears {@code ready}, or {@code failed} if it never works. */
  public Station start() {
    context.scheduler().execute(this::open);
    return this;
  }

  /** Like {@link #start}, but waits, and throws where that would tell the listener. */
  public Station startAndWait() throws TncException {
    isAwaited = true;
    try {
      start().firstReady.join();
      return this;
    } catch (CompletionException failure) {
      throw new TncException(String.valueOf(requireNonNull(failure.getCause()).getMessage()));
    }
  }

  /** {@code action} runs on the station's thread once the TNC is closed or lost for good. */
  public void whenReleased(Runnable action) {
    CompletableFuture<?> unused = released.thenRun(action);
  }

  private void open() {
    stationThread = Thread.currentThread();
    try {
      driver = opener.open(new DriverEvents());
    } catch (PortException failure) {
      lost(String.valueOf(failure.getMessage()));
    }
  }

  /** A TNC that has never worked is more likely a wrong setting, so that is not tried again. */
  private void lost(String message) {
    driver = null;
    if (closed || !firstReady.isDone() || !context.settings().has(Option.REOPENS_TNC)) {
      fail(message);
      return;
    } else if (!message.equals(trouble)) {
      trouble = message;
      context.tell(listener -> listener.tncLost(message));
    }
    reopen.set(pauses.next(), this::open);
  }

  /** Gives the TNC up for good. Call it on the station's thread. */
  public void fail(String message) {
    synchronized (this) {
      closed = true;
    }
    List.copyOf(connections).forEach(connection -> connection.abandon("the TNC was lost"));
    if (!firstReady.completeExceptionally(new TncException(message)) || !isAwaited) {
      context.tell(listener -> listener.failed(message));
    }
    end();
  }

  /** No task runs after this, so whatever is still waiting is ended here. */
  private void end() {
    reopen.cancel();
    List.copyOf(connections).forEach(connection -> connection.abandon("the TNC was closed"));
    unanswered.forEach(done -> done.accept(new TncDriver.Response(false, "the TNC is closed")));
    released.complete(null);
  }

  /** A driver that is being set up for the first time keeps requests until it is ready. */
  private Optional<TncDriver> workingDriver() {
    return Optional.ofNullable(driver).filter(any -> trouble.isEmpty());
  }

  @Override
  public Callsign mycall() {
    return mycall;
  }

  @Override
  public Connection call(Route route) {
    return call(Call.to(route));
  }

  @Override
  public synchronized Connection call(Call call) {
    checkState(!closed, "the TNC is closed");
    PathToPeer path = PathToPeer.of(call, mycall, context.settings());
    Redialler redialler = new Redialler(call, path.firstHop(), this::workingDriver, context);
    StationConnection connection =
        register(Optional.of(call.route()), Optional.of(redialler), path);
    context.scheduler().execute(connection::dial);
    return connection;
  }

  private StationConnection register(
      Optional<Route> route, Optional<Redialler> redialler, PathToPeer path) {
    StationConnection connection =
        new StationConnection(
            context, route, redialler, path, redialler.isEmpty(), connections::remove);
    connections.add(connection);
    return connection;
  }

  @Override
  public CompletableFuture<Void> unproto(Route route, Bytes text) {
    checkArgument(
        !text.isEmpty() && text.size() <= MAX_UNPROTO_BYTES, "a frame has 1 to 256 bytes");
    return ask((tnc, done) -> tnc.unproto(route, text, done)).thenAccept(answer -> {});
  }

  @Override
  public CompletableFuture<String> command(String command) {
    String checked = TncCommands.requireValid(command);
    return ask((tnc, done) -> tnc.command(checked, done));
  }

  private synchronized CompletableFuture<String> ask(
      BiConsumer<TncDriver, Consumer<TncDriver.Response>> request) {
    if (closed) {
      return CompletableFuture.failedFuture(new TncException("the TNC is closed"));
    }
    CompletableFuture<String> answer = new CompletableFuture<>();
    Consumer<TncDriver.Response> done =
        response -> {
          if (response.accepted()) {
            answer.complete(response.text());
          } else {
            answer.completeExceptionally(new TncException(response.text()));
          }
        };
    Runnable noTnc = () -> done.accept(new TncDriver.Response(false, "there is no TNC"));
    unanswered.add(done);
    CompletableFuture<?> unused = answer.whenComplete((text, failure) -> unanswered.remove(done));
    context
        .scheduler()
        .execute(() -> workingDriver().ifPresentOrElse(tnc -> request.accept(tnc, done), noTnc));
    return answer;
  }

  @Override
  public synchronized CompletableFuture<Void> leave(Duration timeout) {
    closed = true;
    context
        .scheduler()
        .execute(
            () -> {
              List.copyOf(connections).forEach(StationConnection::close);
              if (driver == null) {
                end();
              } else {
                driver.leave(timeout, this::end);
              }
            });
    return released.copy();
  }

  @Override
  public void close() {
    checkState(
        released.isDone() || !Thread.currentThread().equals(stationThread),
        "the listener must call leave, not close");
    leave(CLOSE_TIMEOUT).join();
  }

  private final class DriverEvents implements TncListener {
    @Override
    public void ready(TncInfo info) {
      trouble = "";
      pauses.reset();
      if (!closed) {
        context.tell(listener -> listener.ready(Station.this));
      }
      firstReady.complete(null);
    }

    @Override
    public void incoming(Link link) {
      if (context.settings().has(Option.ANSWERS_CALLS) && !closed) {
        link.listen(first -> admit(link, first));
      } else {
        notice("Closing another link, to " + PeerNames.nameOf(link.route()) + ".");
        link.close();
      }
    }

    private void admit(Link link, LinkEvent first) {
      if (first.equals(new LinkEvent.Connected(true)) && isBeingCalled(link)) {
        // It is our own link from before the TNC was lost, and the redial would have to wait for
        // it.
        link.listen(ignored -> {});
        link.drop();
      } else {
        Consumer<LinkEvent> session =
            register(link.route(), Optional.empty(), PathToPeer.ofGivenLink(context.settings()))
                .use(link);
        link.listen(session);
        session.accept(first);
      }
    }

    private boolean isBeingCalled(Link link) {
      return List.copyOf(connections).stream()
          .filter(one -> one.status().state() == Connection.State.CALLING)
          .anyMatch(one -> one.firstStation().equals(PeerNames.nameOf(link.route())));
    }

    @Override
    public void monitored(MonitorFrame frame) {
      context.tell(listener -> listener.monitored(frame));
    }

    @Override
    public void notice(String message) {
      context.tell(listener -> listener.notice(message));
    }

    @Override
    public void failed(String message) {
      lost(message);
    }
  }
}
