package org.hostbin.station;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.settings.StationSettings;
import org.hostbin.station.TransferRunner.Ending;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The state machine of one link. Its state decides whether a frame is text, an offer, or the rest
 * of a file that has stopped. Every change of state is in this file.
 *
 * <pre>
 * State          Event                                       Next state
 * CALLING        the link is up                              TEXT
 *                ... and a command is waiting                GREETING
 *                ... and it was up before we started         INHERITED; RESET if unattended
 *                ... and it leads to a node on our path      AT_NODE
 * AT_NODE        the last node has connected us              as from CALLING
 * TEXT           a file is next in the queue                 OFFERING; RECEIVING for XMODEM
 *                an offer, unanswered or answered at once    OFFER_PENDING or RECEIVING
 * GREETING       a queued command goes, or an offer comes    TEXT
 * SKIPPING       the same, or a frame after long quiet       TEXT
 * INHERITED      as SKIPPING; but binary data                CLOSING
 * RESET          an offer or a //command                     TEXT
 *                other data, or long silence after a reset   CLOSING
 * OFFER_PENDING  it is answered; it is withdrawn             RECEIVING; TEXT
 * OFFERING       data starts to flow                         SENDING
 * OFFERING,      the transfer ends                           TEXT
 * SENDING,       ... and more of a download may still come   SKIPPING; CLOSING if an unattended
 * RECEIVING                                                    station was called
 *                ... as a damaged download                   SKIPPING; TEXT if unattended
 *                ... because it is broken                    CLOSING
 * any            a reset while a person is only chatting     no change
 *                a reset with nothing to send or ask         RESET; CLOSING if an unattended
 *                                                              station made the call
 *                another reset, a fault, a disconnect        CLOSING
 *                a node fails us; so does a login if it is   CLOSING
 *                  at a node, or no person is there
 *                the link ends                               ENDED
 * </pre>
 *
 * <p>In GREETING, SKIPPING, INHERITED and RESET the peer may be in the middle of a file, whose
 * bytes could look like a header, so only a frame that is an offer by itself counts as one. The
 * first three start the next file in the queue as TEXT does.
 */
