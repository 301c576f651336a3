package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Takes a file as the 1994 text and the programs on the air send it. */
final class PlainDataStage extends FileStage {
  /** Enough for two aborts and a header. */
  private static final int OPENING_BYTES = 128;

  /** What a sender writes when our fragment does not fit its file, if it arrives run together. */
  private static final Pattern ABORT_THEN_HEADER =
      Pattern.compile("(?s)\\r?(?:#ABORT#\\r\\r?)+(#BIN#[^\\r]*)\\r.*");

  private final BinHeader header;
  private final FileAssembler assembly;
  private Bytes opening = Bytes.EMPTY;
  private boolean pausedOnce;

  private PlainDataStage(AcceptedOffer accepted, long offset) {
    super(accepted, offset);
    header = accepted.header();
    assembly = new FileAssembler(header, file, offset, context);
  }

  /** Drops what the file holds beyond {@code offset}, and takes {@code frame} as its next data. */
  static void begin(AcceptedOffer accepted, long offset, Bytes frame) {
    PlainDataStage reception = new PlainDataStage(accepted, offset);
    accepted.owner().enter(reception);
    reception.guarded(
        () -> {
          accepted.file().truncate(offset);
          reception.take(frame);
        });
  }

  @Override
  public void received(Bytes frame) {
    guarded(() -> take(frame));
  }

  private void take(Bytes frame) throws IOException {
    long before = file.size();
    boolean isOpening = opening.size() < OPENING_BYTES;
    opening = isOpening ? opening.concat(frame) : opening;
    assembly.add(frame);
    Optional<Crc16> match = assembly.isFull() ? assembly.matchingChecksum() : Optional.empty();
    if (match.isPresent()) {
      complete(match);
    } else if (context.isPacketRadio() && BinSyntax.ABORTS.contains(frame)) {
      file.truncate(before);
      aborted(Bytes.EMPTY);
    } else if (isOpening && offset > 0 && openingRejectsFragment()) {
      file.truncate(offset);
      aborted(
          opening.drop(opening.latin1().lastIndexOf("#ABORT#\r") + BinSyntax.BARE_ABORT.size()));
    } else if (assembly.isFull()) {
      fullWithoutMatch();
    } else {
      context.report(new TransferEvent.Progress(file.size()));
      pausedOnce = false;
      context.setTimer(BinSyntax.longPause(context));
    }
  }

  /** No file holds its own header, so an abort followed by that is not data. */
  private boolean openingRejectsFragment() {
    Matcher again = ABORT_THEN_HEADER.matcher(opening.latin1());
    return again.matches()
        ? BinHeader.parse(Bytes.ofLatin1(again.group(1)))
            .filter(second -> second.offer().equals(header.offer()))
            .isPresent()
        : assembly.isFull() && opening.startsWith(BinSyntax.ABORT);
  }

  private void fullWithoutMatch() throws IOException {
    boolean checked = header.promisesChecksum();
    // With no CRC to show that something is wrong, only text that runs over the end is suspect.
    Optional<TrailingText> intrusion =
        TrailingText.find(file, assembly.surplus())
            .filter(any -> checked || !assembly.surplus().isEmpty());
    if (intrusion.isPresent()) {
      stopAt(intrusion.get());
    } else if (checked) {
      int crc = Crc16.BIN.of(file, file.size());
      int expected = header.offer().checksum().orElseThrow();
      file.discard();
      closeWith(Verdict.damage(crc, expected));
      String detail = "the CRC is " + crc + ", not the announced " + expected;
      finish(result(0, Outcome.DAMAGED, detail), assembly.surplus());
    } else {
      complete(Optional.empty());
    }
  }

  private void complete(Optional<Crc16> match) throws IOException {
    long length = file.size();
    int crc = match.orElse(Crc16.BIN).of(file, length);
    String name = file.commit();
    closeWith(Verdict.success(crc));
    String remark =
        match
            .map(kind -> kind == Crc16.BIN ? "" : "the sender uses the " + kind.label() + " CRC")
            .orElse("the sender gave no checksum");
    Outcome outcome = match.isPresent() ? Outcome.VERIFIED : Outcome.UNVERIFIED;
    finish(new TransferResult(name, length, offset, length, outcome, remark), assembly.surplus());
  }

  /** A BBS would take a report for a command, but F6FBB needs some line before it prompts again. */
  private void closeWith(Bytes report) {
    context.send(context.peerIsBbs() ? BinSyntax.CR : report);
  }

  private void stopAt(TrailingText intrusion) throws IOException {
    file.truncate(Math.max(offset, intrusion.start()));
    if (intrusion.isAbort()) {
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
    // In answer to our resume reply an abort means that the fragment is not from this file, or only
    // that the operator was quick. So it is not offered that way again, but a hostbin can use it.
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
    guarded(this::silence);
  }

  private void silence() throws IOException {
    // On a busy radio channel a pause proves little, and the file may well contain such text.
    boolean senderIsDone = pausedOnce || !context.isPacketRadio();
    if (senderIsDone) {
      assembly.settle();
    }
    Optional<TrailingText> intrusion =
        TrailingText.find(file, Bytes.EMPTY).filter(found -> senderIsDone && found.end() > offset);
    if (assembly.isFull()) {
      take(Bytes.EMPTY);
    } else if (intrusion.isPresent()) {
      // It is a guess: the link may only have stalled behind such bytes in the file.
      context.report(new TransferEvent.Unsettled());
      stopAt(intrusion.get());
    } else if (pausedOnce) {
      stopForSilence();
    } else {
      pausedOnce = true;
      context.setTimer(context.silenceLimit().minus(BinSyntax.longPause(context)));
    }
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    boolean aborted;
    try {
      aborted =
          !context.isPacketRadio()
              && TrailingText.find(file, Bytes.EMPTY).filter(TrailingText::isAbort).isPresent();
    } catch (IOException unreadable) {
      aborted = false;
    }
    stop(aborted ? Outcome.ABORTED : Outcome.BROKEN, aborted ? SENDER_ABORTED : reason);
  }

  @Override
  void trim() throws IOException {
    assembly.trim();
  }
}
