package org.hostbin.protocol.bin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.Crc16;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.compress.CompressionMethod;
import org.hostbin.protocol.compress.Compressor;
import org.hostbin.protocol.support.AcknowledgedPosition;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.SourceHash;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Offers a file, sends it, and waits for the link and the receiver to confirm it. */
final class BinSender implements Transfer {
  private static final Pattern REPLY = Pattern.compile("(?is)#(OK|NO|ABORT)#(.*)");
  private static final Pattern AFTER_LINE_END = Pattern.compile("(?<=[\\r\\n])");

  private enum State {
    OFFERED,
    SENDING,
    /** Every byte is with the link. */
    SENT,
    /** The receiver has said no. More of that may follow, and must not answer the next offer. */
    STOPPED,
    DONE
  }

  private final OutgoingFile file;
  private final BinProtocol options;
  private final TransferContext context;
  private final LineBuffer lines = new LineBuffer();
  private final AcknowledgedPosition unacknowledged;
  private State state = State.OFFERED;
  private Framer framer;
  private int crc;
  private boolean resumeOffered = true;
  private boolean sawHostModeFiller;
  private boolean sawTag;
  private long offset;
  private long acknowledgedPosition;
  private @Nullable SourceHash sourceHash;
  private @Nullable Verdict verdict;
  private Outcome stoppedAs = Outcome.REFUSED;
  private String receiverMessage = "";
  private Bytes unread = Bytes.EMPTY;

  BinSender(OutgoingFile file, BinProtocol options, TransferContext context) {
    this.options = options;
    this.file = file;
    this.context = context;
    unacknowledged = new AcknowledgedPosition(context);
    framer = new PlainFramer(file, 0, piece -> {});
  }

