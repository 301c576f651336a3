package org.hostbin.live;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.hostbin.base.RealScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Tnc;
import org.hostbin.radio.TncException;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.hostmode.TncCommands;
import org.hostbin.tnc.hostmode.TncInfo;
import org.hostbin.tnc.hostmode.TncListener;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;

/** The {@link Tnc} of the public API. Its methods only hand tasks to the station's thread. */
public final class LiveTnc implements Tnc {
  private static final Duration USUAL_PATIENCE = Duration.ofMinutes(3);

  private final TncSettings settings;
  private final Habits habits;
  private final Scheduler station;
  private final HostModeTnc driver;
  private final CompletableFuture<Void> ready = new CompletableFuture<>();
  private final CompletableFuture<Void> left = new CompletableFuture<>();
  private final Set<LiveConnection> connections = ConcurrentHashMap.newKeySet();
  private final Set<Consumer<Reply>> chores = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Thread stationThread;
  private boolean closed;

  /** Starts to attach. {@code port} belongs to {@code driverThread}. */
  public LiveTnc(
      Port port, TncSettings settings, Habits habits, Scheduler driverThread, Scheduler station) {
    this.settings = settings;
    this.habits = habits;
    this.station = station;
    station.execute(() -> stationThread = Thread.currentThread());
    driver = HostModeTnc.attach(port, settings, driverThread, station, new Events());
  }

  /** Opens the port, gives the TNC threads of its own, and waits until it is ready. */
  public static LiveTnc open(Wiring wiring, TncSettings settings, Habits habits)
      throws TncException {
    CompletableFuture<Throwable> crash = new CompletableFuture<>();
    RealScheduler driverThread = new RealScheduler("tnc", 1, crash::complete);
    RealScheduler station = new RealScheduler("station", 1, crash::complete);
    try {
      Port port = wiring.openTnc(driverThread);
      LiveTnc tnc = new LiveTnc(port, settings, habits, driverThread, station);
      CompletableFuture<?> unused =
          crash.thenAccept(
              cause -> {
                driverThread.execute(port::close);
                driverThread.execute(
                    () -> station.execute(() -> tnc.fail("internal error: " + cause)));
              });
      tnc.whenLeft(driverThread::close);
      tnc.whenLeft(station::close);
      tnc.ready.join();
      return tnc;
    } catch (PortException | CompletionException failure) {
      driverThread.close();
      station.close();
      Throwable cause = failure instanceof PortException ? failure : failure.getCause();
      throw new TncException(String.valueOf(requireNonNull(cause).getMessage()));
    }
  }

  /** {@code action} runs on the station's thread, or at once if the TNC has been left already. */
  public void whenLeft(Runnable action) {
    CompletableFuture<?> unused = left.thenRun(action);
  }

  @Override
  public Callsign mycall() {
    return settings.mycall();
  }

  @Override
  public synchronized Connection call(Route route) {
    checkState(!closed, "the TNC is closed");
    LiveConnection connection = register(Optional.of(route), false);
    station.execute(() -> connection.use(driver.call(route)));
    return connection;
  }

  private LiveConnection register(Optional<Route> route, boolean incoming) {
    LiveConnection connection =
        new LiveConnection(route, incoming, habits, station, connections::remove);
    connections.add(connection);
    return connection;
  }

  @Override
  public CompletableFuture<Void> unproto(Route route, Bytes text) {
    checkArgument(
        !text.isEmpty() && text.size() <= Request.MAX_BODY_BYTES, "a frame has 1 to 256 bytes");
    return chore(List.of(Request.command(0, "C " + route), Request.data(0, text)))
        .thenAccept(answer -> {});
  }

  @Override
  public CompletableFuture<String> command(String command) {
    return chore(List.of(Request.command(0, TncCommands.checked(command))));
  }

  private synchronized CompletableFuture<String> chore(List<Request> requests) {
    if (closed) {
      return CompletableFuture.failedFuture(new TncException("the TNC is closed"));
    }
    CompletableFuture<String> answer = new CompletableFuture<>();
    Consumer<Reply> settle =
        reply -> {
          if (reply.code() == Reply.Code.REFUSED) {
            answer.completeExceptionally(new TncException(reply.text()));
          } else {
            answer.complete(reply.text());
          }
        };
    chores.add(settle);
    driver.ask(requests, settle.andThen(reply -> chores.remove(settle)));
    return answer;
  }

  @Override
  public synchronized CompletableFuture<Void> leave(Duration patience) {
    boolean first = !closed;
    closed = true;
    station.execute(
        () -> {
          if (first) {
            connections.forEach(LiveConnection::closeOnce);
          }
          driver.leave(patience, this::end);
        });
    return left.copy();
  }

  @Override
  public void close() {
    checkState(
        left.isDone() || !Thread.currentThread().equals(stationThread),
        "the listener must call leave, not close");
    leave(USUAL_PATIENCE).join();
  }

  private void fail(String message) {
    synchronized (this) {
      closed = true;
    }
    connections.forEach(connection -> connection.abandon("the TNC was lost"));
    if (!ready.completeExceptionally(new TncException(message))) {
      habits.tell(listener -> listener.failed(message));
    }
    end();
  }

  /** No task runs after this, so whatever is still waiting is settled here. */
  private void end() {
    connections.forEach(connection -> connection.abandon("the TNC was closed"));
    chores.forEach(
        chore -> chore.accept(Reply.withText(0, Reply.Code.REFUSED, "the TNC is closed")));
    left.complete(null);
  }

  private final class Events implements TncListener {
    @Override
    public void ready(TncInfo facts) {
      ready.complete(null);
    }

    @Override
    public void incoming(Link link) {
      if (settings.answersCalls()) {
        register(link.route(), true).use(link);
      } else {
        link.close();
      }
    }

    @Override
    public void monitored(MonitorFrame frame) {
      habits.tell(listener -> listener.monitored(frame));
    }

    @Override
    public void notice(String message) {
      habits.tell(listener -> listener.notice(message));
    }

    @Override
    public void failed(String message) {
      fail(message);
    }
  }
}
