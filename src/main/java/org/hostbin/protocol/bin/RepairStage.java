package org.hostbin.protocol.bin;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Asks the sender of a damaged stream to go back to where the file is sound, and passes over what
 * is still on its way until the sender's new opening line comes.
 */
final class RepairStage extends FileStage {
  /** More than a link or a socket holds. A sender that goes on so long has missed the request. */
  private static final int MAX_ON_RADIO_BYTES = 128 << 10;

  private static final int MAX_ON_CABLE_BYTES = 16 << 20;

  private final ExtendedTransfer transfer;
  private ChatEscapes escapes;

  /** The last bytes passed over, since an opening line can span frames. */
  private Bytes recent = Bytes.EMPTY;

  private long passedOverBytes;
  private boolean hasAskedTwice;

  private RepairStage(ExtendedTransfer transfer, ChatEscapes escapes) {
    super(transfer.accepted, Math.min(transfer.offset, transfer.accepted.file().size()));
    this.transfer = transfer;
    this.escapes = escapes;
  }

  /**
   * The fragment must hold only what is sound. {@code escapes} has read the old stream so far, and
   * goes on finding chat and an abort in it.
   */
  static void begin(ExtendedTransfer transfer, ChatEscapes escapes, String cause) {
    RepairStage stage = new RepairStage(transfer, escapes);
    transfer.accepted.owner().enter(stage);
    stage.askOrGiveUp(cause);
  }

  private void askOrGiveUp(String cause) {
    if (!transfer.repairs.allows(file.size())) {
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, cause + ", again and again");
      return;
    }
    context.report(
        new TransferEvent.Notice(
            "Asking for %s again from byte %s: %s.".formatted(file.name(), file.size(), cause)));
    context.report(new TransferEvent.Progress(file.size()));
    abortOnFileError(this::ask);
  }

  private void ask() throws IOException {
    transfer.renewTag(HeldBytes.of(accepted, file.size()));
    passedOverBytes = 0;
    recent = Bytes.EMPTY;
    context.send(transfer.tag.repairRequest());
    restartTimer();
  }

  private void restartTimer() {
    context.setTimer(hasAskedTwice ? context.silenceLimit() : BinSyntax.longPause(context));
  }

  @Override
  public void received(Bytes frame) {
    if (BinProtocol.DEFAULT.isOffer(frame)) {
      // The sender had sent its last byte and was stopped before it read our request.
      stop(Outcome.ABORTED, SENDER_ABORTED, frame);
      return;
    }
    Bytes seen = recent.concat(frame);
    int start = seen.latin1().indexOf(OpeningLine.start(transfer.tag).latin1());
    Bytes opening = start < 0 ? Bytes.EMPTY : seen.drop(start);
    recent = start < 0 ? seen.drop(Math.max(0, seen.size() - OpeningLine.MAX_BYTES)) : opening;
    int lineEnd = opening.latin1().indexOf('\r');
    if (passOver(frame.take(Math.max(0, frame.size() - opening.size())))) {
      stop(Outcome.ABORTED, SENDER_ABORTED);
    } else if (lineEnd >= 0 || opening.size() > OpeningLine.MAX_BYTES) {
      if (!transfer.open(opening.take(Math.max(0, lineEnd)), opening.drop(lineEnd + 1))) {
        askOrGiveUp(NegotiationStage.DAMAGED_OPENING);
      }
    } else if (start < 0 && transfer.isDamagedOpening(seen)) {
      askOrGiveUp(NegotiationStage.DAMAGED_OPENING);
    } else if (passedOverBytes > maxPassedOverBytes(context)) {
      askOrGiveUp("the sender has not gone back");
    }
  }

  static int maxPassedOverBytes(TransferContext context) {
    return context.isPacketRadio() ? MAX_ON_RADIO_BYTES : MAX_ON_CABLE_BYTES;
  }

  /** Shows any chat in these bytes of the old stream. Returns whether the sender has aborted. */
  private boolean passOver(Bytes old) {
    try {
      for (ChatEscapes.Piece piece : escapes.read(old)) {
        if (piece.isAbort()) {
          return true;
        } else if (piece.isChat(true)) {
          context.report(new TransferEvent.Chat(piece.bytes()));
        } else if (!piece.bytes().isEmpty()) {
          passedOverBytes += piece.bytes().size();
          restartTimer();
        }
      }
    } catch (CorruptStreamException endlessLine) {
      escapes = new ChatEscapes();
    }
    return false;
  }

  /** The request or the new opening line may have been damaged too, so it is asked once more. */
  @Override
  public void timedOut() {
    if (hasAskedTwice) {
      stopOnTimeout();
      return;
    }
    hasAskedTwice = true;
    if (context.acknowledgedBytes() == context.sentBytes()) {
      abortOnFileError(this::ask);
    } else {
      restartTimer();
    }
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    stop(Outcome.BROKEN, reason);
  }

  @Override
  void truncateToTrusted() {
    // That was done before this stage began.
  }
}
