package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Takes a file from a hostbin sender: decodes it as it comes, and checks its hash at the end. If a
 * checked stream proves damaged, a {@link RepairStage} takes over.
 */
final class ExtendedDataStage extends FileStage {
  private final ExtendedTransfer transfer;
  private final OpeningLine opening;
  private final ChatEscapes escapes = new ChatEscapes();
  private final StreamDecoder stream;
  private boolean corrupt;
  private boolean hasEnded;

  private ExtendedDataStage(ExtendedTransfer transfer, OpeningLine opening) {
    super(transfer.accepted, transfer.offset);
    this.transfer = transfer;
    this.opening = opening;
    stream =
        new StreamDecoder(
            file,
            file::write,
            accepted.length(),
            opening.offset(),
            opening.isChecked(),
            ModelSupply.of(context));
  }

  static void begin(ExtendedTransfer transfer, OpeningLine opening, Bytes rest) {
    transfer.offset = Math.min(transfer.offset, opening.offset());
    ExtendedDataStage stage = new ExtendedDataStage(transfer, opening);
    transfer.accepted.owner().enter(stage);
    if (opening.offset() == transfer.accepted.length() && transfer.held.copy.isPresent()) {
      stage.confirmExistingCopy(transfer.held.copy.orElseThrow(), rest);
      return;
    }
    if (transfer.held.continuesEarlierVersion(opening, transfer.tag)) {
      transfer.detail = HeldBytes.START_WAS_HERE;
    }
    stage.abortOnFileError(
        () -> {
          transfer.held.prepareFragment(opening, transfer.tag);
          stage.context.setTimer(stage.context.silenceLimit());
          stage.handleFrame(rest);
        });
  }

  private void confirmExistingCopy(FinishedCopy copy, Bytes rest) {
    if (OpeningLine.hashOf(copy.sha256()).equals(opening.hash())) {
      file.discard();
      succeed(copy.name(), HeldBytes.WAS_HERE, rest);
    } else if (opening.isChecked()) {
      RepairStage.begin(transfer, escapes, NegotiationStage.DAMAGED_OPENING);
    } else {
      context.send(Verdict.wrongHash());
      stop(Outcome.DAMAGED, "the file that is here already has another hash");
    }
  }

  @Override
  public void received(Bytes frame) {
    abortOnFileError(() -> handleFrame(frame));
  }

  private void handleFrame(Bytes frame) throws IOException {
    stream.noteFrame(frame);
    Bytes surplus = Bytes.EMPTY;
    boolean hasData = false;
    try {
      List<ChatEscapes.Piece> pieces = escapes.read(frame);
      showChat(pieces);
      for (ChatEscapes.Piece piece : pieces) {
        if (!piece.isLine()) {
          hasData |= !piece.bytes().isEmpty();
          surplus = surplus.concat(stream.decode(piece.bytes()));
        } else if (piece.isAbort() && !stream.isComplete()) {
          stream.trustRecentFrames();
          stop(Outcome.ABORTED, SENDER_ABORTED);
          return;
        } else if (!piece.isChat(opening.isChecked())) {
          noteEnd();
        }
      }
    } catch (CorruptStreamException undecodable) {
      corrupt = true;
      handleDamage(String.valueOf(undecodable.getMessage()));
      return;
    }
    if (stream.isComplete()) {
      verify(surplus.concat(escapes.takeHeldBack()));
    } else if (hasData) {
      context.report(new TransferEvent.Progress(file.size()));
      context.setTimer(context.silenceLimit());
    }
  }

  private void showChat(List<ChatEscapes.Piece> pieces) {
    pieces.stream()
        .filter(piece -> piece.isChat(opening.isChecked()))
        .forEach(piece -> context.report(new TransferEvent.Chat(piece.bytes())));
  }

  private void noteEnd() throws CorruptStreamException {
    hasEnded = true;
    if (!stream.isComplete()) {
      throw new CorruptStreamException();
    }
  }

  private void handleDamage(String cause) throws IOException {
    if (opening.isChecked()) {
      // A tag that listed the whole length would claim a finished copy.
      file.truncate(Math.min(stream.soundBytes(), Math.max(0, accepted.length() - 1)));
      RepairStage.begin(transfer, escapes, cause);
    } else {
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, cause);
    }
  }

  /** Reads the stored bytes back, so that a resumed fragment is covered too. */
  private void verify(Bytes surplus) throws IOException {
    if (OpeningLine.hashOf(file.sha256(file.size())).equals(opening.hash())) {
      succeed(file.commit(), transfer.detail, surplus);
    } else if (opening.isChecked()) {
      handleDamage("its hash is not the announced one");
    } else if (stream.sizeBeforeUntrustedFrame(context, corrupt).isPresent()) {
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, "the last bytes were not the sender's");
    } else {
      file.discard();
      context.send(Verdict.wrongHash());
      finish(result(0, Outcome.DAMAGED, "its hash is not the announced one"), Bytes.EMPTY);
    }
  }

  /** A hostbin sender waits for the verdict, so it is sent even if the peer seems to be a BBS. */
  private void succeed(String name, String detail, Bytes unread) {
    long length = accepted.length();
    context.send(Verdict.success(accepted.header().offer().checksum().orElseThrow()));
    context.report(
        new TransferEvent.Finished(
            new TransferResult(name, length, offset, length, Outcome.VERIFIED, detail)));
    if (opening.isChecked() && !hasEnded) {
      EndingStage.begin(accepted, unread);
    } else {
      context.release(unread);
    }
  }

  @Override
  public void timedOut() {
    stopOnTimeout();
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    stop(Outcome.BROKEN, reason);
  }

  @Override
  void truncateToTrusted() throws IOException {
    file.truncate(stream.breakOff(context, corrupt));
  }
}
