package org.hostbin.station;

import java.time.Duration;
import java.util.Optional;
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
 */
final class LinkSession
    implements TransferRunner.Events, OfferHandler.Events, CommandSender.Events {
  /** Long enough for the driver to have fetched all frames that were waiting in the TNC. */
  private static final Duration BACKLOG_READ = Duration.ofSeconds(1);

  private final TrackedLink link;
  private final TransferQueue queue;
  private final ListenerDispatcher listeners;
  private final Runnable onConnected;
  private final Consumer<LinkEvent.Ended> onEnd;
  private final FrameClassifier frames;
  private final TransferRunner transfers;
  private final OfferHandler offers;
  final CommandSender commands;
  private final PauseAfterTransfer pause;
  private final boolean unattended;

  /** Every change of state cancels it. */
  private final Alarm timer;

  private volatile LinkState state = LinkState.CALLING;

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
    transfers = new TransferRunner(link, frames, commands.text, offers, station, this);
  }

  private void enter(LinkState next) {
    if (next != state && (state.isOpen() || next == LinkState.ENDED)) {
      state = next;
      timer.cancel();
      commands.setWatching(next.isListening());
      if (!state.isOpen()) {
        pause.cancel();
      } else if (!isFree()) {
        listeners.busy();
      }
    }
  }

  /** Whether text, a command or a file could go now. Any thread may ask. */
  boolean isFree() {
    return state.isFree();
  }

  @Override
  public void handle(LinkEvent event) {
    if (state == LinkState.OFFER_PENDING && offers.intercepts(event)) {
      return;
    } else if (event instanceof LinkEvent.Ended end) {
      ended(end);
    } else if (state.isOpen()) {
      transfers.catchFaults(() -> handleWhileOpen(event));
      proceed();
    }
  }

  private void handleWhileOpen(LinkEvent event) {
    if (event instanceof LinkEvent.Connected && commands.hasNodesAhead()) {
      listen(LinkState.AT_NODE);
    } else if (event instanceof LinkEvent.Connected connected) {
      onConnected.run();
      if (connected.inherited()) {
        listen(unattended ? LinkState.RESET : LinkState.INHERITED);
      } else {
        listen(queue.startsWithCommand() ? LinkState.GREETING : LinkState.TEXT);
      }
    } else if (event instanceof LinkEvent.Received received) {
      if (link.isFlooded() && state != LinkState.SENDING) {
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
  private void listen(LinkState next) {
    if (state.isOpen()) {
      transfers.startReceiving(queue.pendingReceiveProtocol().orElse(frames.primaryProtocol()));
      enter(next);
      frames.restart();
    }
  }

  @Override
  public boolean admits(Bytes frame) {
    if (state == LinkState.RESET) {
      return admitsAfterReset(frame);
    } else if (state == LinkState.OFFERING && !unattended && frames.offerIn(frame).isPresent()) {
      listeners.notice(
          "Both stations are offering a file. Agree on who goes first, and try again.");
      stopTransfer();
      return false;
    } else if (!state.isListening()) {
      return state.isOpen();
    } else if (frames.isAlwaysText()) {
      text(frame);
      return false;
    } else if (state == LinkState.AT_NODE) {
      // The peer's first header may share a frame with the node's last line.
      return true;
    }
    Optional<TransferProtocol> offer = frames.offerIn(frame);
    if (offer.isPresent() && !transfers.isRunning(offer.get())) {
      transfers.startReceiving(offer.get());
    }
    boolean isOver =
        state == LinkState.GREETING ? !queue.startsWithCommand() : frames.hasLeftoverEnded();
    if (offer.isPresent() || isOver) {
      enter(LinkState.TEXT);
    }
    if (state != LinkState.TEXT) {
      passOver(frame);
    }
    return state == LinkState.TEXT;
  }

  @Override
  public boolean isReadingText() {
    return state == LinkState.TEXT;
  }

  /** The frame may belong to an earlier file, so it is at most shown. */
  private void passOver(Bytes frame) {
    if (state == LinkState.GREETING || !frames.passOver(frame)) {
      text(frame);
    } else if (state == LinkState.INHERITED) {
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
            enter(LinkState.TEXT);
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
    LinkState was = state;
    transfers.interrupt(Transfer.Interruption.DISTURBED, event.reason());
    queue.released(Outcome.BROKEN, event.reason());
    listeners.tell((listener, on) -> listener.disturbed(on, event));
    if (isFree() && !unattended && !queue.hasWork()) {
      listeners.notice("Text may be missing or repeated here: " + event.reason() + ".");
      listen(was);
    } else if (was == LinkState.OFFERING || was == LinkState.SENDING || was == LinkState.AT_NODE) {
      disconnectNow();
    } else if (event.peerKnows() && (link.isIncoming() || !unattended) && queue.wantsNothing()) {
      // A caller that has lost the link and called again looks like this from our side.
      listen(LinkState.RESET);
      timer.set(link.silenceLimit(), this::disconnectWhenSent);
    } else {
      disconnectWhenSent();
    }
  }

  @Override
  public void text(Bytes text) {
    Bytes shown = commands.text.withoutPassword(text);
    frames.noteText(text);
    listeners.tell((listener, connection) -> listener.text(connection, shown));
    commands.heard(shown);
  }

  @Override
  public void reachedPeer() {
    onConnected.run();
    enter(LinkState.TEXT);
  }

  /** A person can still answer the station, or try another command at the node. */
  @Override
  public void blocked(CommandSender.Obstacle kind, String problem) {
    if (unattended || state == LinkState.AT_NODE) {
      commands.giveUpLink(kind, problem);
      disconnectNow();
    } else {
      listeners.notice(problem + ".");
      queue.failWaiting(Outcome.REFUSED, problem);
    }
  }

  @Override
  public void offerPending() {
    enter(LinkState.OFFER_PENDING);
  }

  @Override
  public void offerAnswered() {
    enter(LinkState.RECEIVING);
  }

  @Override
  public void offerWithdrawn() {
    if (state == LinkState.OFFER_PENDING) {
      listen(LinkState.TEXT);
    }
  }

  @Override
  public void reported(TransferEvent event, boolean sending) {
    if (event instanceof TransferEvent.Started) {
      enter(sending ? LinkState.SENDING : LinkState.RECEIVING);
      queue.started();
      commands.text.reader.forgetPrompt();
    } else if (state.isListening()
        && (event instanceof TransferEvent.Approaching
            || event instanceof TransferEvent.Finished)) {
      enter(LinkState.RECEIVING);
    }
    if (event instanceof TransferEvent.Finished finished) {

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
      listen(skips ? LinkState.SKIPPING : LinkState.TEXT);
      pause.afterTransfer(ending == Ending.OFFER_UNANSWERED);
    }
    offers.withdrawPending();
  }

  /** Sends the lines that may go, and starts the next thing in the queue if the link is free. */
  @Override
  public void proceed() {
    if (state != LinkState.CALLING && state.isOpen()) {
      transfers.catchFaults(
          () -> {
            sendLines();
            listeners.linesHeld(queue.heldLines(isFree()));
            if (state == LinkState.AT_NODE) {
              commands.sendCommandIfReady();
            } else if (isFree() && pause.isOver() && !queue.hasLinesToSend()) {
              startNext();
            }
          });
    }
  }

  private void sendLines() {
    if (state.isTransferring()) {
      commands.lines.sendAsChat(transfers::say);
    } else if (isFree() && !pause.holdsLines() && commands.sendLines(false)) {
      frames.expectAnswer();
    }
  }

  private void startNext() {
    if (commands.sendCommandIfReady()) {
      // The peer has prompted or fallen quiet, so it is not in the middle of a file.
      enter(LinkState.TEXT);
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
    TransferCommands prepared = commands.forTransfers;
    Optional<TransferCommands.Refusal> refusal = prepared.begin(request);
    if (request instanceof QueuedRequest.Send send
        && refusal.filter(one -> one.isCertain()).isEmpty()) {
      Optional<OutgoingFile> file = queue.open(send);
      if (file.isPresent()) {
        enter(LinkState.OFFERING);
        refusal.ifPresent(one -> prepared.giveUpLater(one, timer, this::cancelAllAndDisconnect));
        transfers.startSending(prepared.protocolFor(send), file.get());
        prepared.takeXmodemRequest(request.protocol()).ifPresent(transfers::receive);
        return;
      }
    } else if (refusal.isEmpty()) {
      queue.begin(request);
      enter(LinkState.RECEIVING);
      transfers.startReceiving(request.protocol());
      return;
    } else {
      prepared.skip(request, refusal.get());
    }
    listen(LinkState.TEXT);
    pause.afterTransfer(false);
  }

  /** The program has asked for the next file that is offered. */
  void pendingReceiveChanged() {
    if (state == LinkState.OFFER_PENDING) {
      offers.acceptPending();
    } else if (state.isListening()) {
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
    while (state == LinkState.OFFER_PENDING) {
      offers.refusePending(FailureReasons.STOPPED);
    }
    if (state.isTransferring()) {
      stopTransfer();
    } else if (state.isListening() && !transfers.isRunning(frames.primaryProtocol())) {
      listen(state);
    }
  }

  private void stopTransfer() {
    LinkState was = state;
    boolean offerUnanswered = was == LinkState.OFFERING && transfers.isRunning(BinProtocol.DEFAULT);
    transfers.cancel();
    queue.released(Outcome.CANCELLED, FailureReasons.STOPPED);
    listen(was == LinkState.RECEIVING ? LinkState.SKIPPING : LinkState.TEXT);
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
    enter(LinkState.CLOSING);
    link.close();
  }

  /** Disconnects without waiting for what is queued. */
  @Override
  public void disconnectNow() {
    enter(LinkState.CLOSING);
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
    if (state != LinkState.ENDED) {
      boolean orderly = end.cause() == LinkEvent.Cause.CLOSED;
      boolean byPeer = orderly && state.isOpen();
      enter(LinkState.ENDED);

      offers.withdrawPending();
      transfers.interrupt(
          orderly ? Transfer.Interruption.CLOSED : Transfer.Interruption.LOST, end.reason());
      queue.released(Outcome.BROKEN, end.reason());
      commands.linkEnded(byPeer);
      onEnd.accept(link.explain(end));
    }
  }
}
