package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.Decompressor;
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
  /**
   * How much of the received stream is kept. If its end turns out to be a node's message or
   * host-mode filler, what was decoded from that is cut from the file.
   */
  private static final int RECENT_BYTES_KEPT = 512;

  private record RecentFrame(Bytes frame, long sizeBefore) {}

  private final ExtendedTransfer transfer;
  private final OpeningLine opening;
  private final StreamChecks checks = new StreamChecks();
  private final ChatEscapes escapes = new ChatEscapes();
  private final Decompressor decompressor;
  private final Deque<RecentFrame> recent = new ArrayDeque<>();
  private int recentBytes;
  private boolean corrupt;
  private boolean hasEnded;

  /** How much of the file was decoded from bytes that have passed a check. */
  private long soundBytes;

  private ExtendedDataStage(ExtendedTransfer transfer, OpeningLine opening) {
    super(transfer.accepted, transfer.offset);
    this.transfer = transfer;
    this.opening = opening;
    soundBytes = opening.offset();
    decompressor = new Decompressor(file, accepted.length(), ModelSupply.of(context));
  }

  static void begin(ExtendedTransfer transfer, OpeningLine opening, Bytes rest) {
    transfer.offset = Math.min(transfer.offset, opening.offset());
    ExtendedDataStage stage = new ExtendedDataStage(transfer, opening);
    transfer.accepted.owner().enter(stage);
    if (opening.offset() == transfer.accepted.length()) {
      stage.confirmExistingCopy(transfer.held.copy.orElseThrow(), rest);
      return;
    }
    if (transfer.held.continuesEarlierVersion(opening, transfer.tag)) {
      transfer.detail = "its start was here already, in an earlier version";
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
      succeed(copy.name(), "it was here already", rest);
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
    addRecent(frame);
    Bytes surplus = Bytes.EMPTY;
    boolean hasData = false;
    try {
      List<ChatEscapes.Piece> pieces = escapes.read(frame);
      showChat(pieces);
      for (ChatEscapes.Piece piece : pieces) {
        if (!piece.isLine()) {
          hasData |= !piece.bytes().isEmpty();
          surplus = surplus.concat(decode(piece.bytes()));
        } else if (piece.isAbort() && !decompressor.isComplete()) {
          recent.clear();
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
    if (decompressor.isComplete()) {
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
    if (!decompressor.isComplete()) {
      throw new CorruptStreamException();
    }
  }

  /** Returns what follows the last segment, if anything. */
  private Bytes decode(Bytes stream) throws IOException, CorruptStreamException {
    if (!opening.isChecked()) {
      return decompressor.add(stream);
    }
    Bytes rest = stream;
    while (!rest.isEmpty() && !decompressor.isComplete()) {
      if (checks.isAtCheck()) {
        soundBytes = checks.takeCheckByte(rest.at(0)) ? file.size() : soundBytes;
        rest = rest.drop(1);
      } else {
        Bytes data = checks.takeData(rest);
        rest = decompressor.add(data).concat(rest.drop(data.size()));
      }
    }
    return rest;
  }

  private void handleDamage(String cause) throws IOException {
    if (opening.isChecked()) {
      // A tag that listed the whole length would claim a finished copy.
      file.truncate(Math.min(soundBytes, accepted.length() - 1));
      RepairStage.begin(transfer, escapes, cause);
    } else {
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, cause);
    }
  }

  private void addRecent(Bytes frame) {
    if (!frame.isEmpty()) {
      recent.add(new RecentFrame(frame, file.size()));
      recentBytes += frame.size();
    }
    while (recent.size() > 2
        && recentBytes - recent.getFirst().frame().size() >= RECENT_BYTES_KEPT) {
      recentBytes -= recent.removeFirst().frame().size();
    }
  }

  /** Reads the stored bytes back, so that a resumed fragment is covered too. */
  private void verify(Bytes surplus) throws IOException {
    if (OpeningLine.hashOf(file.sha256(file.size())).equals(opening.hash())) {
      succeed(file.commit(), transfer.detail, surplus);
    } else if (opening.isChecked()) {
      handleDamage("its hash is not the announced one");
    } else if (sizeBeforeUntrustedFrame().isPresent()) {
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
    OptionalLong trustedSize = sizeBeforeUntrustedFrame();
    if (trustedSize.isPresent()) {
      file.truncate(trustedSize.getAsLong());
      return;
    }
    try {
      decompressor.drain();
    } catch (CorruptStreamException undecodable) {
      // The undecodable rest is dropped. The next resume checks the fragment by its hash.
    }
  }

  /** The size the file had before the first recent frame that may not be the sender's own. */
  private OptionalLong sizeBeforeUntrustedFrame() throws IOException {
    Bytes tail = recent.stream().map(RecentFrame::frame).reduce(Bytes.EMPTY, Bytes::concat);
    long trustedBytes = corrupt ? 0 : TrailingText.trustedSize(FileViews.of(tail), context);
    if (context.isPacketRadio() && tail.endsWith(BinSyntax.HOST_MODE_FILLER)) {
      trustedBytes = Math.min(trustedBytes, tail.size() - 1L);
    }
    for (RecentFrame entry : recent) {
      trustedBytes -= entry.frame().size();
      if (trustedBytes < 0) {
        return OptionalLong.of(entry.sizeBefore());
      }
    }
    return OptionalLong.empty();
  }
}