final class LinkSession
    implements TransferRunner.Events, OfferHandler.Events, CommandSender.Events {
  /** Long enough for the driver to have fetched all frames that were waiting in the TNC. */
  private static final Duration BACKLOG_READ = Duration.ofSeconds(1);

  /** How long an offer waits when the peer seems to have refused the upload command. */
  private static final Duration WAIT_AFTER_REFUSAL = Duration.ofSeconds(30);

  private enum State {
    CALLING,
    AT_NODE,
    GREETING,
    TEXT,
    SKIPPING,
    INHERITED,
    RESET,
    OFFER_PENDING,
    RECEIVING,
    OFFERING,
    SENDING,
    CLOSING,
    ENDED
  }

  /** In these a receiver is reading the text for a header, and no file is under way. */
  private static final Set<State> LISTENING =
      EnumSet.of(
          State.AT_NODE, State.GREETING, State.TEXT, State.SKIPPING, State.INHERITED, State.RESET);

  private static final Set<State> TRANSFERRING =
      EnumSet.of(State.RECEIVING, State.OFFERING, State.SENDING);

  private final TrackedLink link;
  private final TransferQueue queue;
  private final ListenerDispatcher listeners;
  private final Runnable onConnected;
  private final Consumer<LinkEvent.Ended> onEnd;
  private final FrameClassifier frames;
  private final TransferRunner transfers;
  private final OfferHandler offers;
  private final CommandSender commands;
  private final PauseAfterTransfer pause;
  private final boolean unattended;

  /** Every change of state cancels it. */
  private final Alarm timer;

  private volatile State state = State.CALLING;
  private Optional<CommandSender.Obstacle> obstacle = Optional.empty();

  LinkSession(
      TrackedLink link,
      TransferQueue queue,
      ListenerDispatcher listeners,
      PathToPeer path,
      StationContext station,
      Runnable onConnected,
      Consumer<LinkEvent.Ended> onEnd) {
    this.onConnected = onConnected;
    this.link = link;
    this.queue = queue;
    this.listeners = listeners;
    this.onEnd = onEnd;
    unattended = station.settings().has(StationSettings.Option.UNATTENDED);
    timer = new Alarm(station.scheduler());
    frames = new FrameClassifier(station.settings(), station.scheduler());
    pause = new PauseAfterTransfer(link, station.scheduler(), this::proceed);
    commands = new CommandSender(link, queue, path, station, this);
    offers = new OfferHandler(link, queue, commands, listeners, station, this);
    transfers = new TransferRunner(link, frames, commands.text, offers, station.scheduler(), this);
  }

  private void enter(State next) {
    if (next != state && (isOpen() || next == State.ENDED)) {
      state = next;
      timer.cancel();
      commands.setWatching(LISTENING.contains(next));
      if (!isOpen()) {
        pause.cancel();
      } else if (!isFree()) {
        listeners.busy();
      }
    }
  }

  private boolean isOpen() {
    return state != State.CLOSING && state != State.ENDED;
  }

  /** Whether text, a command or a file could go now. Any thread may ask. */
  boolean isFree() {
    return LISTENING.contains(state) && state != State.RESET && state != State.AT_NODE;
  }

  @Override
  public void handle(LinkEvent event) {
    if (state == State.OFFER_PENDING && offers.intercepts(event)) {
      return;
    } else if (event instanceof LinkEvent.Ended end) {
      ended(end);
    } else if (isOpen()) {
      transfers.catchFaults(() -> handleWhileOpen(event));
      proceed();
    }
  }

  private void handleWhileOpen(LinkEvent event) {
    if (event instanceof LinkEvent.Connected && commands.hasNodesAhead()) {
      listen(State.AT_NODE);
    } else if (event instanceof LinkEvent.Connected connected) {
      onConnected.run();
      if (connected.inherited()) {
        listen(unattended ? State.RESET : State.INHERITED);
      } else {
        listen(queue.startsWithCommand() ? State.GREETING : State.TEXT);
      }
    } else if (event instanceof LinkEvent.Received received) {
      if (link.isFlooded() && state != State.SENDING) {
        listeners.notice("Disconnecting " + link.peer() + ", which takes none of our answers.");
        disconnectNow();
      } else {
        transfers.receive(received.frame());
      }
    } else if (event instanceof LinkEvent.Acknowledged acknowledged) {
      link.acknowledged(acknowledged.totalBytes());
      commands.acknowledged();
      // Chat goes before the transfer refills the link, so that it waits behind less.
      sendLines();
      transfers.acknowledged();
    } else if (event instanceof LinkEvent.Disturbed disturbance) {
      disturbed(disturbance);
    }
  }

  /** Starts a new receiver, which reports text and looks for a header in it. */
  private void listen(State next) {
    if (isOpen()) {
      transfers.startReceiving(queue.pendingReceiveProtocol().orElse(frames.primaryProtocol()));
      enter(next);
      frames.restart();
    }
  }

  @Override
  public boolean admits(Bytes frame) {
    if (state == State.RESET) {
      return admitsAfterReset(frame);
    } else if (state == State.OFFERING && !unattended && frames.offerIn(frame).isPresent()) {
      listeners.notice(
          "Both stations are offering a file. Agree on who goes first, and try again.");
      stopTransfer();
      return false;
    } else if (!LISTENING.contains(state)) {
      return isOpen();
    } else if (frames.isAlwaysText()) {
      text(frame);
      return false;
    } else if (state == State.AT_NODE) {
      // The peer's first header may share a frame with the node's last line.
      return true;
    }
    Optional<TransferProtocol> offer = frames.offerIn(frame);
    if (offer.isPresent() && !transfers.isRunning(offer.get())) {
      transfers.startReceiving(offer.get());
    }
    boolean isOver =
        state == State.GREETING ? !queue.startsWithCommand() : frames.hasLeftoverEnded();
    if (offer.isPresent() || isOver) {
      enter(State.TEXT);
    }
    if (state != State.TEXT) {
      passOver(frame);
    }
    return state == State.TEXT;
  }

  @Override
  public boolean isReadingText() {
    return state == State.TEXT;
  }

  /** The frame may belong to an earlier file, so it is at most shown. */
  private void passOver(Bytes frame) {
    if (state == State.GREETING || !frames.passOver(frame)) {
      text(frame);
    } else if (state == State.INHERITED) {
      // The sender then calls again and resumes, instead of sending the rest in vain.
      listeners.notice("Disconnecting: this link is in the middle of a file from before.");
      disconnectWhenSent();
    } else {
      commands.heard(Bytes.EMPTY);
      pause.untilQuiet();
    }
  }

  private boolean admitsAfterReset(Bytes frame) {
    if (frame.latin1().isBlank()) {
      return true;
    } else if (frames.isFreshStart(frame)) {
      // The TNC may hold offers from callers long gone. Only the last can be the present one's.
      timer.set(
          BACKLOG_READ,
          () -> {
            enter(State.TEXT);
            handle(new LinkEvent.Received(frame));
          });
    } else {
      String reason = "its data belongs to a transfer that cannot be continued on this link";
      listeners.notice("Disconnecting " + link.peer() + ": " + reason + ".");
      transfers.interrupt(Transfer.Interruption.DISTURBED, reason);
      disconnectWhenSent();
    }
    return false;
  }

  private void disturbed(LinkEvent.Disturbed event) {
    State was = state;
    transfers.interrupt(Transfer.Interruption.DISTURBED, event.reason());
    queue.released(Outcome.BROKEN, event.reason());
    listeners.tell((listener, on) -> listener.disturbed(on, event));
    if (isFree() && !unattended && !queue.hasWork()) {
      listeners.notice("Text may be missing or repeated here: " + event.reason() + ".");
      listen(was);
    } else if (was == State.OFFERING || was == State.SENDING || was == State.AT_NODE) {
      disconnectNow();
    } else if (event.peerKnows() && (link.isIncoming() || !unattended) && queue.wantsNothing()) {
      // A caller that has lost the link and called again looks like this from our side.
      listen(State.RESET);
      timer.set(link.silenceLimit(), this::disconnectWhenSent);
    } else {
      disconnectWhenSent();
    }
  }

  @Override
  public void text(Bytes text) {
    frames.noteText(text);
    Bytes shown = commands.text.withoutPassword(text);
    listeners.tell((listener, connection) -> listener.text(connection, shown));
    commands.heard(shown);
  }

  @Override
  public void reachedPeer() {
    onConnected.run();
    enter(State.TEXT);
  }

  @Override
  public void lostPeer(String words) {
    commands.linkEnded(true);
    link.setFailure(LinkEvent.Cause.FAILED, "the node says '" + words + "'");
    disconnectNow();
  }

  /** A person can still answer the station, or try another command at the node. */
  @Override
  public void blocked(CommandSender.Obstacle kind, String problem) {
    if (unattended || state == State.AT_NODE) {
      obstacle = Optional.of(kind);
      link.setFailure(LinkEvent.Cause.REFUSED, problem);
      disconnectNow();
    } else {
      listeners.notice(problem + ".");
      queue.failWaiting(Outcome.REFUSED, problem);
    }
  }

  /** Why we have ended the link before its work was begun or done, if the peer's words were why. */
  Optional<CommandSender.Obstacle> obstacle() {
    return obstacle;
  }

  @Override
  public void offerPending() {
    enter(State.OFFER_PENDING);
  }

  @Override
  public void offerAnswered() {
    enter(State.RECEIVING);
  }

  @Override
  public void offerWithdrawn() {
    if (state == State.OFFER_PENDING) {
      listen(State.TEXT);
    }
  }

  @Override
  public void reported(TransferEvent event, boolean sending) {
    if (event instanceof TransferEvent.Started) {
      enter(sending ? State.SENDING : State.RECEIVING);
      queue.started();
      commands.text.reader.forgetPrompt();
    } else if (LISTENING.contains(state)
        && (event instanceof TransferEvent.Approaching
            || event instanceof TransferEvent.Finished)) {
      enter(State.RECEIVING);
    }
    if (event instanceof TransferEvent.Finished finished) {
      // A verdict proves that the file has arrived, but not a line that was typed behind it.
      if (sending
          && finished.result().outcome() == Outcome.VERIFIED
          && !commands.lines.endedWithChat()) {
        link.confirmAllSent();
      }
      offers.finished(finished.result());
      queue.finished(finished.result(), sending);
      commands.finished(finished.result(), sending);
    } else {
      listeners.report(event, sending);
    }
  }

  @Override
  public void released(Ending ending) {
    queue.released(Outcome.UNANSWERED, "no file came");
    // After a bad checksum more file data may follow. An unattended station does not skip it,
    // because it would miss the caller's next command.
    boolean skips = ending == Ending.MORE_MAY_COME || (ending == Ending.DAMAGED && !unattended);
    if (ending == Ending.DISCONNECT_NOW) {
      // More of the file may be on its way in either direction. A new link starts clean.
      disconnectNow();
    } else if (ending == Ending.DISCONNECT_WHEN_SENT
        || (skips && unattended && link.isIncoming())) {
      disconnectWhenSent();
    } else {
      listen(skips ? State.SKIPPING : State.TEXT);
      pause.afterTransfer(ending == Ending.OFFER_UNANSWERED);
    }
    offers.withdrawPending();
  }

  /** Sends the lines that may go, and starts the next thing in the queue if the link is free. */
  @Override
  public void proceed() {
    if (state != State.CALLING && isOpen()) {
      transfers.catchFaults(
          () -> {
            sendLines();
            listeners.linesHeld(queue.heldLines(isFree()));
            if (state == State.AT_NODE) {
              commands.sendCommandIfReady();
            } else if (isFree() && pause.isOver() && !queue.hasLinesToSend()) {
              startNext();
            }
          });
    }
  }

  private void sendLines() {
    if (TRANSFERRING.contains(state)) {
      commands.lines.sendAsChat(transfers::say);
    } else if (isFree() && !pause.holdsLines() && commands.sendLines(false)) {
      frames.expectAnswer();
    }
  }

  private void startNext() {
    if (commands.sendCommandIfReady()) {
      // The peer has prompted or fallen quiet, so it is not in the middle of a file.
      enter(State.TEXT);
    }
    if (!isFree() || (commands.isLoggingIn() && queue.hasWork())) {
      return;
    }
    Optional<QueuedRequest.Move> next = queue.nextTransfer();
    if (next.isPresent()) {
      start(next.get());
    } else if (!queue.hasWork()) {
      if (!timer.isSet()) {
        queue
            .lingerBeforeDisconnect()
            .ifPresent(linger -> timer.set(linger, this::disconnectWhenSent));
      }
      listeners.idle(link.acknowledgedBytes());
    }
  }

  private void start(QueuedRequest.Move request) {
    // The listening receiver goes first, so that nothing it reports is taken for this request.
    transfers.cancel();
    Optional<CommandSender.Refusal> refusal = commands.transferBegins(request);
    if (request instanceof QueuedRequest.Send send
        && refusal.filter(one -> one.isCertain()).isEmpty()) {
      Optional<OutgoingFile> file = queue.open(send);
      if (file.isPresent()) {
        enter(State.OFFERING);
        refusal.ifPresent(one -> timer.set(WAIT_AFTER_REFUSAL, () -> giveUp(one.problem())));
        transfers.startSending(commands.protocolFor(send), file.get());
        commands.takeXmodemRequest(request.protocol()).ifPresent(transfers::receive);
        return;
      }
    } else if (refusal.isEmpty()) {
      queue.begin(request);
      enter(State.RECEIVING);
      transfers.startReceiving(request.protocol());
      return;
    } else {
      queue.skip(request, Outcome.REFUSED, refusal.get().problem());
      if (queue.nextTransfer().isPresent()) {
        // No command has prepared the peer for those, so it would take their headers for commands.
        queue.failWaiting(Outcome.CANCELLED, refusal.get().problem());
      }
    }
    listen(State.TEXT);
    pause.afterTransfer(false);
  }

  /** The peer has taken our header for a command, and would do the same with the next one. */
  private void giveUp(String refusal) {
    queue.overrideNextResult(refusal);
    cancelAllAndDisconnect();
  }

  /** The program has asked for the next file that is offered. */
  void pendingReceiveChanged() {
    if (state == State.OFFER_PENDING) {
      offers.acceptPending();
    } else if (LISTENING.contains(state)) {
      listen(state);
    }
  }

  /** The program has queued more work, or has changed when to disconnect. */
  void queueChanged() {
    if (isFree()) {
      timer.cancel();
      proceed();
    }
  }

  void abort() {
    queue.failWaiting(Outcome.CANCELLED, FailureReasons.STOPPED);
    commands.abandonCommand();
    while (state == State.OFFER_PENDING) {
      offers.refusePending(FailureReasons.STOPPED);
    }
    if (TRANSFERRING.contains(state)) {
      stopTransfer();
    } else if (LISTENING.contains(state) && !transfers.isRunning(frames.primaryProtocol())) {
      listen(state);
    }
  }

  private void stopTransfer() {
    State was = state;
    boolean offerUnanswered = was == State.OFFERING && transfers.isRunning(BinProtocol.DEFAULT);
    transfers.cancel();
    queue.released(Outcome.CANCELLED, FailureReasons.STOPPED);
    listen(was == State.RECEIVING ? State.SKIPPING : State.TEXT);
    pause.afterTransfer(offerUnanswered);
    pause.untilQuiet();
  }

  /** Cancels all work, and disconnects once the waiting lines have been delivered. */
  void cancelAllAndDisconnect() {
    abort();
    if (isFree() && queue.hasLinesToSend()) {
      pause.withdrawOffer();
      commands.sendLines(true);
      listeners.linesHeld(queue.heldLines(true));
    }
    disconnectWhenSent();
  }

  /** Disconnects once the peer has acknowledged what is queued. The queue waits for a redial. */
  private void disconnectWhenSent() {
    transfers.cancel();
    enter(State.CLOSING);
    link.close();
  }

  /** Disconnects without waiting for what is queued. */
  void disconnectNow() {
    enter(State.CLOSING);
    link.drop();
  }

  @Override
  public void fault(Throwable cause) {
    listeners.fault(link.peer(), cause);
    link.setFailure(LinkEvent.Cause.FAILED, "internal error: " + cause);
    disconnectNow();
    offers.withdrawPending();
  }

  /** Also for a link that has lost its TNC, and ends without waiting for an offer's answer. */
  void ended(LinkEvent.Ended end) {
    if (state != State.ENDED) {
      boolean orderly = end.cause() == LinkEvent.Cause.CLOSED;
      boolean byPeer = orderly && isOpen();
      enter(State.ENDED);
      Optional<String> failedLogin = commands.text.failedLogin().filter(any -> byPeer);
      if (failedLogin.isPresent()) {
        obstacle = Optional.of(CommandSender.Obstacle.LOGIN);
        link.setFailure(LinkEvent.Cause.REFUSED, failedLogin.get());
      }
      offers.withdrawPending();
      transfers.interrupt(
          orderly ? Transfer.Interruption.CLOSED : Transfer.Interruption.LOST, end.reason());
      queue.released(Outcome.BROKEN, end.reason());
      commands.linkEnded(byPeer && failedLogin.isEmpty());
      onEnd.accept(link.explain(end));
    }
  }
}
