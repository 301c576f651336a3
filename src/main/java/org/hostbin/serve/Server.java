package org.hostbin.serve;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/**
 * An unattended station. It is the listener of its TNC: it writes the log, gives each caller a
 * {@link CallerSession}, and has the outbox delivered. Use it on the station's thread.
 */
public final class Server implements Listener {
  private static final Duration CLEAN_UP_INTERVAL = Duration.ofHours(1);

  /** Usually enough for an abort to go out between two of a peer's bursts. */
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(8);

  /** Completes when the station has stopped, with the reason if its TNC never worked. */
  public final CompletableFuture<Optional<String>> end = new CompletableFuture<>();

  public final StationControl control;

  private final ServerContext context;
  private final Scheduler scheduler;
  private final UploadPolicy uploads;
  private final HeardList heard;
  private final Outbox waiting;
  private final OutboxSender outbox;
  private final LinkRecords links;
  private final Alarm cleanUp;
  private final Set<Connection> callers = new HashSet<>();
  private @Nullable Tnc tnc;
  private boolean stopping;

  public Server(ServerContext context, Scheduler scheduler) {
    this.context = context;
    this.scheduler = scheduler;
    uploads = new UploadPolicy(context);
    heard = new HeardList(context);
    waiting = new Outbox(context, scheduler);
    outbox = new OutboxSender(context, waiting, scheduler);
    links = new LinkRecords(scheduler);
    control = new StationControl(waiting, outbox, links, heard);
    cleanUp = new Alarm(scheduler);
  }

  /** {@code open} starts a TNC with the settings and the listener that it is given. */
  public Server start(BiFunction<StationSettings, Listener, Tnc> open) {
    deleteOldFragments();
    tnc =
        open.apply(
            StationSettings.of(Option.ANSWERS_CALLS, Option.REOPENS_TNC, Option.UNATTENDED)
                .withDownloads(uploads)
                .withProtocols(context.protocols()),
            this);
    return this;
  }

  /** The first call lets the links close in order; a second does not wait for the peers. */
  public void stop() {
    outbox.stop();
    CompletableFuture<?> unused =
        requireNonNull(tnc)
            .leave(stopping ? Duration.ZERO : STOP_TIMEOUT)
            .thenRun(() -> finish(Optional.empty()));
    stopping = true;
  }

  private void deleteOldFragments() {
    cleanUp.set(CLEAN_UP_INTERVAL, this::deleteOldFragments);
    uploads.expireFragments();
  }

  private void finish(Optional<String> tncFailure) {
    cleanUp.cancel();
    end.complete(tncFailure);
  }

  @Override
  public void ready(Tnc opened) {
    context.log().accept(new LogEntry.Ready(opened.mycall().toString()));
    control.tncReady(opened);
    outbox.start(
        opened, call -> callers.stream().anyMatch(one -> callOf(one).equals(Optional.of(call))));
  }

  @Override
  public void tncLost(String message) {
    outbox.stop();
    control.tncLost(message);
    notice("No TNC, and trying again: " + message);
  }

  @Override
  public void failed(String message) {
    outbox.stop();
    control.tncLost(message);
    finish(Optional.of(message).filter(any -> !stopping));
  }

  @Override
  public void calling(Connection connection) {
    links.of(connection);
  }

  @Override
  public void connected(Connection connection) {
    links.of(connection).remark = "";
    context.log().accept(new LogEntry.Connected(peer(connection), !connection.isIncoming()));
    uploads.room.forgetCount();
    if (connection.isIncoming()) {
      callers.add(connection);
      callOf(connection).ifPresent(heard::heard);
      callOf(connection).ifPresent(outbox::heardFrom);
      connection.addListener(
          new CallerSession(
              connection, context, uploads, waiting, new Replies(context, heard), scheduler));
    }
  }

  @Override
  public void redialling(Connection connection, Redial redial) {
    linkEnded(connection, redial.end());
    links.of(connection).remark += "; calling again after " + redial.pause().toSeconds() + " s";
  }

  @Override
  public void ended(Connection connection, LinkEvent.Ended end) {
    linkEnded(connection, end);
    links.ended(connection);
  }

  private void linkEnded(Connection connection, LinkEvent.Ended end) {
    links.of(connection).linkEnded(end.reason());
    callers.remove(connection);
    context.log().accept(new LogEntry.Disconnected(peer(connection), end.reason()));
  }

  @Override
  public void chat(Connection connection, Bytes line) {
    context.log().accept(new LogEntry.Line(peer(connection), Text.decode(line), false));
  }

  @Override
  public void started(Connection connection, Progress start) {
    links.of(connection).started(start);
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    links.of(connection).progress(progress);
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    links.of(connection).finished(result.position(), result.offset());
    context
        .log()
        .accept(new LogEntry.File(peer(connection), sending, result, connection.airBytes()));
  }

  /** The log has a line for each attempt, and such a file has had none. */
  @Override
  public void skipped(Connection connection, TransferResult result, boolean sending) {}

  @Override
  public void notice(Connection connection, String message) {
    links.noteRemark(connection, message);
    notice(message);
  }

  @Override
  public void notice(String message) {
    context.notice(message);
  }

  @Override
  public void monitored(MonitorFrame frame) {
    frame.source().ifPresent(heard::heard);
  }

  private static Optional<Callsign> callOf(Connection connection) {
    return connection.route().map(Route::destination);
  }

  private static String peer(Connection connection) {
    return PeerNames.nameOf(connection.route());
  }
}
