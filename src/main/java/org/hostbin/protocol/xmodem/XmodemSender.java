package org.hostbin.protocol.xmodem;

import com.google.common.base.Strings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.container.ContainerException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.SourceHash;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The sending side of XMODEM. It starts in AWAIT_OPENING_ACK after ESC a, else in AWAIT_REQUEST.
 *
 * <pre>
 * state                  event                                  next
 * AWAIT_OPENING_ACK      ACK                                    REQUESTED
 * AWAIT_REQUEST          C or NAK                               REQUESTED
 * REQUESTED              text follows the C                     AWAIT_REQUEST
 *                        a pause: send block 1                  AWAIT_ACK
 * AWAIT_ACK              NAK, early C or ACK amid noise         REPEAT_DUE
 *                        timeout after stray bytes: repeat      AWAIT_ACK
 *                        timeout after EOT: repeat              AWAIT_ACK
 * REPEAT_DUE             a pause: repeat                        AWAIT_ACK
 * AWAIT_ACK, REPEAT_DUE  ACK of a block: send the next, or EOT  AWAIT_ACK
 *                        ACK of EOT, with parts left            AWAIT_REQUEST
 *                        ACK of the last EOT                    DONE
 *                        the same, after a block went twice     AWAIT_LAST_ACK
 * AWAIT_LAST_ACK         an ACK for each copy, text or a pause  DONE
 *                        NAK                                    REPEAT_DUE
 * any                    two CANs, ten tries or no answer       DONE
 * </pre>
 */
final class XmodemSender implements Transfer {
  /** Up to this many remaining bytes, 128-byte blocks are shorter than one padded block of 1024. */
  private static final int SHORT_TAIL_BYTES = 896;

  /** After more stray bytes than this, an ACK is more likely part of an echo than an answer. */
  private static final int MAX_BYTES_BEFORE_ACK = 8;

  /**
   * Some receivers let the first EOT pass, in case it is noise. One that ignores this many has
   * left.
   */
  private static final int MAX_UNANSWERED_EOTS = 3;

  private enum State {
    /** ESC a has been sent. */
    AWAIT_OPENING_ACK,
    AWAIT_REQUEST,
    /** A C or NAK has come, and counts if nothing follows it. */
    REQUESTED,
    /** A block or EOT has been sent. */
    AWAIT_ACK,
    /** The block or EOT will be repeated after a pause, unless its ACK comes first. */
    REPEAT_DUE,
    /** An ACK has followed the last EOT, but may have been for a copy of a block. */
    AWAIT_LAST_ACK,
    DONE;

    boolean awaitsAck() {
      return this == AWAIT_ACK || this == REPEAT_DUE || this == AWAIT_LAST_ACK;
    }
  }

  private final OutgoingFile file;
  private final XmodemProtocol variant;
  private final TransferContext context;
  private final XmodemTimer timer;
  private final List<SourceHash> partHashes = new ArrayList<>();
  private SendPlan plan = new SendPlan(Bytes.EMPTY, List.of(), 0);
  private State state = State.AWAIT_REQUEST;
  private BlockCheck check = BlockCheck.SUM;
  private int part;
  private long position;
  private int blockNumber = 1;

  /** The data of the last block, filled up; empty for EOT. */
  private Bytes inFlight = Bytes.EMPTY;

  private long delivered;

  /**
   * Blocks that went twice over the radio. If both copies arrived, both get an ACK, and every later
   * ACK is then for an earlier block than it seems.
   */
  private int repeatedBlocks;

  private int tries;
  private int nonAckBytes;
  private boolean sawNak;
  private int previous = -1;
  private boolean started;
  private Bytes unread = Bytes.EMPTY;

  XmodemSender(OutgoingFile file, XmodemProtocol variant, TransferContext context) {
    this.file = file;
    this.variant = variant;
    this.context = context;
    timer = new XmodemTimer(context);
  }

