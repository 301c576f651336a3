package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.Decompressor;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Takes a file from a hostbin sender: decodes it as it comes, and checks its hash at the end. */
final class ExtendedDataStage extends FileStage {
  /**
   * How much of the received stream is kept. If its end turns out to be a node's message or
   * host-mode filler, what was decoded from that is cut from the file.
   */
  private static final int RECENT_BYTES_KEPT = 512;

  private record RecentFrame(Bytes frame, long sizeBefore) {}

  private final OpeningLine opening;
  private final ChatEscapes escapes = new ChatEscapes();
  private final Decompressor decompressor;
  private final Deque<RecentFrame> recent = new ArrayDeque<>();
  private int recentBytes;
  private boolean corrupt;

  private ExtendedDataStage(AcceptedOffer accepted, OpeningLine opening) {
    super(accepted, opening.offset());
    this.opening = opening;
    decompressor = new Decompressor(file, accepted.length());
  }

  static void begin(
      AcceptedOffer accepted, OpeningLine opening, Optional<FinishedCopy> copy, Bytes rest) {
    ExtendedDataStage stage = new ExtendedDataStage(accepted, opening);
    accepted.owner().enter(stage);
    if (opening.offset() == accepted.length()) {
      stage.confirmExistingCopy(copy.orElseThrow(), rest);
      return;
    }
    stage.abortOnFileError(
        () -> {
          accepted.file().truncate(opening.offset());
          accepted.context().setTimer(accepted.context().silenceLimit());
          stage.handleFrame(rest);
        });
  }

  private void confirmExistingCopy(FinishedCopy copy, Bytes rest) {
    if (OpeningLine.hashOf(copy.sha256()).equals(opening.hash())) {
      file.discard();
      succeed(copy.name(), "it was here already", rest);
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
      for (ChatEscapes.Piece piece : escapes.read(frame)) {
        if (!piece.isLine()) {
          hasData |= !piece.bytes().isEmpty();
          surplus = surplus.concat(decompressor.add(piece.bytes()));
        } else if (!piece.bytes().equals(ChatEscapes.ABORT_LINE)) {
          context.report(new TransferEvent.Chat(piece.bytes()));
        } else if (!decompressor.isComplete()) {
          recent.clear();
          stop(Outcome.ABORTED, SENDER_ABORTED);
          return;
        }
      }
    } catch (CorruptStreamException undecodable) {
      corrupt = true;
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, String.valueOf(undecodable.getMessage()));
      return;
    }
    if (decompressor.isComplete()) {
      verify(surplus.concat(escapes.takeHeldBack()));
    } else if (hasData) {
      context.report(new TransferEvent.Progress(file.size()));
      context.setTimer(context.silenceLimit());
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
      succeed(file.commit(), "", surplus);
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
    finish(new TransferResult(name, length, offset, length, Outcome.VERIFIED, detail), unread);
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
