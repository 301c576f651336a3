package org.hostbin.transfer.bin;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.bytes.Bytes;
import org.hostbin.bytes.Crc16;
import org.hostbin.bytes.IoErrors;
import org.hostbin.bytes.LineBuffer;
import org.hostbin.bytes.Text;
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

  /** What a host-mode program puts on the air by accident when it has lost step with its TNC. */
  private static final char HOST_MODE_FILLER = 1;

  private enum State {
    OFFERED,
    SENDING,
    /** Every byte is with the link. */
    SENT,
    /** The receiver has said no. More of that may follow, and must not answer the next offer. */
    STOPPED,
    DONE
  }

  /** Once the link has acknowledged {@code linkBytes}, the receiver has {@code position}. */
  private record Mark(long linkBytes, long position) {}

  private final OutgoingFile file;
  private final TransferContext context;
  private final LineBuffer lines = new LineBuffer();
  private final Deque<Mark> marks = new ArrayDeque<>();
  private State state = State.OFFERED;
  private Framer framer;
  private int crc;
  private boolean resumeOffered = true;
  private boolean peerLostStep;
  private long offset;
  private long acknowledged;
  private @Nullable Report report;
  private Outcome stoppedAs = Outcome.REFUSED;
  private String peerWords = "";
  private Bytes unread = Bytes.EMPTY;

  BinSender(OutgoingFile file, TransferContext context) {
    this.file = file;
    this.context = context;
    framer = new Framer(file, 0, 0);
  }

  @Override
  public void start() {
    try {
      crc = file.checksum(Crc16.BIN, file.size());
      if (file.size() == 0) {
        notice(file.name() + " is empty; F6FBB and bput hang on an empty file.");
      } else if (Framer.containsAbort(file)) {
        notice(
            file.name()
                + " contains CR #ABORT# CR, where bput, LinPac and XPacket stop."
                + " Compress it first for those.");
      }
      String name = BinHeader.nameOnAir(file, crc);
      notice(
          "Offering "
              + file.name()
              + (name.equals(file.name()) ? "" : " as " + name)
              + "; waiting for the receiver.");
      offer();
    } catch (IOException failure) {
      finish(Outcome.FILE_ERROR, "cannot read the file: " + IoErrors.reason(failure));
    }
  }

  /** A header must start a line, but a needless CR cancels an upload to F6FBB. */
  private void offer() {
    if (!context.endedWithCarriageReturn()) {
      context.send(Elements.CR);
    }
    context.send(BinHeader.format(file, crc, resumeOffered));
    context.setTimer(context.silenceLimit());
  }

  @Override
  public void received(Bytes frame) {
    peerLostStep |= state != State.OFFERED && frame.latin1().indexOf(HOST_MODE_FILLER) >= 0;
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
      context.setTimer(Elements.shortPause(context));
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
    Matcher element = ELEMENT.matcher(line);
    boolean isElement = element.matches();
    if (isElement && !element.group(1).equalsIgnoreCase("OK")) {
      stopped(element.group(1).equalsIgnoreCase("ABORT"), element.group(2).strip());
    } else if (state == State.STOPPED) {
      peerWords = line;
      finishStopped();
    } else if (state == State.OFFERED && isElement) {
      accepted(line);
    } else {
      remark(bytes, line, isElement);
    }
  }

  private void remark(Bytes bytes, String line, boolean isElement) {
    Optional<Report> read =
        state == State.OFFERED ? Optional.empty() : Report.read(line, crc, state == State.SENT);
    if (state == State.OFFERED && Report.isComplaint(line)) {
      context.report(new TransferEvent.LateComplaint(line));
    } else if (!isElement && read.filter(found -> found != Report.SUSPECT).isEmpty()) {
      context.report(new TransferEvent.Said(bytes.concat(Elements.CR)));
    }
    if (read.isPresent() && (report == null || report == Report.SUSPECT)) {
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
      context.setTimer(Elements.shortPause(context));
    }
  }

  private void accepted(String line) {
    Optional<ResumePoint> point = Optional.of(ResumePoint.START);
    try {
      if (ResumePoint.isRequestedBy(line)) {
        point = ResumePoint.verify(line, file);
      }
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, "cannot read the file: " + IoErrors.reason(failure));
      return;
    }
    if (point.isPresent()) {
      offset = point.get().offset();
      acknowledged = offset;
      framer = new Framer(file, offset, point.get().crc());
      state = State.SENDING;
      context.report(new TransferEvent.Started(file.name(), file.size(), offset));
      proceed();
    } else if (resumeOffered) {
      // Sending from byte 0 unannounced would be appended to the fragment.
      notice("The receiver's fragment is not from this file; offering it from the start.");
      resumeOffered = false;
      Elements.sendAbort(context);
      offer();
    } else {
      abort(Outcome.REFUSED, "the receiver insists on a fragment that is not from this file");
    }
  }

  @Override
  public void acknowledged() {
    if (state != State.SENDING && state != State.SENT) {
      return;
    }
    long before = acknowledged;
    while (!marks.isEmpty() && marks.getFirst().linkBytes() <= context.acknowledgedBytes()) {
      acknowledged = marks.removeFirst().position();
    }
    if (acknowledged > before) {
      context.report(new TransferEvent.Progress(acknowledged));
    }
    if (acknowledged > before || state == State.SENDING) {
      proceed();
    }
  }

  private void proceed() {
    if (report == Report.INTERRUPTED || report == Report.DAMAGED) {
      conclude();
      return;
    }
    try {
      if (!fillLink()) {
        abort(Outcome.FILE_ERROR, "the file changed while it was being sent");
        return;
      }
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, "cannot read the file: " + IoErrors.reason(failure));
      return;
    }
    if (!isAllAcknowledged()) {
      context.setTimer(isConfirmed() ? Elements.longPause(context) : context.silenceLimit());
    } else if (report == null || report == Report.SUSPECT) {
      context.setTimer(Elements.reportPause(context, file.size() - offset));
    } else {
      conclude();
    }
  }

  /** False if the file is no longer the one that was offered. */
  private boolean fillLink() throws IOException {
    while (!framer.isAtEnd() && context.hasRoom()) {
      Bytes frame = framer.next(context.maxFrameBytes());
      // Held back, the last frame keeps a receiver that checks nothing from completing a bad file.
      if (framer.isAtEnd() && framer.crc() != crc) {
        return false;
      }
      context.send(frame);
      marks.add(new Mark(context.sentBytes(), framer.position()));
    }
    state = framer.isAtEnd() ? State.SENT : State.SENDING;
    return true;
  }

  /** A matching CRC proves delivery even where the TNC's counts do not. */
  private boolean isConfirmed() {
    return state == State.SENT && report == Report.CONFIRMED;
  }

  private boolean isAllAcknowledged() {
    return state == State.SENT && marks.isEmpty();
  }

  @Override
  public void timedOut() {
    String silence = context.silenceLimit().toSeconds() + " s";
    if (hasUnendedElement()) {
      context.setTimer(isAllAcknowledged() ? Elements.shortPause(context) : context.silenceLimit());
      heard(lines.takeUnfinished());
    } else if (state == State.STOPPED) {
      finishStopped();
    } else if (isAllAcknowledged() || isConfirmed()) {
      conclude();
    } else if (state == State.OFFERED && context.acknowledgedBytes() == context.sentBytes()) {
      finish(
          Outcome.UNANSWERED, "no #OK# came within " + silence + ", so the peer may not be ready");
    } else {
      finish(Outcome.BROKEN, "nothing was acknowledged for " + silence);
    }
  }

  /** Most receivers store chat as file data, so it is sent only to one known to understand it. */
  @Override
  public boolean say(Bytes line) {
    int room = context.maxFrameBytes() - Elements.CHAT.size() - Elements.CR.size();
    if (state == State.SENT && !context.peerIsBbs()) {
      context.send(line.concat(Elements.CR));
      return true;
    } else if (state == State.SENDING && context.peerHandlesChat() && room > 0) {
      line.split(room)
          .forEach(part -> context.send(Elements.CHAT.concat(part).concat(Elements.CR)));
      return true;
    }
    return false;
  }

  @Override
  public void cancel() {
    String reason = "stopped by the operator";
    if (state == State.STOPPED) {
      finishStopped();
    } else if (isAllAcknowledged()) {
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
    if (report == Report.CONFIRMED) {
      acknowledged = file.size();
      finish(Outcome.VERIFIED, "");
    } else if (report == Report.DAMAGED || report == Report.SUSPECT) {
      finish(Outcome.DAMAGED, "our CRC is " + crc + " and the receiver says: " + peerWords);
    } else if (report == Report.INTERRUPTED || peerLostStep) {
      finish(Outcome.BROKEN, "the receiver lost part of the data");
    } else {
      finish(Outcome.UNVERIFIED, "the receiver did not confirm the checksum");
    }
  }

  private void finishStopped() {
    String what = stoppedAs == Outcome.REFUSED ? "the receiver refused it" : "the receiver aborted";
    finish(stoppedAs, peerWords.isEmpty() ? what : what + " (" + peerWords + ")");
  }

  private void abort(Outcome outcome, String detail) {
    Elements.sendAbort(context);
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