  @Override
  public void start() {
    try {
      plan = SendPlan.of(file, variant, text -> context.report(new TransferEvent.Notice(text)));
      for (FileBytes content : plan.parts()) {
        partHashes.add(new SourceHash(content));
      }
    } catch (IOException failure) {
      finish(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    } catch (ContainerException fault) {
      finish(Outcome.FILE_ERROR, String.valueOf(fault.getMessage()));
      return;
    }
    sendOpening();
  }

  /** On a cable the receiver may not be listening yet, so an opening is repeated. */
  private void sendOpening() {
    state = plan.isThreePart() ? State.AWAIT_OPENING_ACK : State.AWAIT_REQUEST;
    context.send(plan.opening());
    if (repeatsOpening()) {
      timer.start(XmodemTimer.Timeout.NEXT_BLOCK);
    } else {
      timer.start(context.silenceLimit());
    }
  }

  private boolean repeatsOpening() {
    return !plan.opening().isEmpty() && !context.isPacketRadio();
  }

  @Override
  public void received(Bytes frame) {
    if (!started) {
      String text =
          frame.latin1().replaceAll("[\\x06\\x15\\x18]|(?<![\\p{Print}&&[^C]])C[CK]*\\z", "");
      context.report(new TransferEvent.Said(Bytes.ofLatin1(text)));
    }
    long sentBefore = context.sentBytes();
    for (int i = 0; i < frame.size() && state != State.DONE; i++) {
      int b = frame.at(i);
      unread = b == ControlBytes.ACK || b == ControlBytes.CAN ? frame.drop(i + 1) : Bytes.EMPTY;
      if (b == ControlBytes.CAN && previous == ControlBytes.CAN) {
        unread = Bytes.EMPTY;
        finish(started ? Outcome.ABORTED : Outcome.REFUSED, "the receiver cancelled");
      } else if (state == State.AWAIT_LAST_ACK && ControlBytes.isText(b)) {
        unread = frame.drop(i);
        finishUnconfirmed();
      } else if (state.awaitsAck()) {
        // Bytes that arrived before the block was sent are no answer to it.
        if (context.sentBytes() == sentBefore) {
          handleAnswer(b);
        }
      } else if (state != State.AWAIT_OPENING_ACK) {
        handleRequestByte(b);
      } else if (b == ControlBytes.ACK) {
        // In the 1985 MacBinary specification a NAK follows this ACK; real receivers send none.
        state = State.REQUESTED;
        timer.start(XmodemTimer.Timeout.QUIET);
      }
      previous = b;
    }
    unread = Bytes.EMPTY;
  }

  /** Of several queued requests the last one counts, and a C in a line of text is none. */
  private void handleRequestByte(int b) {
    boolean afterRequest =
        previous == ControlBytes.WANT_CRC
            || (previous == ControlBytes.WANT_LONG_BLOCKS && state == State.REQUESTED);
    boolean inText = !afterRequest && previous >= ' ' && previous < 0x7f;
    if (b == ControlBytes.NAK || (b == ControlBytes.WANT_CRC && !inText)) {
      check = b == ControlBytes.NAK ? BlockCheck.SUM : BlockCheck.CRC;
      state = State.REQUESTED;
      timer.start(XmodemTimer.Timeout.LONE_BYTE);
    } else if (state == State.REQUESTED
        && previous == ControlBytes.WANT_CRC
        && b == ControlBytes.WANT_LONG_BLOCKS) {
      timer.start(XmodemTimer.Timeout.LONE_BYTE);
    } else if (state == State.REQUESTED && check == BlockCheck.CRC && b >= ' ') {
      state = State.AWAIT_REQUEST;
      timer.start(context.silenceLimit());
    }
  }

  /**
   * Handles a byte that arrives after a block or EOT. A block that is repeated while the first copy
   * is under way gets two answers, and the sender would then be one answer out of step. So a NAK
   * causes a repeat only after a pause, in which the ACK may yet come, and a stray byte only after
   * the full timeout.
   */
  private void handleAnswer(int b) {
    if (b == ControlBytes.ACK && nonAckBytes <= MAX_BYTES_BEFORE_ACK) {
      advance();
      return;
    } else if (b == ControlBytes.WANT_CRC && delivered > 0) {
      return;
    } else if (b == ControlBytes.WANT_CRC && nonAckBytes == 0) {
      check = BlockCheck.CRC;
    }
    nonAckBytes++;
    sawNak |= b == ControlBytes.NAK;
    boolean isAnswer = b == ControlBytes.NAK || b == ControlBytes.WANT_CRC || b == ControlBytes.ACK;
    if (state != State.REPEAT_DUE && (isAnswer || inFlight.isEmpty())) {
      state = State.REPEAT_DUE;
      timer.start(delivered == 0 ? XmodemTimer.Timeout.LATE_ACK : XmodemTimer.Timeout.QUIET);
    }
  }

  private void advance() {
    tries = 0;
    if (!inFlight.isEmpty()) {
      long bytes = Math.min(inFlight.size(), plan.parts().get(part).size() - position);
      position += bytes;
      delivered = Math.min(delivered + bytes, file.size());
      blockNumber++;
      context.report(new TransferEvent.Progress(delivered));
      transmitNext();
    } else if (repeatedBlocks > 0 && part == plan.parts().size() - 1) {
      repeatedBlocks--;
      state = State.AWAIT_LAST_ACK;
      timer.start(XmodemTimer.Timeout.EOT_ANSWER);
    } else {
      nextPart();
    }
  }

  private void nextPart() {
    position = 0;
    blockNumber = 1;
    if (++part == plan.parts().size()) {
      delivered = file.size();
      finish(Outcome.VERIFIED, check == BlockCheck.SUM ? "it used 8-bit sums" : "");
      return;
    }
    state = State.AWAIT_REQUEST;
    // Some receivers ask for an empty fork, and some skip it.
    timer.start(
        onlyEmptyPartsRemain() ? XmodemTimer.Timeout.OPTIONAL_STEP : XmodemTimer.Timeout.ANSWER);
  }

  private boolean onlyEmptyPartsRemain() {
    return part > 0 && plan.parts().stream().skip(part).allMatch(rest -> rest.size() == 0);
  }

  /** 0 for EOT. A receiver that asks for sums is too old to know long blocks. */
  private int nextBlockBytes() {
    long left = plan.parts().get(part).size() - position;
    boolean isLong =
        variant == XmodemProtocol.ONE_K && check == BlockCheck.CRC && left > SHORT_TAIL_BYTES;
    return left == 0 ? 0 : isLong ? BlockCheck.LONG_BLOCK : BlockCheck.SHORT_BLOCK;
  }

  private void transmitNext() {
    FileBytes content = plan.parts().get(part);
    int blockBytes = nextBlockBytes();
    try {
      Bytes read = content.read(position, (int) Math.min(blockBytes, content.size() - position));
      if (blockBytes > 0) {
        partHashes.get(part).add(read);
      }
      inFlight = Bytes.ofLatin1(Strings.padEnd(read.latin1(), blockBytes, (char) plan.filler()));
    } catch (IOException failure) {
      cancel(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    // XMODEM has no check over the whole file, so only the sender can notice a change. Its last
    // block is held back then, since a receiver that knows the length needs no EOT.
    boolean isLast = blockBytes > 0 && position + blockBytes >= content.size();
    if (isLast && !partHashes.get(part).matches()) {
      cancel(Outcome.FILE_ERROR, FailureReasons.FILE_CHANGED);
    } else {
      transmit();
    }
  }

  private void transmit() {
    if (!started) {
      started = true;
      context.report(new TransferEvent.Started(file.name(), file.size(), 0));
    }
    state = State.AWAIT_ACK;
    nonAckBytes = 0;
    sawNak = false;
    previous = -1;
    context.send(
        inFlight.isEmpty() ? Bytes.of(ControlBytes.EOT) : check.encode(blockNumber, inFlight));
    // Before a further part, the second answer to a repeated EOT would put the two ends out of
    // step.
    boolean endsTransfer = inFlight.isEmpty() && part == plan.parts().size() - 1;
    timer.start(endsTransfer ? XmodemTimer.Timeout.EOT_ANSWER : XmodemTimer.Timeout.ANSWER);
  }

  @Override
  public void acknowledged() {
    timer.acknowledged();
  }

  @Override
  public void timedOut() {
    if (timer.linkIsStuck()) {
      finish(Outcome.BROKEN, FailureReasons.nothingAcknowledged(context));
    } else if (state == State.AWAIT_LAST_ACK) {
      finishUnconfirmed();
    } else if (state == State.REQUESTED) {
      tries = 0;
      transmitNext();
    } else if (state.awaitsAck() && inFlight.isEmpty() && !sawNak) {
      repeatUnansweredEot();
    } else if (state.awaitsAck() && nonAckBytes > 0) {
      repeat();
    } else if (state == State.AWAIT_REQUEST && onlyEmptyPartsRemain()) {
      part = plan.parts().size() - 1;
      nextPart();

    } else if (started) {
      cancel(Outcome.BROKEN, "the receiver stopped answering");
    } else if (repeatsOpening() && ++tries < ControlBytes.MAX_TRIES) {
      sendOpening();
    } else {
      finish(Outcome.UNANSWERED, "no request to start came, so the peer may not be ready");
    }
  }

  private void repeatUnansweredEot() {
    if (++tries < MAX_UNANSWERED_EOTS) {
      transmit();
    } else if (awaitsOnlyLastAck()) {
      finishUnconfirmed();
    } else {
      cancel(Outcome.BROKEN, "the receiver stopped answering");
    }
  }

  /** An empty file has no block, so nothing shows that its receiver is still there. */
  private boolean awaitsOnlyLastAck() {
    return state.awaitsAck()
        && inFlight.isEmpty()
        && delivered > 0
        && plan.parts().stream().skip(part + 1L).allMatch(rest -> rest.size() == 0);
  }

  /**
   * Nothing is cancelled: the receiver has most likely stored the file, and CAN could make it
   * delete that.
   */
  private void finishUnconfirmed() {
    delivered = file.size();
    finish(
        Outcome.UNVERIFIED,
        state == State.AWAIT_LAST_ACK
            ? "a block went twice, so the last ACK may not have been for the end"
            : "the receiver took every block but did not confirm the end");
  }

  private void repeat() {
    if (++tries < ControlBytes.MAX_TRIES) {
      repeatedBlocks += context.isPacketRadio() && !inFlight.isEmpty() ? 1 : 0;
      transmit();
    } else {
      String what = inFlight.isEmpty() ? "the end of the file" : "block " + blockNumber;
      cancel(Outcome.DAMAGED, "the receiver did not take " + what + " in " + tries + " tries");
    }
  }

  /** Never sends a typed line, since the receiver would read it as part of a block. */
  @Override
  public boolean say(Bytes line) {
    return false;
  }

  @Override
  public void cancel() {
    cancel(Outcome.CANCELLED, FailureReasons.STOPPED);
  }

  private void cancel(Outcome outcome, String detail) {
    context.send(ControlBytes.CANCEL);
    finish(outcome, detail);
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    if (kind == Interruption.CLOSED && !state.awaitsAck() && onlyEmptyPartsRemain()) {
      part = plan.parts().size() - 1;
      nextPart();
    } else if (awaitsOnlyLastAck()
        && !sawNak
        && (kind == Interruption.CLOSED || context.acknowledgedBytes() == context.sentBytes())) {
      finishUnconfirmed();
    } else {
      finish(Outcome.BROKEN, reason);
    }
  }

  private void finish(Outcome outcome, String detail) {
    state = State.DONE;
    context.report(
        new TransferEvent.Finished(
            new TransferResult(file.name(), file.size(), 0, delivered, outcome, detail)));
    context.release(unread);
  }
}
