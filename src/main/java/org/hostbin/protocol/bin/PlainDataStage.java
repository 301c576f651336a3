package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Receives a file without the HB1 extension, as the #BIN# specification describes and other
 * programs send it.
 */
final class PlainDataStage extends FileStage {
  /** Enough for two aborts and a header. */
  private static final int FIRST_BYTES_KEPT = 128;

  /**
   * A sender that rejects our fragment aborts and offers the file again. This matches the two when
   * they arrive joined.
   */
  private static final Pattern ABORT_THEN_HEADER =
      Pattern.compile("(?s)\\r?(?:#ABORT#\\r\\r?)+(#BIN#[^\\r]*)\\r.*");

  private final BinHeader header;
  private final FileAssembler assembler;
  private final Optional<ExtendedTransfer> extended;
  private Bytes firstBytes = Bytes.EMPTY;
  private boolean timedOutOnce;
  private boolean awaitsData;

  private PlainDataStage(AcceptedOffer accepted, long offset, Optional<ExtendedTransfer> extended) {
    super(accepted, offset);
    this.extended = extended;
    header = accepted.header();
    assembler = new FileAssembler(header, file, offset, context);
  }

  /**
   * Drops what the file holds beyond {@code offset}, and takes {@code frame} as its next data.
   * {@code extended} is present if the sender got our tag. Returns the stage if it awaits more.
   */
  static Optional<PlainDataStage> begin(
      AcceptedOffer accepted, long offset, Bytes frame, Optional<ExtendedTransfer> extended) {
    PlainDataStage stage = new PlainDataStage(accepted, offset, extended);
    accepted.owner().enter(stage);
    stage.abortOnFileError(
        () -> {
          accepted.file().truncate(offset);
          stage.handleFrame(frame);
        });
    return Optional.of(stage).filter(any -> stage.awaitsData);
  }

  @Override
  public void received(Bytes frame) {
    abortOnFileError(() -> handleFrame(frame));
  }

  private void handleFrame(Bytes frame) throws IOException {
    awaitsData = false;
    long before = file.size();
    boolean isAtStart = firstBytes.size() < FIRST_BYTES_KEPT;
    firstBytes = isAtStart ? firstBytes.concat(frame) : firstBytes;
    if (isAtStart
        && extended.filter(transfer -> transfer.isDamagedOpening(firstBytes)).isPresent()) {
      // The sender is a hostbin after all, and a node's text came before its opening line.
      file.truncate(offset);
      RepairStage.begin(extended.get(), new ChatEscapes(), NegotiationStage.DAMAGED_OPENING);
      return;
    }
    assembler.add(frame);
    Optional<Crc16> match = assembler.isFull() ? assembler.matchingChecksum() : Optional.empty();
    if (match.isPresent()) {
      complete(match);
    } else if (context.isPacketRadio() && BinSyntax.ABORTS.contains(frame)) {
      file.truncate(before);
      aborted(Bytes.EMPTY);
    } else if (isAtStart && offset > 0 && senderRejectedFragment()) {
      file.truncate(offset);
      aborted(
          firstBytes.drop(
              firstBytes.latin1().lastIndexOf("#ABORT#\r") + BinSyntax.BARE_ABORT.size()));
    } else if (assembler.isFull() && RepeatedStart.isIn(file, offset, assembler.surplus())) {
      startOver();
    } else if (assembler.isFull()) {
      fullWithoutMatch();
    } else {
      context.report(new TransferEvent.Progress(file.size()));
      timedOutOnce = false;
      awaitsData = true;
      context.setTimer(BinSyntax.longPause(context));
    }
  }

  /**
   * Whether the first bytes are an abort rather than data. No file contains its own header, so an
   * abort followed by that header is the sender's.
   */
  private boolean senderRejectedFragment() {
    Matcher again = ABORT_THEN_HEADER.matcher(firstBytes.latin1());
    return again.matches()
        ? BinHeader.parse(Bytes.ofLatin1(again.group(1)))
            .filter(second -> second.offer().equals(header.offer()))
            .isPresent()
        : assembler.isFull() && firstBytes.startsWith(BinSyntax.ABORT);
  }

  /** The sender has answered our request to resume with the whole file. */
  private void startOver() throws IOException {
    long received = RepeatedStart.moveToFront(file, offset);
    context.report(
        new TransferEvent.Notice("The sender did not resume, and sends all of the file."));
    context.report(new TransferEvent.Started(file.name(), accepted.length(), 0));
    PlainDataStage stage = new PlainDataStage(accepted, 0, extended);
    accepted.owner().enter(stage);
    context.report(new TransferEvent.Progress(received));
    stage.received(assembler.surplus());
  }

