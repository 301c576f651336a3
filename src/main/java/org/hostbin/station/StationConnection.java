package org.hostbin.station;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.hostbin.base.FileNames;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.data.Bytes;
import org.hostbin.files.FileToSend;
import org.hostbin.files.FolderTree;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Listing;
import org.hostbin.radio.Redial;
import org.hostbin.station.CommandSender.Obstacle;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Connection} of the API. It has one {@link LinkSession} at a time, and calls again when
 * a link ends too early. Its public methods only hand tasks to the station's thread.
 */
final class StationConnection implements Connection {
  private static final LinkEvent.Ended CANCELLED_CALL =
      new LinkEvent.Ended(LinkEvent.Cause.CLOSED, "the call was cancelled");

  private final StationContext station;
  private final ListenerDispatcher listeners;
  private final TransferQueue queue;
  private final Optional<Redialler> redialler;
  private final PathToPeer path;
  private final boolean incoming;
  private final Consumer<StationConnection> onEnd;
  private final Set<QueuedRequest> unfinished = ConcurrentHashMap.newKeySet();
  private volatile Optional<Route> route;
  private volatile State state = State.CALLING;
  private volatile boolean inherited;
  private volatile @Nullable TrackedLink link;
  private volatile @Nullable LinkSession session;

  /** Why the last link ended, until the listener has been told. */
  private LinkEvent.@Nullable Ended lastEnd;

  /** {@code redialler} is empty for a link that is handed to the connection, by {@link #use}. */
  StationConnection(
      StationContext station,
      Optional<Route> route,
      Optional<Redialler> redialler,
      PathToPeer path,
      boolean incoming,
      Consumer<StationConnection> onEnd) {
    this.station = station;
    this.route = route;
    this.redialler = redialler;
    this.path = path;
    this.incoming = incoming;
    this.onEnd = onEnd;
    listeners = new ListenerDispatcher(this, station);
    queue = new TransferQueue(listeners, redialler.filter(Redialler::mayRedial).isPresent());
  }

  /** Places the call as soon as the TNC is there. */
  void dial() {
    redialler
        .orElseThrow()
        .dial(
            dialled -> {
              dialled.listen(use(dialled));
              listeners.tell(Listener::calling);
            },
            this::linkEnded);
  }

  /** Starts a session on the link, and returns what must be given the link's events. */
  Consumer<LinkEvent> use(Link established) {
    TrackedLink next = new TrackedLink(established, incoming, path);
    route = next.route();
    LinkSession started =
        new LinkSession(next, queue, listeners, path, station, this::connected, this::linkEnded);
    link = next;
    session = started;
    return event -> {
      if (event instanceof LinkEvent.Connected connected && state == State.CALLING) {
        inherited = connected.inherited();
      }
      started.handle(event);
    };
  }

  private void connected() {
    state = state == State.CALLING ? State.CONNECTED : state;
    listeners.tell(Listener::connected);
  }

  private void linkEnded(LinkEvent.Ended end) {
    Optional<Obstacle> obstacle =
        Optional.ofNullable(session).flatMap(last -> last.commands.obstacle());
    boolean wasConnected = state == State.CONNECTED && obstacle.isEmpty();
    session = null;
    listeners.linkEnded();
    if (state == State.DISCONNECTING
        || obstacle.equals(Optional.of(Obstacle.LOGIN))
        || redialler
            .filter(one -> one.mayRedial() || (!wasConnected && one.isWaiting()))
            .isEmpty()) {
      end(end);
      return;
    }
    state = State.CALLING;
    lastEnd = end;
    // Later, because the listener may have asked to disconnect when it heard the last result.
    redialler
        .get()
        .next
        .set(Duration.ZERO, () -> redialOrEnd(end, wasConnected, obstacle.isPresent()));
  }

  /** {@code atNode}: it was a node that could not get through. */
  private void redialOrEnd(LinkEvent.Ended end, boolean wasConnected, boolean atNode) {
    lastEnd = null;
    Redialler calls = redialler.orElseThrow();
    if (queue.isUnfinished() && queue.redial.operatorTypedNodeConnect()) {
      listeners.notice("Not calling again, because the way here led through a node.");
    } else if (queue.isUnfinished() || !wasConnected) {
      LinkEvent.Cause cause = atNode ? LinkEvent.Cause.FAILED : end.cause();
      Optional<Redial> redial =
          calls.schedule(end, cause, wasConnected, queue.redial.progress(), this::dial);
      if (redial.isPresent()) {
        queue.prepareRedial();
        listeners.tell((listener, on) -> listener.redialling(on, redial.get()));
        return;
      }
    }
    end(end);
  }

