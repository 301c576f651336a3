package org.hostbin.protocol.bin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.Crc16;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.bin.ReceiverVerdict.Peer;
import org.hostbin.protocol.support.AcknowledgedPosition;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.FollowingFiles;
import org.hostbin.protocol.support.NameRemark;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The sending side of #BIN#: offers a file, sends it, and waits for the link and the receiver to
 * confirm it.
 *
 * <pre>
 * state             event                                        next
 * OFFERED           #OK#                                         SENDING
 *                   #OK# with a tag, and a batch is of use       DONE; a BatchSender goes on
 *                   #OK# with a fragment of another file         REOFFERED
 *                   #NO# or #ABORT#                              REFUSED
 * REOFFERED         as OFFERED, but a wrong fragment again       DONE
 * SENDING           the last frame is handed to the link         SENT
 * SENDING, SENT     a request for a repair                       SENDING
 *                   #ABORT#                                      ABORTED
 *                   a DAMAGED or INTERRUPTED verdict             DONE
 * SENDING, SENT     a node says that it has lost the receiver    DONE
 * SENT              a verdict with our CRC                       DONE
 * SENT              all acknowledged, and a verdict or a prompt  DONE
 * REFUSED, ABORTED  the line with the reason, or a short pause   DONE
 * any               timeout, cancel, file error or link failure  DONE
 * </pre>
 */
final class BinSender implements Transfer {
  private static final Pattern REPLY = Pattern.compile("(?is)#(OK|NO|ABORT)#(.*)");

  private enum State {
    /** The header has been sent, with the "?" that offers resume. */
    OFFERED,
    /** The header has been sent again without "?", so that the receiver drops its fragment. */
    REOFFERED,
    SENDING,
    /** Every byte has been handed to the link. */
    SENT,
    /**
     * The receiver has refused the offer. A refusal can take several lines, which are read here so
     * that they are not taken as the reply to the next offer.
     */
    REFUSED,
    /** Like {@link #REFUSED}, but the receiver had accepted the file first. */
    ABORTED,
    DONE;

    boolean awaitsReply() {
      return this == OFFERED || this == REOFFERED;
    }

    boolean isStoppedByReceiver() {
      return this == REFUSED || this == ABORTED;
    }
  }

  private final OutgoingFile file;
  private final BinProtocol options;
  private final TransferContext context;
  private final Consumer<Transfer> handOver;
  private final LineBuffer lines = new LineBuffer();
  private final AcknowledgedPosition unacknowledged;
  private final RepairLimit repairs = RepairLimit.ofSender();
  private State state = State.OFFERED;
  private ReceiverVerdict verdict;
  private NameOnAir name;
  private Framer framer;
  private int crc;

  private boolean anyDataSent;
  private long offset;
  private long skippedBytes;
  private long acknowledgedPosition;
  private @Nullable Framers framers;

  private String receiverMessage = "";
  private Bytes unread = Bytes.EMPTY;

  BinSender(
      OutgoingFile file,
      BinProtocol options,
      TransferContext context,
      Consumer<Transfer> handOver) {
    this.handOver = handOver;
    this.options = options;
    this.file = file;
    this.context = context;
    unacknowledged = new AcknowledgedPosition(context);
    name = new NameOnAir(file, 0);
    framer = new PlainFramer(file, 0, piece -> {});
    verdict = new ReceiverVerdict(context, 0);
  }