  private void fullWithoutMatch() throws IOException {
    boolean checked = header.promisesChecksum();
    // Without a CRC nothing shows that the file is wrong, so an abort or node message counts only
    // if it runs past the announced length.
    Optional<TrailingText> trailingText =
        TrailingText.find(file, assembler.surplus(), context)
            .filter(any -> checked || !assembler.surplus().isEmpty());
    if (trailingText.isPresent()) {
      stopAt(trailingText.get());
    } else if (checked) {
      int crc = Crc16.BIN.of(file, file.size());
      int expected = header.offer().checksum().orElseThrow();
      file.discard();
      sendVerdict(Verdict.crcError(crc, expected));
      String detail = "the CRC is " + crc + ", not the announced " + expected;
      finish(result(0, Outcome.DAMAGED, detail), assembler.surplus());
    } else {
      complete(Optional.empty());
    }
  }

  private void complete(Optional<Crc16> match) throws IOException {
    long length = file.size();
    int crc = match.orElse(Crc16.BIN).of(file, length);
    String name = file.commit();
    sendVerdict(Verdict.success(crc));
    String detail =
        match
            .map(kind -> kind == Crc16.BIN ? "" : "the sender uses the " + kind.label() + " CRC")
            .orElse("the sender gave no checksum");
    Outcome outcome = match.isPresent() ? Outcome.VERIFIED : Outcome.UNVERIFIED;
    finish(new TransferResult(name, length, offset, length, outcome, detail), assembler.surplus());
  }

  /** A BBS would take a verdict for a command. F6FBB needs some line before it prompts again. */
  private void sendVerdict(Bytes verdictLine) {
    if (!context.peerIsBbs()) {
      context.send(verdictLine);
    } else if (PeerWording.of(context).needsLineAfterDownload()) {
      context.send(BinSyntax.CR);
    }
  }

  private void stopAt(TrailingText trailingText) throws IOException {
    file.truncate(Math.max(offset, trailingText.start()));
    if (trailingText.isAbort()) {
      aborted(Bytes.EMPTY);
    } else {
      stop(Outcome.BROKEN, "a node reported that it lost the sender");
    }
  }

  private void aborted(Bytes unread) {
    if (offset == 0 || file.size() > offset) {
      stop(Outcome.ABORTED, SENDER_ABORTED);
      return;
    }
    // An abort in answer to our resume request means that the fragment is not from this file, or
    // only that the sender's operator cancelled at once. So the fragment is kept for a hostbin
    // sender, which checks it by hash, but plain resume is not requested again.
    try {
      file.noteResumeIgnored();
    } catch (IOException unwritable) {
      // The next attempt is then rejected the same way, and starts over too.
    }
    file.keep();
    context.report(new TransferEvent.Notice("The sender aborted instead of resuming."));
    accepted.owner().awaitNewOffer(result(offset, Outcome.ABORTED, SENDER_ABORTED), unread);
  }

  @Override
  public void timedOut() {
    abortOnFileError(this::handleTimeout);
  }

  private void handleTimeout() throws IOException {
    // On a busy radio channel one pause does not prove that the sender has stopped, and the file
    // itself may contain text like an abort. So there the second timeout decides.
    boolean senderIsDone = timedOutOnce || !context.isPacketRadio();
    if (senderIsDone) {
      assembler.resolveChatFramesByLength();
    }
    Optional<TrailingText> trailingText =
        TrailingText.find(file, Bytes.EMPTY, context)
            .filter(found -> senderIsDone && found.end() > offset);
    if (assembler.isFull()) {
      handleFrame(Bytes.EMPTY);
    } else if (trailingText.isPresent()) {
      // It is a guess: the link may only have stalled behind such bytes in the file.
      context.report(new TransferEvent.Unsettled());
      stopAt(trailingText.get());
    } else if (timedOutOnce) {
      stopOnTimeout();
    } else {
      timedOutOnce = true;
      context.setTimer(context.silenceLimit().minus(BinSyntax.longPause(context)));
    }
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    boolean aborted;
    try {
      aborted =
          !context.isPacketRadio()
              && TrailingText.find(file, Bytes.EMPTY, context)
                  .filter(TrailingText::isAbort)
                  .isPresent();
    } catch (IOException unreadable) {
      aborted = false;
    }
    stop(aborted ? Outcome.ABORTED : Outcome.BROKEN, aborted ? SENDER_ABORTED : reason);
  }

  @Override
  void truncateToTrusted() throws IOException {
    assembler.truncateToTrusted();
    if (RepeatedStart.isLikelyIn(file, offset)) {
      file.truncate(offset);
    }
  }
}
