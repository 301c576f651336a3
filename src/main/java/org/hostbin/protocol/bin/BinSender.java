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
  private static final Pattern ELEMENT = Pattern.compile("(?is)#(OK|NO|ABORT)#(.*)");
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
  private final AcknowledgedPosition marks;
  private State state = State.OFFERED;
  private Framer outflow;
  private int crc;
  private boolean resumeOffered = true;
  private boolean peerLostStep;
  private boolean sawTag;
  private long offset;
  private long acknowledged;
  private @Nullable SourceHash fingerprint;
  private @Nullable Verdict report;
  private Outcome stoppedAs = Outcome.REFUSED;
  private String peerWords = "";
  private Bytes unread = Bytes.EMPTY;

  BinSender(OutgoingFile file, BinProtocol options, TransferContext context) {
    this.options = options;
    this.file = file;
    this.context = context;
    marks = new AcknowledgedPosition(context);
    outflow = new PlainFramer(file, 0, piece -> {});
  }

  @Override
  public void start() {
    try {
      fingerprint = new SourceHash(file);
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
    peerLostStep |=
        state != State.OFFERED && frame.latin1().contains(BinSyntax.HOST_MODE_FILLER.latin1());
    // An element that starts a frame counts even if the text before it had no line ending.
    if (ELEMENT.matcher(frame.latin1()).matches() && !lines.unfinished().isEmpty()) {
      unread = frame;
      heard(lines.takeUnfinished());
    }
    unread = frame;
    for (String piece : AFTER_LINE_END.splitAsStream(frame.latin1()).toList()) {
      if (state == State.DONE) {
        return;
      }
      unread = unread.drop(piece.length());
      lines.add(Bytes.ofLatin1(piece)).forEach(this::heard);
    }
    if (state != State.DONE && hasUnendedElement()) {
      context.setTimer(BinSyntax.shortPause(context));
    }
  }

  /** Some receivers leave the CR off; but the rest of the line may just be in the next frame. */
  private boolean hasUnendedElement() {
    return ELEMENT.matcher(lines.unfinished().latin1()).matches();
  }

  private void heard(Bytes bytes) {
    String line = Text.decode(bytes).strip();
    if (line.isEmpty() || state == State.DONE) {
      return;
    }
    sawTag |=
        state == State.OFFERED
            && options.extended()
            && ExtensionTag.isTracedIn(line)
            && !ExtensionTag.isTracedIn("#OK#" + BinHeader.nameOnAir(file, crc));
    Matcher element = ELEMENT.matcher(line);
    boolean isElement = element.matches();
    if (isElement && !element.group(1).equalsIgnoreCase("OK")) {
      stopped(element.group(1).equalsIgnoreCase("ABORT"), element.group(2).strip());
    } else if (state == State.STOPPED) {
      peerWords = line.replaceFirst("^(Refused|Stopped): ", "");
      finishStopped();
    } else if (state == State.OFFERED && isElement) {
      accepted(line);
    } else {
      remark(bytes, line, isElement);
    }
  }

  private void remark(Bytes bytes, String line, boolean isElement) {
    Optional<Verdict> read =
        state == State.OFFERED
            ? Optional.empty()
            : Verdict.read(line, crc, state == State.SENT && !peerIsHostbin());
    if (state == State.OFFERED && Verdict.isComplaint(line)) {
      context.report(new TransferEvent.LateComplaint(line));
    } else if (!isElement && read.filter(found -> found != Verdict.SUSPECT).isEmpty()) {
      context.report(new TransferEvent.Said(bytes.concat(BinSyntax.CR)));
    }
    if (read.isPresent() && (report == null || report == Verdict.SUSPECT)) {
      report = read.get();
      peerWords = line;
      proceed();
    }
  }

  private void stopped(boolean isAbort, String reason) {
    if (state == State.OFFERED || (isAbort && state != State.STOPPED)) {
      stoppedAs = state == State.OFFERED ? Outcome.REFUSED : Outcome.ABORTED;
      state = State.STOPPED;
      peerWords = "";
    }
    if (state == State.STOPPED) {
      peerWords = reason.isEmpty() ? peerWords : reason;
      context.setTimer(BinSyntax.shortPause(context));
    }
  }

  private void accepted(String line) {
    Optional<Framer> accepted;
    try {
      accepted = outflowFor(line, requireNonNull(fingerprint));
      fingerprint.beginAt(accepted.map(Framer::position).orElse(0L));
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    if (accepted.isPresent()) {
      outflow = accepted.get();
      offset = outflow.position();
      acknowledged = offset;
      state = State.SENDING;
      context.report(new TransferEvent.Started(file.name(), file.size(), offset));
      proceed();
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
  private Optional<Framer> outflowFor(String okLine, SourceHash print) throws IOException {
    Optional<ExtensionTag> tag = ExtensionTag.in(okLine).filter(any -> options.extended());
    if (tag.isPresent()) {
      Set<CompressionMethod> methods = options.compress() ? tag.get().methods() : Set.of();
      Compressor compressor = new Compressor(file, methods, context.isPacketRadio());
      return Optional.of(
          new ExtendedFramer(file, tag.get().agreedOffset(file), tag.get(), compressor, print));
    }
    if (resumeOffered && PlainFramer.containsAbort(file)) {
      notice(
          file.name()
              + " contains CR #ABORT# CR, where bput, LinPac and XPacket stop. Compress it first for those.");
    }
    return ResumePoint.in(okLine, file).map(start -> new PlainFramer(file, start, print::add));
  }

  private boolean peerIsHostbin() {
    return outflow instanceof ExtendedFramer;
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
    OptionalLong reached = marks.takeAcknowledged();
    if (reached.isPresent()) {
      acknowledged = reached.getAsLong();
      context.report(new TransferEvent.Progress(acknowledged));
    }
    if (reached.isPresent() || state == State.SENDING) {
      proceed();
    }
  }

  private void proceed() {
    if (report == Verdict.INTERRUPTED || report == Verdict.DAMAGED) {
      if (report == Verdict.DAMAGED && state == State.SENDING && !outflow.isAtEnd()) {
        // A receiver that is still reading would take the next header for data.
        outflow.abort().forEach(context::send);
      }
      conclude();
      return;
    }
    try {
      if (!fillLink()) {
        abort(Outcome.FILE_ERROR, FailureReasons.FILE_CHANGED);
        return;
      }
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    if (!isAllAcknowledged()) {
      context.setTimer(isConfirmed() ? BinSyntax.longPause(context) : context.silenceLimit());
    } else if (report == null || report == Verdict.SUSPECT) {
      context.setTimer(
          awaitsVerdict()
              ? context.silenceLimit()
              : BinSyntax.reportPause(context, file.size() - offset));
    } else {
      conclude();
    }
  }

  /** False if the file is no longer the one that was offered. */
  private boolean fillLink() throws IOException {
    while (!outflow.isAtEnd() && context.hasRoom()) {
      Bytes frame = outflow.next(context.maxFrameBytes());
      // Held back, the last frame keeps a receiver that checks nothing from completing a bad file.
      if (outflow.isAtEnd() && !requireNonNull(fingerprint).matches()) {
        return false;
      }
      context.send(frame);
      marks.add(outflow.position());
    }
    state = outflow.isAtEnd() ? State.SENT : State.SENDING;
    return true;
  }

  /** A matching CRC proves delivery even where the TNC's counts do not. */
  private boolean isConfirmed() {
    return state == State.SENT && report == Verdict.CONFIRMED;
  }

  private boolean isAllAcknowledged() {
    return state == State.SENT && marks.isEmpty();
  }

  @Override
  public void timedOut() {
    if (hasUnendedElement()) {
      context.setTimer(
          isAllAcknowledged() ? BinSyntax.shortPause(context) : context.silenceLimit());
      heard(lines.takeUnfinished());
    } else if (state == State.STOPPED) {
      finishStopped();
    } else if (isAllAcknowledged() || isConfirmed()) {
      conclude();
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
      List<Bytes> frames = outflow.chat(line, context.maxFrameBytes());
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
      conclude();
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
      conclude();
    } else {
      finish(Outcome.BROKEN, reason);
    }
  }

  /** Ends by what the receiver has said. Unless that is a complaint, every byte must be there. */
  private void conclude() {
    if (report == Verdict.CONFIRMED) {
      acknowledged = file.size();
      finish(
          Outcome.VERIFIED, peerIsHostbin() && offset == file.size() ? "it was there already" : "");
    } else if (report == Verdict.DAMAGED || report == Verdict.SUSPECT) {
      String ours = peerIsHostbin() ? "" : "our CRC is " + crc + " and ";
      finish(Outcome.DAMAGED, ours + "the receiver says: " + peerWords);
    } else if (report == Verdict.INTERRUPTED || peerLostStep) {
      finish(Outcome.BROKEN, "the receiver lost part of the data");
    } else if (awaitsVerdict()) {
      finish(Outcome.BROKEN, "the receiver's verdict did not come");
    } else {
      finish(Outcome.UNVERIFIED, "the receiver did not confirm the checksum");
    }
  }

  private void finishStopped() {
    String what = stoppedAs == Outcome.REFUSED ? "the receiver refused it" : "the receiver aborted";
    finish(stoppedAs, peerWords.isEmpty() ? what : what + " (" + peerWords + ")");
  }

  private void abort(Outcome outcome, String detail) {
    outflow.abort().forEach(context::send);
    finish(outcome, detail);
  }

  private void finish(Outcome outcome, String detail) {
    state = State.DONE;
    long position = outcome == Outcome.DAMAGED ? 0 : acknowledged;
    context.report(
        new TransferEvent.Finished(
            new TransferResult(file.name(), file.size(), offset, position, outcome, detail)));
    context.release(lines.takeUnfinished().concat(unread));
  }

  private void notice(String message) {
    context.report(new TransferEvent.Notice(message));
  }
}