  @Override
  public void start() {
    try {
      framers = new Framers(file, options, context);
      crc = Crc16.BIN.of(file, file.size());
      verdict = new ReceiverVerdict(context, crc);
      if (file.size() == 0) {
        notice(file.name() + " is empty; F6FBB and bput hang on an empty file.");
      }
      name = new NameOnAir(file, crc);
      notice("Offering " + file.path() + "; waiting for the receiver.");
      offer();
    } catch (IOException failure) {
      finish(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
    }
  }

  /** A header must start a line, but a needless CR cancels an upload to F6FBB. */
  private void offer() {
    Bytes header =
        BinHeader.format(file, crc, state == State.OFFERED, options.extended() && !name.isWhole());
    // In a frame of its own, the CR would take a turn of the channel by itself.
    context.send(context.endedWithCarriageReturn() ? header : BinSyntax.CR.concat(header));
    context.setTimer(context.silenceLimit());
  }

  @Override
  public void received(Bytes frame) {
    if (!state.awaitsReply()) {
      verdict.noteFrame(frame);
    }
    // A reply that starts a frame counts even if the text before it had no line ending.
    if (REPLY.matcher(frame.latin1()).matches() && !lines.unfinished().isEmpty()) {
      unread = frame;
      handleLine(lines.takeUnfinished());
    }
    unread = frame;
    for (Bytes piece : BinSyntax.splitAfterLineEnds(frame)) {
      if (state == State.DONE) {
        return;
      }
      unread = unread.drop(piece.size());
      lines.add(piece).forEach(this::handleLine);
    }
    if (options.extended()) {
      verdict.notePromiseIn(lines.unfinished().latin1());
    }
    if (state != State.DONE && hasUnterminatedReply()) {
      context.setTimer(BinSyntax.shortPause(context));
    } else if (state == State.SENT
        && verdict.showsPeerMovedOn(Text.decode(lines.unfinished()))
        && !lines.unfinished().latin1().startsWith("/")) {
      // A prompt often has no line end.
      handleLine(lines.takeUnfinished());
    }
  }

  /**
   * Some receivers send a reply without its CR. It is acted on only after a pause, since the rest
   * of the line may be in the next frame.
   */
  private boolean hasUnterminatedReply() {
    return REPLY.matcher(lines.unfinished().latin1()).matches();
  }

  private void handleLine(Bytes bytes) {
    String line = Text.decode(bytes).strip();
    if (line.isEmpty() || state == State.DONE) {
      return;
    }
    if (options.extended()) {
      verdict.noteSignOfHostbinIn(line, name.text());
    }
    if (line.equals(BinSyntax.VERDICT_PROMISE)) {
      return;
    }
    Matcher reply = REPLY.matcher(line);
    boolean isReply = reply.matches();
    Optional<ExtensionTag> repair = ExtensionTag.inRepairRequest(line);
    if (repair.isPresent() && isRepairable()) {
      repair(repair.get());
    } else if (isReply && !reply.group(1).equalsIgnoreCase("OK")) {
      handleNoOrAbort(reply.group(1).equalsIgnoreCase("ABORT"), reply.group(2).strip());
    } else if (state.isStoppedByReceiver()) {
      receiverMessage = BinSyntax.reasonIn(line);
      finishStopped();
    } else if (state.awaitsReply() && isReply) {
      handleOk(line);
    } else {
      handleVerdictOrText(bytes, line, isReply);
    }
  }

  private void handleVerdictOrText(Bytes bytes, String line, boolean isReply) {
    boolean afterLastByte = state == State.SENT;
    if (state.awaitsReply() && Verdict.reportsFailure(line, verdict.wording())) {
      context.report(new TransferEvent.LateComplaint(line));
    } else if (!isReply && (state.awaitsReply() || !verdict.isVerdict(line, afterLastByte))) {
      context.report(new TransferEvent.Said(bytes.concat(BinSyntax.CR)));
    }
    boolean isNews = !state.awaitsReply() && verdict.read(line, afterLastByte);
    if (verdict.isMissing() && PeerWording.of(context).isNodeReturn(line)) {
      finish(Outcome.BROKEN, "a node says '" + line + "'");
    } else if (isNews) {
      sendOrFinish();
    }
  }

  private void handleNoOrAbort(boolean isAbort, String reason) {
    if (state.awaitsReply() || (isAbort && !state.isStoppedByReceiver())) {
      state = state.awaitsReply() ? State.REFUSED : State.ABORTED;
      receiverMessage = "";
    }
    if (state.isStoppedByReceiver()) {
      receiverMessage = reason.isEmpty() ? receiverMessage : reason;
      context.setTimer(BinSyntax.shortPause(context));
    }
  }

  private void handleOk(String line) {
    Optional<ExtensionTag> tag = ExtensionTag.in(line).filter(any -> options.extended());
    Optional<Framer> chosen;
    try {
      if (tag.filter(this::callsForBatch).isPresent()) {
        beginBatch(tag.get());
        return;
      } else if (tag.isEmpty() && verdict.peer == Peer.HOSTBIN_PLAIN && !name.isWhole()) {
        finish(Outcome.BROKEN, "the receiver's reply was damaged");
        return;
      }
      chosen =
          tag.isPresent()
              ? Optional.of(requireNonNull(framers).extended(tag.get()))
              : plainFramer(line);
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    if (chosen.isPresent()) {
      if (tag.isPresent()) {
        verdict.peer = Peer.HOSTBIN_EXTENDED;
      }
      framer = chosen.get();
      offset = framer.position();
      acknowledgedPosition = offset;
      state = State.SENDING;
      context.report(new TransferEvent.Started(file.path(), file.size(), offset));
      sendOrFinish();
    } else if (state == State.OFFERED) {
      // Sending from byte 0 unannounced would be appended to the fragment.
      notice("The receiver's fragment is not from this file; offering it from the start.");
      state = State.REOFFERED;
      BinSyntax.sendAbort(context);
      offer();
    } else {
      abort(Outcome.REFUSED, "the receiver insists on a fragment that is not from this file");
    }
  }

  private boolean callsForBatch(ExtensionTag tag) {
    return tag.takesLists() && (!name.isWhole() || FollowingFiles.of(context).hasMore());
  }

  private void beginBatch(ExtensionTag tag) throws IOException {
    Transfer batch = new BatchSender(file, tag, options, context);
    state = State.DONE;
    handOver.accept(batch);
    batch.start();
    batch.received(unread);
  }

  /** Empty if the receiver asks to resume a fragment that is not from this file. */
  private Optional<Framer> plainFramer(String okLine) throws IOException {
    if (state == State.OFFERED && PlainFramer.containsAbort(file)) {
      notice(
          file.name()
              + " contains CR #ABORT# CR, where bput, LinPac and XPacket stop. Compress it first for those.");
    }
    return requireNonNull(framers).plain(okLine);
  }

  private boolean isRepairable() {
    return verdict.peer == Peer.HOSTBIN_EXTENDED && (state == State.SENDING || state == State.SENT);
  }

  /** Starts a new stream from where the receiver has the file sound. */
  private void repair(ExtensionTag tag) {
    try {
      Framer next = requireNonNull(framers).extended(tag);
      // Only what we have really sent counts as progress, whatever the receiver claims to hold.
      if (!repairs.allows(Math.min(next.position(), framer.position()) - skippedBytes)) {
        abort(Outcome.BROKEN, RepairLimit.NO_PROGRESS);
        return;
      }
      skippedBytes += Math.max(0, next.position() - framer.position());
      framer = next;
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    acknowledgedPosition = framer.position();
    offset = Math.min(offset, acknowledgedPosition);
    unacknowledged.clear();
    state = State.SENDING;
    notice("The receiver asks for " + file.name() + " again from byte " + framer.position() + ".");
    context.report(new TransferEvent.Progress(acknowledgedPosition));
    sendOrFinish();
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
    if (verdict.is(Verdict.INTERRUPTED) || verdict.is(Verdict.DAMAGED)) {
      if (verdict.is(Verdict.DAMAGED) && state == State.SENDING && !framer.isAtEnd()) {
        // A receiver that is still reading would take the next header for data.
        framer.abort(anyDataSent).forEach(context::send);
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
    if (isAllAcknowledged() || isConfirmed()) {
      verdict
          .timeToWait(file.size() - offset)
          .ifPresentOrElse(context::setTimer, this::finishByVerdict);
    } else {
      context.setTimer(context.silenceLimit());
    }
  }

  /** False if the file is no longer the one that was offered. */
  private boolean sendWhileRoom() throws IOException {
    while (!framer.isAtEnd() && context.hasRoom()) {
      Bytes frame = framer.next(context.maxFrameBytes());
      // If the file has changed, the last frame is withheld, so that a receiver that checks no CRC
      // cannot complete a wrong file.
      if (framer.isAtEnd() && !requireNonNull(framers).sentTheOfferedFile()) {
        return false;
      }
      context.send(frame);
      anyDataSent = true;
      unacknowledged.add(framer.position());
    }
    state = framer.isAtEnd() ? State.SENT : State.SENDING;
    return true;
  }

  /**
   * A verdict with the right CRC proves delivery, even if the TNC still counts frames as
   * unacknowledged.
   */
  private boolean isConfirmed() {
    return state == State.SENT && verdict.is(Verdict.CONFIRMED);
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
    } else if (state.isStoppedByReceiver()) {
      finishStopped();
    } else if (isAllAcknowledged()) {
      if (verdict.isMissing()) {
        verdict.wording().noteNoVerdict();
      }
      finishByVerdict();
    } else if (state.awaitsReply() && context.acknowledgedBytes() == context.sentBytes()) {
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
    } else if (state == State.SENDING
        && context.allowsChat(verdict.peer == Peer.HOSTBIN_EXTENDED)) {
      List<Bytes> frames = framer.chat(line, context.maxFrameBytes());
      frames.forEach(context::send);
      return !frames.isEmpty();
    }
    return false;
  }

  @Override
  public void cancel() {
    String reason = FailureReasons.STOPPED;
    if (state.isStoppedByReceiver()) {
      finishStopped();
    } else if (isAllAcknowledged() && !verdict.isAlwaysGiven()) {
      finishByVerdict();
    } else if (state == State.SENDING) {
      abort(Outcome.CANCELLED, reason);
    } else {
      // No abort is sent: before any data it would make the receiver delete its fragment, and after
      // the last byte it would arrive as text.
      finish(Outcome.CANCELLED, reason);
    }
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    if (state.isStoppedByReceiver()) {
      finishStopped();
    } else if (isAllAcknowledged() && kind == Interruption.CLOSED) {
      finishByVerdict();
    } else {
      finish(Outcome.BROKEN, reason);
    }
  }

  private void finishByVerdict() {
    ReceiverVerdict.Ending ending = verdict.ending(offset > 0 && offset == file.size());
    acknowledgedPosition =
        ending.outcome() == Outcome.VERIFIED ? file.size() : acknowledgedPosition;
    finish(ending.outcome(), ending.detail());
  }

  private void finishStopped() {
    boolean refused = state == State.REFUSED;
    finish(
        refused ? Outcome.REFUSED : Outcome.ABORTED,
        ReceiverVerdict.describeStop(refused, receiverMessage));
  }

  private void abort(Outcome outcome, String detail) {
    framer.abort(anyDataSent).forEach(context::send);
    finish(outcome, detail);
  }

  private void finish(Outcome outcome, String reason) {
    String detail = outcome.isComplete() ? NameRemark.add(reason, file, name.text()) : reason;
    state = State.DONE;
    long position = outcome == Outcome.DAMAGED ? 0 : acknowledgedPosition;
    context.report(
        new TransferEvent.Finished(
            new TransferResult(file.path(), file.size(), offset, position, outcome, detail)));
    context.release(lines.takeUnfinished().concat(unread));
  }

  private void notice(String message) {
    context.report(new TransferEvent.Notice(message));
  }
}