  private void end(LinkEvent.Ended end) {
    synchronized (this) {
      if (state == State.ENDED) {
        return;
      }
      state = State.ENDED;
    }
    redialler.ifPresent(Redialler::cancel);
    queue.failWaiting(Outcome.BROKEN, end.reason());
    unfinished.forEach(request -> request.fail(Outcome.BROKEN, end.reason()));
    if (queue.lines.size() > 0) {
      listeners.notice("Lines that could not be sent: " + queue.lines.size() + ".");
    }
    listeners.tell((listener, on) -> listener.ended(on, end));
    onEnd.accept(this);
  }

  /** Ends it without a word to the peer, since there is no TNC to say one. */
  void abandon(String reason) {
    LinkEvent.Ended end = new LinkEvent.Ended(LinkEvent.Cause.TNC_FAILED, reason);
    if (session != null) {
      session.ended(end);
    }
    end(end);
  }

  /** What {@link #disconnect} does the first time. */
  void close() {
    if (state.compareTo(State.CONNECTED) > 0) {
      return;
    } else if (session == null) {
      queue.failWaiting(Outcome.CANCELLED, FailureReasons.STOPPED);
      end(lastEnd == null ? CANCELLED_CALL : lastEnd);
    } else {
      state = State.DISCONNECTING;
      session.cancelAllAndDisconnect();
    }
  }

  /** The station that the link itself leads to, which is the first node if there is one. */
  String firstStation() {
    return PeerNames.nameOf(path.call().map(any -> path.firstHop()).or(() -> route));
  }

