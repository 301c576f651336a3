package org.hostbin.station;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.base.IoErrors;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The work of one connection: files, commands and lines, in the order they were given. It outlives
 * each link, so that after a redial it can carry on where the last link stopped.
 */
final class TransferQueue {
  final LineQueue lines = new LineQueue();
  final RedialState redial = new RedialState();

  private final ListenerDispatcher listeners;
  private final boolean mayRedial;
  private final Deque<QueuedRequest> waiting = new ArrayDeque<>();

  /** The request whose transfer has the link. Null for a file that the peer sends unasked. */
  private QueuedRequest.@Nullable Move running;

  /** Waits for the peer to offer something, and holds no other request up meanwhile. */
  private QueuedRequest.@Nullable Receive pendingReceive;

  /** The last attempt at a request that is waiting for a redial. */
  private final Map<QueuedRequest.Move, TransferResult> broken = new HashMap<>();

  private boolean fileStarted;
  private boolean resuming;
  private boolean keepsPaths;
  private boolean hasWarnedOfPaths;
  private @Nullable String refusal;
  private @Nullable Duration linger;

  /**
   * The number of lines given before {@code disconnectWhenIdle}. Later ones go only as chat during
   * a file, because at other times the peer could read them as commands.
   */
  private long linesBeforeDisconnect = Long.MAX_VALUE;

  TransferQueue(ListenerDispatcher listeners, boolean mayRedial) {
    this.listeners = listeners;
    this.mayRedial = mayRedial;
  }

  void add(QueuedRequest request) {
    waiting.add(request);
    listeners.busy();
  }

  void await(QueuedRequest.Receive receive) {
    if (pendingReceive != null) {
      pendingReceive.fail(Outcome.CANCELLED, "another file was asked for");
    }
    pendingReceive = receive;
  }

  void disconnectWhenIdle(Duration after, long linesBefore) {
    linger = after;
    linesBeforeDisconnect = Math.min(linesBeforeDisconnect, linesBefore);
  }

  Optional<Duration> lingerBeforeDisconnect() {
    return Optional.ofNullable(linger);
  }

  /** Whether a file or command is waiting that we would have to start. */
  boolean hasWork() {
    return !waiting.isEmpty();
  }

  /** Whether the program has asked for nothing, not even to disconnect. */
  boolean wantsNothing() {
    return !hasWork() && linger == null;
  }

  boolean startsWithCommand() {
    return waiting.peek() instanceof QueuedRequest.Command;
  }

  /** The command that follows the one that has been sent, or else the first. */
  Optional<QueuedRequest.Command> nextCommandAfter(Optional<QueuedRequest.Command> sent) {
    return waiting.stream()
        .filter(request -> !sent.equals(Optional.of(request)))
        .findFirst()
        .filter(QueuedRequest.Command.class::isInstance)
        .map(QueuedRequest.Command.class::cast);
  }

  boolean isLast(QueuedRequest request) {
    return request.equals(waiting.peekLast());
  }

  /** A command stays at the head of the queue until it has been answered. */
  void answered(QueuedRequest.Command command, CommandResult answer) {
    waiting.remove(command);
    command.result().complete(answer);
  }

  Optional<QueuedRequest.Move> nextTransfer() {
    return waiting.peek() instanceof QueuedRequest.Move next ? Optional.of(next) : Optional.empty();
  }

  /** The waiting request at this place, if it is to send a file that needs no command first. */
  Optional<QueuedRequest.Send> sendAt(int place) {
    return Iterables.get(waiting, place, null) instanceof QueuedRequest.Send send
            && !send.byDialect()
        ? Optional.of(send)
        : Optional.empty();
  }

  /** The running transfer is a batch, which tells the receiver the path of each file. */
  void notePathsAreKept() {
    keepsPaths = true;
  }

  boolean keepsPaths() {
    return keepsPaths;
  }

  Optional<TransferProtocol> pendingReceiveProtocol() {
    return Optional.ofNullable(pendingReceive).map(QueuedRequest.Receive::protocol);
  }

  /** Present if the next file has been asked for; an empty name keeps the sender's. */
  Optional<String> requestedName() {
    return Optional.ofNullable(running == null ? pendingReceive : running)
        .map(QueuedRequest.Move::name);
  }

  void begin(QueuedRequest.Move request) {
    waiting.remove(request);
    running = request;
  }

  /** Begins a request to send. Empty if its file cannot be read, which ends the request. */
  Optional<OutgoingFile> open(QueuedRequest.Send send) {
    try {
      OutgoingFile file = send.file().open();
      begin(send);
      return Optional.of(file);
    } catch (IOException failure) {
      skip(send, Outcome.FILE_ERROR, "cannot read it: " + IoErrors.reason(failure));
      return Optional.empty();
    }
  }

