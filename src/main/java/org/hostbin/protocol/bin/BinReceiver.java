package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/**
 * The receiving side of #BIN#. It scans text for a header and answers it, then passes every event
 * to a {@link ReceiverStage}, where the stages are listed.
 */
final class BinReceiver implements Transfer, ReceiverStage.Owner {
  private final Inbox inbox;
  private final BinProtocol options;
  private final TransferContext context;
  private final HeaderScanner scanner;
  private @Nullable ReceiverStage stage;

  /** The result to give if a sender that rejected our fragment does not offer again. */
  private @Nullable TransferResult resultIfNoNewOffer;

  BinReceiver(Inbox inbox, BinProtocol options, TransferContext context) {
    this.inbox = inbox;
    this.options = options;
    this.context = context;
    scanner = new HeaderScanner(context);
  }

  @Override
  public void start() {}

  @Override
  public void received(Bytes frame) {
    Bytes data = scanner.withoutHeadersLineFeed(frame);
    if (stage != null) {
      if (!data.isEmpty()) {
        stage.received(data);
      }
    } else if (!BinSyntax.ABORTS.contains(frame)) {
      scanner.scan(frame).ifPresent(found -> answer(found.header(), found.rest()));
    }
  }

  /** {@code earlyData} is what followed the header in its frame, sent without awaiting a reply. */
  private void answer(BinHeader header, Bytes earlyData) {
    if (resultIfNoNewOffer != null) {
      // The operator may be asked about this second offer too, so the timeout starts again.
      context.setTimer(context.silenceLimit());
    }
    if (header.offer().length() == Offer.UNKNOWN_LENGTH) {
      refuse(header, "the header gives no usable length", earlyData);
    } else if (header.isDamaged() || header.isCutBeforeCrc(earlyData)) {
      refuse(header, "the CRC in the header is damaged; offer it again", earlyData);
    } else {
      boolean senderWaits = header.waitsForReply() && earlyData.isEmpty();
      inbox.consider(header.offer(), senderWaits, () -> open(header, earlyData));
    }
  }

  private void open(BinHeader header, Bytes earlyData) {
    long length = header.offer().length();
    IncomingFile file = null;
    try {
      file = inbox.open(header.offer());
      AcceptedOffer accepted = new AcceptedOffer(header, file, context, this);
      boolean wantsReply = !PeerWording.of(context).sendsAtOnce();
      // A sender that offers to resume waits for the reply, so bytes behind its header are most
      // often a node's text.
      if (header.offersResume()
          && (length > 0 || (header.asksForTag() && options.extended()))
          && (earlyData.isEmpty() || (options.extended() && wantsReply))) {
        NegotiationStage.begin(accepted, options, earlyData);
        return;
      }
      // Several senders ignore an #OK# with a name after it, and F6FBB cancels if a CR precedes it.
      if (wantsReply) {
        // A BBS would take the extra line, which announces our verdict, for a command.
        boolean promisesVerdict =
            options.extended() && !context.peerIsBbs() && header.mayBeFromHostbin(earlyData);
        context.send(
            BinSyntax.line(promisesVerdict ? "#OK#\r" + BinSyntax.VERDICT_PROMISE : "#OK#"));
      }
      context.report(new TransferEvent.Started(file.name(), length, 0));
      PlainDataStage.begin(accepted, 0, earlyData, Optional.empty());
    } catch (IOException failure) {
      if (file != null) {
        file.keep();
      }
      refuse(header, IoErrors.reason(failure), earlyData);
    }
  }

  /** Some senders stop only on the bare {@code #NO#}, others only on {@code #ABORT#}. */
  private void refuse(BinHeader header, String reason, Bytes earlyData) {
    context.send(BinSyntax.line("#NO#"));
    if (!context.peerIsBbs()) {
      context.send(BinSyntax.BARE_ABORT);
      context.send(BinSyntax.refusalReason(reason));
    }
    Offer offer = header.offer();
    long length = Math.max(0, offer.length());
    context.report(
        new TransferEvent.Finished(
            new TransferResult(
                offer.name(), length, 0, 0, TransferResult.Outcome.REFUSED, reason)));
    if (header.waitsForReply() && earlyData.isEmpty()) {
      context.release(Bytes.EMPTY);
    } else {
      long expected = offer.length() == Offer.UNKNOWN_LENGTH ? Long.MAX_VALUE : length;
      DiscardStage.begin(context, this, expected, earlyData.isEmpty(), earlyData);
    }
  }

  @Override
  public void enter(ReceiverStage next) {
    stage = next;
  }

  @Override
  public Optional<ListInbox> listInbox() {
    return inbox instanceof ListInbox lists ? Optional.of(lists) : Optional.empty();
  }

  @Override
  public void awaitNewOffer(TransferResult resultIfNone, Bytes unread) {
    stage = null;
    resultIfNoNewOffer = resultIfNone;
    context.setTimer(context.silenceLimit());
    received(unread);
  }

  @Override
  public void timedOut() {
    if (stage != null || resultIfNoNewOffer != null) {
      forwardOrRelease(ReceiverStage::timedOut);
    }
  }

  @Override
  public boolean say(Bytes line) {
    // During a file, a BBS would take the typed line for its next command.
    boolean maySend = stage == null || !context.peerIsBbs();
    if (maySend) {
      context.send(
          (stage == null ? line : Verdict.escapeIfLikeReply(line, PeerWording.of(context)))
              .concat(BinSyntax.CR));
    }
    return maySend;
  }

  @Override
  public void cancel() {
    forwardOrRelease(ReceiverStage::cancel);
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    // The sender's TNC may have every byte acknowledged, so it must be told that some are missing.
    if (kind == Interruption.DISTURBED && !context.peerIsBbs()) {
      context.send(Verdict.interruption());
    }
    forwardOrRelease(current -> current.interrupted(kind, reason));
  }

  /**
   * Passes a timeout, cancel or interruption to the current stage. If there is none, the event ends
   * the wait for a header.
   */
  private void forwardOrRelease(Consumer<ReceiverStage> event) {
    if (stage != null) {
      event.accept(stage);
      return;
    }
    if (resultIfNoNewOffer != null) {
      context.report(new TransferEvent.Finished(resultIfNoNewOffer));
    }
    context.release(scanner.takeHeldBack());
  }
}
