package org.hostbin.station;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Runs the one {@link Transfer} that has a link, and passes frames to it. Whatever that transfer
 * throws is caught here, so that a fault in a protocol or plugin costs only its own link.
 */
final class TransferRunner {
  /** How a transfer that has ended by itself leaves the link. */
  enum Ending {
    /** What comes next is text or a new offer. */
    CLEAN,
    /** Our #BIN# offer got no answer, and the peer could still accept it. */
    OFFER_UNANSWERED,
    /** The file has failed its check, so it may have been longer than announced. */
    DAMAGED,
    /** The peer may go on sending a file that we have stopped taking. */
    MORE_MAY_COME,
    /** The link has failed the transfer, but the transfer's cancel must still reach the peer. */
    DISCONNECT_WHEN_SENT,
    /** The link has failed the transfer. */
    DISCONNECT_NOW
  }

  /** What the session hears from the runner. */
  interface Events {
    /** Whether the frame is for the transfer. If not, the session has dealt with it. */
    boolean admits(Bytes frame);

    /** Whether the link is between transfers, and not passing over the rest of one. */
    boolean isReadingText();

    void text(Bytes text);

    void reported(TransferEvent event, boolean sending);

    /** Not called for a transfer that the session has stopped itself. */
    void released(Ending ending);

    void fault(Throwable cause);

    /** The transfer's timer has fired, so the queue may be able to go on. */
    void proceed();
  }

  final TrackedLink link;
  final FrameClassifier frames;
  final PeerWording wording;

  final TransferQueue queue;
  private final ListInbox inbox;
  private final StationContext station;
  private final Events session;
  private final Deque<Bytes> unread = new ArrayDeque<>();
  private @Nullable CheckedTransferContext running;
  private @Nullable Outcome outcome;
  private boolean moreMayCome;
  private boolean yappRefused;
  private boolean stopping;
  private boolean reading;

  TransferRunner(
      TrackedLink link,
      FrameClassifier frames,
      PeerWording wording,
      OfferHandler offers,
      StationContext station,
      Events session) {
    this.link = link;
    this.frames = frames;
    this.wording = wording;
    inbox = offers;
    queue = offers.queue;
    this.station = station;
    this.session = session;
  }

  void startSending(TransferProtocol protocol, OutgoingFile file) {
    start(protocol, context -> context.startSending(file));
  }

  /** Cancels the transfer that has the link, if there is one. */
  void startReceiving(TransferProtocol protocol) {
    start(protocol, context -> context.startReceiving(inbox));
  }

  private void start(TransferProtocol protocol, Consumer<CheckedTransferContext> start) {
    cancel();
    link.airBytes.transferStarts();
    outcome = null;
    moreMayCome = false;
    catchFaults(
        () -> {
          running = new CheckedTransferContext(this, protocol, station);
          start.accept(running);
        });
  }

  /** Variants of a protocol, such as #BIN# with and without its extension, count as the same. */
  boolean isRunning(TransferProtocol protocol) {
    return running != null && running.protocol.label().equals(protocol.label());
  }

  /** It loops instead of recursing, because one frame may hold a thousand tiny transfers. */
  void receive(Bytes frame) {
    unread.add(frame);
    if (reading) {
      return;
    }
    reading = true;
    try {
      while (!unread.isEmpty()) {
        read(unread.remove());
      }
    } finally {
      reading = false;
      unread.clear();
    }
  }

  private void read(Bytes frame) {
    if (yappRefused && YappProtocol.isData(frame) && running != null) {
      // The sender has not understood the refusal, and all of its file is going to follow.
      session.released(Ending.MORE_MAY_COME);
    }
    yappRefused = false;
    if (session.admits(frame)) {
      link.airBytes.received(frame.size());
      call(transfer -> transfer.received(frame));
      if (session.isReadingText() && frames.textEndsInYappOpening()) {
        // A node has joined YAPP's opening to other text, or has cut it in two.
        frames.restart();
        unread.add(YappProtocol.sendInit());
      }
    }
  }

  void acknowledged() {
    call(Transfer::acknowledged);
  }

  /** False if the line would harm the file just now. */
  boolean say(Bytes line) {
    boolean[] said = {false};
    call(transfer -> said[0] = transfer.say(line));
    return said[0];
  }

  private void call(Consumer<Transfer> action) {
    if (running != null) {
      running.call(action);
    }
  }

  void cancel() {
    stop(Transfer::cancel);
  }

  void interrupt(Transfer.Interruption kind, String reason) {
    stop(transfer -> transfer.interrupted(kind, reason));
  }

  private void stop(Consumer<Transfer> action) {
    CheckedTransferContext stopped = running;
    if (stopped != null) {
      stopping = true;
      catchFaults(() -> stopped.stop(action));
      stopping = false;
    }
  }

  void catchFaults(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError cause) {
      CheckedTransferContext faulty = running;
      running = null;
      stopping = false;
      session.fault(cause);
      if (faulty != null) {
        // This is its one chance to cut the file back to what is sound, and to report a result.
        String reason = "internal error: " + cause;
        catchFaults(() -> faulty.call(one -> one.interrupted(Transfer.Interruption.LOST, reason)));
        faulty.end();
      }
    }
  }

  void timedOut(CheckedTransferContext waiting) {
    catchFaults(() -> waiting.call(Transfer::timedOut));
    session.proceed();
  }

  void report(TransferEvent event, boolean sending) {
    if (event instanceof TransferEvent.Finished finished) {
      outcome = finished.result().outcome();
      if (!sending) {
        frames.downloadFinished(outcome);
      }
    }
    moreMayCome |= event instanceof TransferEvent.Unsettled;
    if (!(event instanceof TransferEvent.Said said)) {
      session.reported(event, sending);
    } else if (!said.text().isEmpty()) {
      session.text(said.text());
    }
  }

  void released(CheckedTransferContext ended, Bytes rest) {
    if (!ended.equals(running)) {
      return;
    }
    running = null;
    if (stopping) {
      report(new TransferEvent.Said(rest), ended.isSending());
      return;
    }
    yappRefused =
        outcome == Outcome.REFUSED && !ended.isSending() && ended.protocol instanceof YappProtocol;
    session.released(endingOf(ended));
    if (!rest.isEmpty()) {
      receive(rest);
    }
  }

  private Ending endingOf(CheckedTransferContext ended) {

    if (outcome == Outcome.BROKEN) {
      // An XMODEM sender goes on repeating its block until it has had the receiver's cancel.
      return !ended.isSending() && ended.protocol.carriesOneFile()
          ? Ending.DISCONNECT_WHEN_SENT
          : Ending.DISCONNECT_NOW;
    } else if (ended.isSending()) {
      boolean stands = outcome == Outcome.UNANSWERED && ended.protocol instanceof BinProtocol;
      return stands ? Ending.OFFER_UNANSWERED : Ending.CLEAN;
    }
    if (moreMayCome || outcome == Outcome.FILE_ERROR || outcome == Outcome.CANCELLED) {
      return Ending.MORE_MAY_COME;
    }
    return outcome == Outcome.DAMAGED ? Ending.DAMAGED : Ending.CLEAN;
  }
}