  private void onSession(Consumer<LinkSession> action) {
    station.scheduler().execute(() -> Optional.ofNullable(session).ifPresent(action));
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
  public boolean isInherited() {
    return inherited;
  }

  @Override
  public boolean peerIsBbs() {
    return Optional.ofNullable(link).filter(TrackedLink::peerIsBbs).isPresent();
  }

  @Override
  public boolean isIdle() {
    return unfinished.stream().allMatch(TransferQueue::waitsForPeerOffer)
        && Optional.ofNullable(session).filter(LinkSession::isFree).isPresent();
  }

  @Override
  public long airBytes() {
    return Optional.ofNullable(link).map(current -> current.airBytes.lastAttempt()).orElse(0L);
  }

  @Override
  public long waitingBytes() {
    return queue.lines.bytes()
        + Optional.ofNullable(link).map(TrackedLink::unacknowledgedBytes).orElse(0L);
  }

  @Override
  public Status status() {
    State now = state;
    TrackedLink current = link;
    return session == null || current == null ? new Status(now, 0, 0) : current.status(now);
  }

  @Override
  public void addListener(Listener listener) {
    listeners.add(requireNonNull(listener));
  }

  @Override
  public boolean sendLine(Bytes line) {
    checkArgument(line.size() <= MAX_LINE_BYTES, "a line has at most %s bytes", MAX_LINE_BYTES);
    checkArgument(CharMatcher.anyOf("\r\n").matchesNoneOf(line.latin1()), "a line has no CR or LF");
    return offerText(() -> queue.lines.offerLine(line));
  }

  @Override
  public boolean sendText(Bytes text) {
    return offerText(() -> queue.lines.offerText(text));
  }

  private boolean offerText(BooleanSupplier offer) {
    boolean taken = state.compareTo(State.CONNECTED) <= 0 && offer.getAsBoolean();
    onSession(LinkSession::proceed);
    return taken;
  }

  @Override
  public CompletableFuture<Answer> ask(String command) {
    checkArgument(
        command.length() <= MAX_LINE_BYTES, "a command is at most %s long", MAX_LINE_BYTES);
    return submit(station.settings().parseCommand(command))
        .result()
        .thenApply(CommandResult::answer);
  }

  @Override
  public CompletableFuture<Listing> list(String folder) {
    return submit(byDialect(BbsCommand.Kind.LIST, folder))
        .result()
        .thenApply(done -> done.listing().get());
  }

  @Override
  public CompletableFuture<TransferResult> get(String name) {
    checkArgument(!name.isBlank(), "name a file");
    QueuedRequest.Command request = submit(byDialect(BbsCommand.Kind.DOWNLOAD, name));
    return request
        .result()
        .thenApply(
            done ->
                request
                    .lastFile
                    .filter(
                        last ->
                            !request.bringsSeveralFiles()
                                || !last.outcome().isComplete()
                                || done.problem().isEmpty())
                    .orElseGet(() -> done.missingFile(name)));
  }

  @Override
  public CompletableFuture<Answer> collect() {
    return submit(byDialect(BbsCommand.Kind.DOWNLOAD, ""))
        .result()
        .thenApply(CommandResult::answer);
  }

  @Override
  public CompletableFuture<TransferResult> put(Path file) {
    return put(FileToSend.of(file));
  }

  @Override
  public CompletableFuture<TransferResult> put(OutgoingFile file) {
    return put(FileToSend.of(file));
  }

  /** The command and its file are queued in one task, so that nothing gets between them. */
  private CompletableFuture<TransferResult> put(FileToSend file) {
    QueuedRequest.Send send =
        new QueuedRequest.Send(file, BinProtocol.DEFAULT, true, new CompletableFuture<>());
    submit(
        List.of(
            new QueuedRequest.Command(
                BbsCommand.byDialect(BbsCommand.Kind.UPLOAD, FileNames.lastPart(file.name()))),
            send));
    return send.result().copy();
  }

  private static BbsCommand byDialect(BbsCommand.Kind kind, String name) {
    checkArgument(
        name.length() <= MAX_NAME_LENGTH && CharMatcher.javaIsoControl().matchesNoneOf(name),
        "a name is one line of at most %s characters",
        MAX_NAME_LENGTH);
    return BbsCommand.byDialect(kind, name);
  }

  private QueuedRequest.Command submit(BbsCommand command) {
    QueuedRequest.Command request = new QueuedRequest.Command(command);
    submit(List.of(request));
    return request;
  }

  @Override
  public CompletableFuture<TransferResult> send(Path file, TransferProtocol protocol) {
    return Files.isDirectory(file) && !protocol.carriesOneFile()
        ? sendFolder(file, protocol)
        : send(FileToSend.of(file), protocol);
  }

  private CompletableFuture<TransferResult> sendFolder(Path folder, TransferProtocol protocol) {
    try {
      FolderTree tree = FolderTree.of(folder);
      tree.passedOver()
          .ifPresent(words -> station.scheduler().execute(() -> listeners.notice(words)));
      return FolderResult.of(
          tree.name(), tree.requireFiles().stream().map(file -> send(file, protocol)).toList());
    } catch (IOException failure) {
      return send(FileToSend.unreadable(folder, failure), protocol);
    }
  }

  @Override
  public CompletableFuture<TransferResult> send(OutgoingFile file, TransferProtocol protocol) {
    return send(FileToSend.of(file), protocol);
  }

  private CompletableFuture<TransferResult> send(FileToSend file, TransferProtocol protocol) {
    return move(new QueuedRequest.Send(file, protocol, false, new CompletableFuture<>()));
  }

  @Override
  public CompletableFuture<TransferResult> receive(TransferProtocol protocol, String name) {
    return move(new QueuedRequest.Receive(name, protocol, new CompletableFuture<>()));
  }

  private CompletableFuture<TransferResult> move(QueuedRequest.Move request) {
    // The caller's mistake must show on the caller's thread.
    requireNonNull(request.protocol());
    requireNonNull(request.name());
    submit(List.of(request));
    return request.result().copy();
  }

  private synchronized void submit(List<QueuedRequest> requests) {
    for (QueuedRequest request : requests) {
      unfinished.add(request);
      CompletableFuture<?> unused = request.result().thenRun(() -> unfinished.remove(request));
    }
    if (state == State.ENDED) {
      requests.forEach(request -> request.fail(Outcome.BROKEN, "the connection has ended"));
    } else {
      station.scheduler().execute(() -> enqueue(requests));
    }
  }

  private void enqueue(List<QueuedRequest> requests) {
    if (state.compareTo(State.CONNECTED) > 0) {
      requests.forEach(request -> request.fail(Outcome.BROKEN, "the connection has ended"));
    } else if (TransferQueue.waitsForPeerOffer(requests.get(0))) {
      queue.await((QueuedRequest.Receive) requests.get(0));
      Optional.ofNullable(session).ifPresent(LinkSession::pendingReceiveChanged);
    } else {
      requests.forEach(queue::add);
      Optional.ofNullable(session).ifPresent(LinkSession::queueChanged);
    }
  }

  @Override
  public void abort() {
    station
        .scheduler()
        .execute(
            () -> {
              if (session != null) {
                session.abort();
              } else if (redialler.filter(Redialler::isRedialling).isPresent()) {
                // With the work cancelled there is no reason to call again.
                close();
              } else {
                queue.failWaiting(Outcome.CANCELLED, FailureReasons.STOPPED);
              }
            });
  }

  @Override
  public void disconnect() {
    station
        .scheduler()
        .execute(
            () -> {
              if (state == State.DISCONNECTING && session != null) {
                session.disconnectNow();
              }
              close();
            });
  }

  @Override
  public void disconnectWhenIdle(Duration linger) {
    checkArgument(!linger.isNegative(), "the time must not be negative");
    long linesBefore = queue.lines.added();
    station.scheduler().execute(() -> queue.disconnectWhenIdle(linger, linesBefore));
    onSession(LinkSession::queueChanged);
  }
}