  /** Data has begun to flow. If it is a file that the peer offered, it is the awaited one. */
  void started() {
    if (running instanceof QueuedRequest.Send send
        && send.name().contains("/")
        && !keepsPaths
        && !hasWarnedOfPaths) {
      hasWarnedOfPaths = true;
      listeners.notice(
          "The receiver takes no folders, so the files go one by one and their paths are lost.");
    }
    assignFile();
  }

  private void assignFile() {
    if (running == null && !fileStarted) {
      running = pendingReceive;
      pendingReceive = null;
    }
    fileStarted = true;
    resuming = false;
  }

  /** The running offer is about to be cancelled, and is to be reported as refused instead. */
  void overrideNextResult(String refusal) {
    this.refusal = refusal;
  }

  void finished(TransferResult reported, boolean sending) {
    TransferResult result =
        refusal == null
            ? reported
            : new TransferResult(
                reported.name(), reported.length(), 0, 0, Outcome.REFUSED, refusal);
    refusal = null;
    assignFile();
    QueuedRequest.Move request = takeRunning();
    redial.finished(result, sending, request != null && !waitsForPeerOffer(request));
    listeners.finished(result, sending);
    if (request != null && mayRedial && result.outcome() == Outcome.BROKEN) {
      broken.put(request, result);
      putBack(request);
    } else if (request != null) {
      broken.remove(request);
      request.result().complete(result);
    }
  }

  /** The transfer is gone. If it never reported a result, its request gets one here. */
  void released(Outcome outcome, String detail) {
    keepsPaths = false;
    QueuedRequest.Move request = takeRunning();
    if (request != null && outcome == Outcome.BROKEN) {
      putBack(request);
    } else if (request != null) {
      skip(request, outcome, detail);
    }
  }

  private QueuedRequest.@Nullable Move takeRunning() {
    QueuedRequest.Move request = running;
    running = null;
    fileStarted = false;
    if (request instanceof QueuedRequest.Send send) {
      send.file().close();
    }
    return request;
  }

  /** Whether it waits for the peer's offer, as opposed to having its turn in the queue. */
  static boolean waitsForPeerOffer(QueuedRequest request) {
    return request instanceof QueuedRequest.Receive receive && !receive.protocol().carriesOneFile();
  }

  private void putBack(QueuedRequest.Move request) {
    if (!waitsForPeerOffer(request)) {
      waiting.addFirst(request);
    } else if (pendingReceive == null) {
      pendingReceive = (QueuedRequest.Receive) request;
    } else {
      skip(request, Outcome.BROKEN, "another file was asked for");
    }
  }

  /** Ends a request without an attempt, or without a further one. */
  void skip(QueuedRequest.Move request, Outcome outcome, String detail) {
    waiting.remove(request);
    TransferResult last = broken.remove(request);
    if (last != null && outcome == Outcome.BROKEN) {
      request.result().complete(last);
      return;
    }
    TransferResult result = request.unmoved(outcome, detail);
    listeners.tell(
        (listener, on) -> listener.skipped(on, result, request instanceof QueuedRequest.Send));
    request.result().complete(result);
  }

  /** Ends every request that has not begun. */
  void failWaiting(Outcome outcome, String detail) {
    for (QueuedRequest request : List.copyOf(waiting)) {
      if (request instanceof QueuedRequest.Move move) {
        skip(move, outcome, detail);
      } else {
        waiting.remove(request);
        request.fail(outcome, detail);
      }
    }
    QueuedRequest.Receive forgotten = pendingReceive;
    pendingReceive = null;
    if (forgotten != null) {
      forgotten
          .result()
          .complete(broken.getOrDefault(forgotten, forgotten.unmoved(outcome, detail)));
    }
    redial.forgetBrokenDownload();
  }

  /** Whether another link could get further than the one that has just ended. */
  boolean isUnfinished() {
    return hasWork() || redial.hasBrokenDownload();
  }

  /** Puts the commands that lead back to the unfinished work in front of it. */
  void prepareRedial() {
    resuming = true;
    for (BbsCommand command : Lists.reverse(redial.takeCommandsToRepeat())) {
      waiting.addFirst(new QueuedRequest.Command(command));
    }
  }

  /**
   * The place in the line queue up to which lines may go as text. After a redial none goes before
   * our offer, because a peer that missed the break would take it for file data.
   */
  private long lineMark() {
    return resuming && hasWork() ? 0 : linesBeforeDisconnect;
  }

  boolean hasLinesToSend() {
    return lines.countBefore(lineMark()) > 0;
  }

  /** The next frame of text, while no file is under way. */
  List<LineQueue.Entry> takeLines(int frameBytes) {
    return lines.takeFrame(lineMark(), frameBytes);
  }

  /** How many lines are waiting for a file. */
  int heldLines(boolean linkIsFree) {
    return lines.size() - (linkIsFree ? lines.countBefore(lineMark()) : 0);
  }
}