  @Override
  public void start() {
    try {
      sourceHash = new SourceHash(file);
      crc = Crc16.BIN.of(file, file.size());
      if (file.size() == 0) {
        notice(file.name() + " is empty; F6FBB and bput hang on an empty file.");
      }
      String name = BinHeader.nameOnAir(file, crc);
      notice(
          "Offering "
              + file.name()
              + (name.equals(file.name()) ? "" : " as " + name)
              + "; waiting for the receiver.");
      offer();
    } catch (IOException failure) {
      finish(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
    }
  }

  /** A header must start a line, but a needless CR cancels an upload to F6FBB. */
  private void offer() {
    if (!context.endedWithCarriageReturn()) {
      context.send(BinSyntax.CR);
    }
    context.send(BinHeader.format(file, crc, resumeOffered));
    context.setTimer(context.silenceLimit());
  }

  @Override
  public void received(Bytes frame) {
    sawHostModeFiller |=
        state != State.OFFERED && frame.latin1().contains(BinSyntax.HOST_MODE_FILLER.latin1());
    // An element that starts a frame counts even if the text before it had no line ending.
    if (REPLY.matcher(frame.latin1()).matches() && !lines.unfinished().isEmpty()) {
      unread = frame;
      handleLine(lines.takeUnfinished());
    }
    unread = frame;
    for (String piece : AFTER_LINE_END.splitAsStream(frame.latin1()).toList()) {
      if (state == State.DONE) {
        return;
      }
      unread = unread.drop(piece.length());
      lines.add(Bytes.ofLatin1(piece)).forEach(this::handleLine);
    }
    if (state != State.DONE && hasUnterminatedReply()) {
      context.setTimer(BinSyntax.shortPause(context));
    }
  }

  /** Some receivers leave the CR off; but the rest of the line may just be in the next frame. */
  private boolean hasUnterminatedReply() {
    return REPLY.matcher(lines.unfinished().latin1()).matches();
  }

  private void handleLine(Bytes bytes) {
    String line = Text.decode(bytes).strip();
    if (line.isEmpty() || state == State.DONE) {
      return;
    }
    sawTag |=
        state == State.OFFERED
            && options.extended()
            && ExtensionTag.resemblesTag(line)
            && !ExtensionTag.resemblesTag("#OK#" + BinHeader.nameOnAir(file, crc));
    Matcher reply = REPLY.matcher(line);
    boolean isReply = reply.matches();
    if (isReply && !reply.group(1).equalsIgnoreCase("OK")) {
      handleNoOrAbort(reply.group(1).equalsIgnoreCase("ABORT"), reply.group(2).strip());
    } else if (state == State.STOPPED) {
      receiverMessage = line.replaceFirst("^(Refused|Stopped): ", "");
      finishStopped();
    } else if (state == State.OFFERED && isReply) {
      handleOk(line);
    } else {
      handleVerdictOrText(bytes, line, isReply);
    }
  }

  private void handleVerdictOrText(Bytes bytes, String line, boolean isReply) {
    Optional<Verdict> parsed =
        state == State.OFFERED
            ? Optional.empty()
            : Verdict.read(line, crc, state == State.SENT && !peerIsHostbin());
    if (state == State.OFFERED && Verdict.reportsFailure(line)) {
      context.report(new TransferEvent.LateComplaint(line));
    } else if (!isReply && parsed.filter(found -> found != Verdict.POSSIBLY_DAMAGED).isEmpty()) {
      context.report(new TransferEvent.Said(bytes.concat(BinSyntax.CR)));
    }
    if (parsed.isPresent() && (verdict == null || verdict == Verdict.POSSIBLY_DAMAGED)) {
      verdict = parsed.get();
      receiverMessage = line;
      sendOrFinish();
    }
  }

  private void handleNoOrAbort(boolean isAbort, String reason) {
    if (state == State.OFFERED || (isAbort && state != State.STOPPED)) {
      stoppedAs = state == State.OFFERED ? Outcome.REFUSED : Outcome.ABORTED;
      state = State.STOPPED;
      receiverMessage = "";
    }
    if (state == State.STOPPED) {
      receiverMessage = reason.isEmpty() ? receiverMessage : reason;
      context.setTimer(BinSyntax.shortPause(context));
    }
  }

  private void handleOk(String line) {
    Optional<Framer> chosen;
    try {
      chosen = framerFor(line, requireNonNull(sourceHash));
      sourceHash.beginAt(chosen.map(Framer::position).orElse(0L));
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    if (chosen.isPresent()) {
      framer = chosen.get();
      offset = framer.position();
      acknowledgedPosition = offset;
      state = State.SENDING;
      context.report(new TransferEvent.Started(file.name(), file.size(), offset));
      sendOrFinish();
    } else if (resumeOffered) {
      // Sending from byte 0 unannounced would be appended to the fragment.
      notice("The receiver's fragment is not from this file; offering it from the start.");
      resumeOffered = false;
      BinSyntax.sendAbort(context);
      offer();
    } else {
      abort(Outcome.REFUSED, "the receiver insists on a fragment that is not from this file");
    }
  }

  /** Empty if the receiver asks to resume a fragment that is not from this file. */
  private Optional<Framer> framerFor(String okLine, SourceHash hash) throws IOException {
    Optional<ExtensionTag> tag = ExtensionTag.in(okLine).filter(any -> options.extended());
    if (tag.isPresent()) {
      Set<CompressionMethod> methods = options.compress() ? tag.get().methods() : Set.of();
      Compressor compressor = new Compressor(file, methods, context.isPacketRadio());
      return Optional.of(
          new ExtendedFramer(file, tag.get().agreedOffset(file), tag.get(), compressor, hash));
    }
    if (resumeOffered && PlainFramer.containsAbort(file)) {
      notice(
          file.name()
              + " contains CR #ABORT# CR, where bput, LinPac and XPacket stop. Compress it first for those.");
    }
    return ResumePoint.in(okLine, file).map(start -> new PlainFramer(file, start, hash::add));
  }

  private boolean peerIsHostbin() {
    return framer instanceof ExtendedFramer;
  }

  /**
   * A hostbin always gives its verdict, also where damage to its tag has left us with plain data.
   */
  private boolean awaitsVerdict() {
    return peerIsHostbin() || sawTag;
  }

  @Override
  public void acknowledged() {
    if (state != State.SENDING && state != State.SENT) {
      return;
    }
    OptionalLong reached = unacknowledged.takeAcknowledged();
    if (reached.isPresent()) {
      acknowledgedPosition = reached.getAsLong();
      context.report(new TransferEvent.Progress(acknowledgedPosition));
    }
    if (reached.isPresent() || state == State.SENDING) {
      sendOrFinish();
    }
  }

  private void sendOrFinish() {
    if (verdict == Verdict.INTERRUPTED || verdict == Verdict.DAMAGED) {
      if (verdict == Verdict.DAMAGED && state == State.SENDING && !framer.isAtEnd()) {
        // A receiver that is still reading would take the next header for data.
        framer.abort().forEach(context::send);
      }
      finishByVerdict();
      return;
    }
    try {
      if (!sendWhileRoom()) {
        abort(Outcome.FILE_ERROR, FailureReasons.FILE_CHANGED);
        return;
      }
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    if (!isAllAcknowledged()) {
      context.setTimer(isConfirmed() ? BinSyntax.longPause(context) : context.silenceLimit());
    } else if (verdict == null || verdict == Verdict.POSSIBLY_DAMAGED) {
      context.setTimer(
          awaitsVerdict()
              ? context.silenceLimit()
              : BinSyntax.verdictWait(context, file.size() - offset));
    } else {
      finishByVerdict();
    }
  }

  /** False if the file is no longer the one that was offered. */
  private boolean sendWhileRoom() throws IOException {
    while (!framer.isAtEnd() && context.hasRoom()) {
      Bytes frame = framer.next(context.maxFrameBytes());
      // Held back, the last frame keeps a receiver that checks nothing from completing a bad file.
      if (framer.isAtEnd() && !requireNonNull(sourceHash).matches()) {
        return false;
      }
      context.send(frame);
      unacknowledged.add(framer.position());
    }
    state = framer.isAtEnd() ? State.SENT : State.SENDING;
    return true;
  }

  /** A matching CRC proves delivery even where the TNC's counts do not. */
  private boolean isConfirmed() {
    return state == State.SENT && verdict == Verdict.CONFIRMED;
  }

  private boolean isAllAcknowledged() {
    return state == State.SENT && unacknowledged.isEmpty();
  }

  @Override
  public void timedOut() {
    if (hasUnterminatedReply()) {
      context.setTimer(
          isAllAcknowledged() ? BinSyntax.shortPause(context) : context.silenceLimit());
      handleLine(lines.takeUnfinished());
    } else if (state == State.STOPPED) {
      finishStopped();
    } else if (isAllAcknowledged() || isConfirmed()) {
      finishByVerdict();
    } else if (state == State.OFFERED && context.acknowledgedBytes() == context.sentBytes()) {
      finish(Outcome.UNANSWERED, FailureReasons.unanswered("#OK#", context));
    } else {
      finish(Outcome.BROKEN, FailureReasons.nothingAcknowledged(context));
    }
  }

  /** Most receivers store chat as file data, so it is sent only to one known to understand it. */
  @Override
  public boolean say(Bytes line) {

    if (state == State.SENT && !context.peerIsBbs()) {
      context.send(line.concat(BinSyntax.CR));
      return true;
    } else if (state == State.SENDING && context.allowsChat(peerIsHostbin())) {
      List<Bytes> frames = framer.chat(line, context.maxFrameBytes());
      frames.forEach(context::send);
      return !frames.isEmpty();
    }
    return false;
  }

  @Override
  public void cancel() {
    String reason = FailureReasons.STOPPED;
    if (state == State.STOPPED) {
      finishStopped();
    } else if (isConfirmed() || (isAllAcknowledged() && !awaitsVerdict())) {
      finishByVerdict();
    } else if (state == State.SENDING) {
      abort(Outcome.CANCELLED, reason);
    } else {
      // Before any data an abort would make the receiver delete its fragment; after it, it is text.
      finish(Outcome.CANCELLED, reason);
    }
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    if (state == State.STOPPED) {
      finishStopped();
    } else if (isConfirmed() || (isAllAcknowledged() && kind == Interruption.CLOSED)) {
      finishByVerdict();
    } else {
      finish(Outcome.BROKEN, reason);
    }
  }

  /** Ends by what the receiver has said. Unless that is a complaint, every byte must be there. */
  private void finishByVerdict() {
    if (verdict == Verdict.CONFIRMED) {
      acknowledgedPosition = file.size();
      finish(
          Outcome.VERIFIED, peerIsHostbin() && offset == file.size() ? "it was there already" : "");
    } else if (verdict == Verdict.DAMAGED || verdict == Verdict.POSSIBLY_DAMAGED) {
      String ours = peerIsHostbin() ? "" : "our CRC is " + crc + " and ";
      finish(Outcome.DAMAGED, ours + "the receiver says: " + receiverMessage);
    } else if (verdict == Verdict.INTERRUPTED || sawHostModeFiller) {
      finish(Outcome.BROKEN, "the receiver lost part of the data");
    } else if (awaitsVerdict()) {
      finish(Outcome.BROKEN, "the receiver's verdict did not come");
    } else {
      finish(Outcome.UNVERIFIED, "the receiver did not confirm the checksum");
    }
  }

  private void finishStopped() {
    String what = stoppedAs == Outcome.REFUSED ? "the receiver refused it" : "the receiver aborted";
    finish(stoppedAs, receiverMessage.isEmpty() ? what : what + " (" + receiverMessage + ")");
  }

  private void abort(Outcome outcome, String detail) {
    framer.abort().forEach(context::send);
    finish(outcome, detail);
  }

  private void finish(Outcome outcome, String detail) {
    state = State.DONE;
    long position = outcome == Outcome.DAMAGED ? 0 : acknowledgedPosition;
    context.report(
        new TransferEvent.Finished(
            new TransferResult(file.name(), file.size(), offset, position, outcome, detail)));
    context.release(lines.takeUnfinished().concat(unread));
  }

  private void notice(String message) {
    context.report(new TransferEvent.Notice(message));
  }
}
