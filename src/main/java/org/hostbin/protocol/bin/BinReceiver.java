package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.function.Consumer;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/** Waits for a header and answers it; a {@link ReceiverStage} then has the link. */
final class BinReceiver implements Transfer, ReceiverStage.Owner {
  private final Inbox inbox;
  private final BinProtocol options;
  private final TransferContext context;
  private final HeaderScanner scanner;
  private @Nullable ReceiverStage stage;

  /** The result to give if a sender that rejected our fragment does not offer again. */
  private @Nullable TransferResult unlessOfferedAgain;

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
    if (stage != null) {
      stage.received(frame);
    } else if (!BinSyntax.ABORTS.contains(frame)) {
      scanner.scan(frame).ifPresent(found -> answer(found.header(), found.rest()));
    }
  }

  private void answer(BinHeader header, Bytes pushed) {
    if (unlessOfferedAgain != null) {
      // The operator may be asked again, and gets the whole time for that.
      context.setTimer(context.silenceLimit());
    }
    if (header.offer().length() == Offer.UNKNOWN_LENGTH) {
      refuse(header, "the header gives no usable length", pushed);
    } else if (header.isDamaged()) {
      refuse(header, "the CRC in the header is damaged; offer it again", pushed);
    } else {
      boolean senderWaits = header.waitsForReply() && pushed.isEmpty();
      inbox.consider(header.offer(), senderWaits, () -> open(header, pushed));
    }
  }

  private void open(BinHeader header, Bytes pushed) {
    long length = header.offer().length();
    IncomingFile file = null;
    try {
      file = inbox.open(header.offer());
      AcceptedOffer accepted = new AcceptedOffer(header, file, context, this);
      if (header.offersResume() && length > 0 && pushed.isEmpty()) {
        NegotiationStage.begin(accepted, options);
        return;
      }
      // Several senders ignore anything but the bare form, and F6FBB cancels on a CR before it.
      context.send(BinSyntax.line("#OK#"));
      context.report(new TransferEvent.Started(file.name(), length, 0));
      PlainDataStage.begin(accepted, 0, pushed);
    } catch (IOException failure) {
      if (file != null) {
        file.keep();
      }
      refuse(header, IoErrors.reason(failure), pushed);
    }
  }

  /** Some senders stop only on the bare {@code #NO#}, others only on {@code #ABORT#}. */
  private void refuse(BinHeader header, String reason, Bytes pushed) {
    context.send(BinSyntax.line("#NO#"));
    if (!context.peerIsBbs()) {
      context.send(BinSyntax.BARE_ABORT);
      context.send(BinSyntax.line("Refused: " + reason));
    }
    Offer offer = header.offer();
    long length = Math.max(0, offer.length());
    context.report(
        new TransferEvent.Finished(
            new TransferResult(
                offer.name(), length, 0, 0, TransferResult.Outcome.REFUSED, reason)));
    if (header.waitsForReply() && pushed.isEmpty()) {
      context.release(Bytes.EMPTY);
    } else {
      long expected = offer.length() == Offer.UNKNOWN_LENGTH ? Long.MAX_VALUE : length;
      DiscardStage.begin(context, this, expected, pushed.isEmpty(), pushed);
    }
  }

  @Override
  public void enter(ReceiverStage next) {
    stage = next;
  }

  @Override
  public void awaitNewOffer(TransferResult otherwise, Bytes unread) {
    stage = null;
    unlessOfferedAgain = otherwise;
    context.setTimer(context.silenceLimit());
    received(unread);
  }

  @Override
  public void timedOut() {
    if (stage != null || unlessOfferedAgain != null) {
      toStage(ReceiverStage::timedOut);
    }
  }

  @Override
  public boolean say(Bytes line) {
    // A BBS would store the line as its next command.
    boolean harmless = stage == null || !context.peerIsBbs();
    if (harmless) {
      context.send((stage == null ? line : Verdict.disarm(line)).concat(BinSyntax.CR));
    }
    return harmless;
  }

  @Override
  public void cancel() {
    toStage(ReceiverStage::cancel);
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    // The sender's TNC may have every byte acknowledged, so it must be told that some are missing.
    if (kind == Interruption.DISTURBED && !context.peerIsBbs()) {
      context.send(Verdict.interruption());
    }
    toStage(current -> current.interrupted(kind, reason));
  }

  /** With no file under way, each of these ends the wait for one. */
  private void toStage(Consumer<ReceiverStage> ending) {
    if (stage != null) {
      ending.accept(stage);
      return;
    }
    if (unlessOfferedAgain != null) {
      context.report(new TransferEvent.Finished(unlessOfferedAgain));
    }
    context.release(scanner.takeHeldBack());
  }
}
