package org.hostbin.protocol.xmodem;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The receiving side of XMODEM. It starts in AWAIT_OPENING for MacTerminal, else in AWAIT_BLOCK.
 *
 * <pre>
 * state          event                                    answer    next
 * AWAIT_OPENING  ESC a; ESC b                             ACK; C    AWAIT_BLOCK
 * AWAIT_BLOCK    SOH or STX                                         IN_BLOCK
 *                EOT                                                SAW_EOT
 *                noise                                              PURGING
 *                timeout                                  C or NAK  AWAIT_BLOCK
 *                two CANs                                           DONE
 * IN_BLOCK       a good block                             ACK       AWAIT_BLOCK
 *                block 1, with requests unanswered                  AWAIT_COPIES
 *                a damaged or incomplete block                      PURGING
 * AWAIT_COPIES   a pause (bytes: as in AWAIT_BLOCK)       ACK       AWAIT_BLOCK
 * PURGING        a pause                                  C or NAK  AWAIT_BLOCK
 * SAW_EOT        another byte                                       PURGING
 *                a pause, but the EOT must be repeated    C or NAK  AWAIT_BLOCK
 *                a pause, with parts left                 ACK NAK   AWAIT_BLOCK
 *                a pause, after the last part             ACK       DONE
 * any            ten errors, or a block out of sequence   CAN       DONE
 * </pre>
 */
final class XmodemReceiver implements Transfer {
  private static final int CRC_REQUESTS = 4;

  /** Noise that never pauses still counts as an error after this many bytes, a few long blocks. */
  private static final int MAX_PURGED_BYTES = 4096;

  /** This much noise may have been a block, whatever its header says. */
  private static final int BLOCK_LIKE_BYTES = BlockCheck.SHORT_BLOCK / 2;

  private enum State {
    /** Waiting for ESC a or ESC b. */
    AWAIT_OPENING,
    AWAIT_BLOCK,
    IN_BLOCK,
    /** The first block has come, and may come again for each request that was queued. */
    AWAIT_COPIES,
    /** Throwing bytes away until the line is quiet. */
    PURGING,
    /** An EOT has come, and counts if nothing follows it: it could be a damaged SOH. */
    SAW_EOT,
    DONE
  }

  private final Inbox inbox;
  private final TransferContext context;
  private final XmodemTimer timer;
  private final ByteArrayOutputStream block = new ByteArrayOutputStream();
  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private BlockWriter writer;
  private State state;

  /** Unknown until the first block, since the sender may have heard our C or the NAK after it. */
  private @Nullable BlockCheck check;

  private int blockStart;
  private int crcRequests;

  /** How many C or NAK were sent before the first block. Each may bring a copy of that block. */
  private int unansweredRequests;

  /** An EOT may have been noise and was not acknowledged; the next one counts. */
  private boolean awaitsSecondEot;

  /**
   * Requests are still C. They become NAK after the first block, or {@link #CRC_REQUESTS} timeouts.
   */
  private boolean askingForCrc;

  private int expectedNumber = 1;
  private boolean hasBlockInPart;

  /** The expected block came damaged and has not come again, so an EOT now would cut the file. */
  private boolean awaitsRetransmission;

  private int errors;
  private int purged;
  private int previous = -1;

  XmodemReceiver(Inbox inbox, boolean awaitsOpening, TransferContext context) {
    this.inbox = inbox;
    this.context = context;
    timer = new XmodemTimer(context);
    writer = new BlockWriter(inbox, context, false);
    state = awaitsOpening ? State.AWAIT_OPENING : State.AWAIT_BLOCK;
  }

  @Override
  public void start() {
    if (state == State.AWAIT_BLOCK) {
      askingForCrc = true;
      request();
    }
  }

  private void request() {
    askingForCrc &= check == null && crcRequests < CRC_REQUESTS;
    unansweredRequests += check == null ? 1 : 0;
    context.send(Bytes.of(askingForCrc ? ControlBytes.WANT_CRC : ControlBytes.NAK));
    awaitBlock();
  }

  private void awaitBlock() {
    state = State.AWAIT_BLOCK;
    if (writer.onlyEmptyPartsRemain()) {
      timer.start(XmodemTimer.Timeout.OPTIONAL_STEP);
    } else {
      timer.start(askingForCrc ? XmodemTimer.Timeout.CRC_BLOCK : XmodemTimer.Timeout.NEXT_BLOCK);
    }
  }

  @Override
  public void received(Bytes frame) {
    for (int i = 0; i < frame.size() && state != State.DONE; i++) {
      int b = frame.at(i);
      // Inside a block CAN is data.
      int before = state == State.IN_BLOCK ? -1 : previous;
      previous = state == State.IN_BLOCK ? -1 : b;
      cancelOnFailure(() -> accept(b, before));
    }
    if (state == State.IN_BLOCK) {
      // The first block may be complete already, if it has a sum where a CRC was expected.
      boolean mayBeWhole = check == null && BlockCheck.SUM.decode(blockSoFar()).isPresent();
      timer.start(mayBeWhole ? XmodemTimer.Timeout.QUIET : XmodemTimer.Timeout.NEXT_BYTE);
    } else if (state == State.PURGING) {
      timer.start(XmodemTimer.Timeout.QUIET);
    }
    if (state != State.DONE && text.size() > 0) {
      context.report(new TransferEvent.Said(Bytes.copyOf(text.toByteArray())));
      text.reset();
    }
  }

  private void accept(int b, int before) throws IOException, BlockWriter.UnexpectedBlockException {
    switch (state) {
      case AWAIT_OPENING -> handleOpeningByte(b, before);
      case AWAIT_BLOCK, AWAIT_COPIES -> handleByteBetweenBlocks(b, before);
      case IN_BLOCK -> {
        block.write(b);
        if (block.size() == (check == null ? BlockCheck.CRC : check).blockBytes(blockStart)) {
          blockEnded(check == null ? BlockCheck.CRC : check);
        }
      }
      case SAW_EOT -> purge(0);
      case PURGING -> {
        awaitsRetransmission |= ++purged >= BLOCK_LIKE_BYTES;
        if (purged >= MAX_PURGED_BYTES) {
          retryOrCancel("the line is nothing but noise");
        }
      }
      case DONE -> {}
    }
  }

  private void handleOpeningByte(int b, int before) {
    if (before == ControlBytes.ESC && b == 'a') {
      // Only ACK is sent, without the NAK of the MacBinary specification: a real sender would
      // answer that NAK with a second copy of the header.
      writer = new BlockWriter(inbox, context, true);
      context.send(Bytes.of(ControlBytes.ACK));
      state = State.AWAIT_BLOCK;
      timer.start(XmodemTimer.Timeout.OPTIONAL_STEP);
    } else if (before == ControlBytes.ESC && b == 'b') {
      askingForCrc = true;
      request();
    } else if (b != ControlBytes.ESC) {
      text.write(b);
    }
  }

  private void handleByteBetweenBlocks(int b, int before) {
    if (b == ControlBytes.SOH || b == ControlBytes.STX) {
      state = State.IN_BLOCK;
      blockStart = b;
      block.reset();
      block.write(b);
    } else if (b == ControlBytes.CAN) {
      if (before == ControlBytes.CAN) {
        finish(writer.giveUp(Outcome.ABORTED, "the sender cancelled"));
      }
    } else if (b == ControlBytes.EOT) {
      state = State.SAW_EOT;
      timer.start(XmodemTimer.Timeout.LONE_BYTE);
      timer.peerHasAnswered();
    } else if (check == null && before == ControlBytes.ESC && b == 'a') {
      context.report(new TransferEvent.Notice("The sender wants --protocol macterminal."));
    } else if ((check == null || awaitsSecondEot) && ControlBytes.isText(b)) {
      awaitsSecondEot &= check != null;
      text.write(b);
    } else {
      purge(0);
    }
  }

  private void purge(int bytesSoFar) {
    state = State.PURGING;
    awaitsSecondEot &= check == null;
    purged = bytesSoFar;
    awaitsRetransmission |= purged >= BLOCK_LIKE_BYTES;
  }

  private Bytes blockSoFar() {
    return Bytes.copyOf(block.toByteArray());
  }

  private void blockEnded(BlockCheck kind)
      throws IOException, BlockWriter.UnexpectedBlockException {
    Bytes bytes = blockSoFar();
    Optional<Bytes> data = kind.decode(bytes);
    int number = bytes.size() > 1 ? bytes.at(1) : -1;
    if (data.isEmpty()) {
      awaitsRetransmission |=
          number == expectedNumber % 256 && bytes.size() > BlockCheck.HEADER_BYTES;
      purge(bytes.size());
      return;
    }
    check = kind;
    awaitsRetransmission = false;
    awaitsSecondEot = false;
    askingForCrc = false;
    if (number == expectedNumber % 256) {
      writer.add(data.get());
      expectedNumber++;
      errors = 0;
      hasBlockInPart = true;
    } else if (number != (expectedNumber - 1) % 256) {
      throw new BlockWriter.UnexpectedBlockException(
          "block " + number + " came in place of " + expectedNumber % 256);
    } else if (unansweredRequests == 0 && ++errors >= ControlBytes.MAX_TRIES) {
      throw new BlockWriter.UnexpectedBlockException(
          "block " + number + " is repeated without end");
    }
    if (number == 1 && --unansweredRequests > 0) {
      // A sender that started late sends block 1 once for each queued request. An ACK for each copy
      // would leave it ahead of our answers for the rest of the file.
      state = State.AWAIT_COPIES;
      timer.start(XmodemTimer.Timeout.QUIET);
    } else {
      acknowledgeBlock();
    }
  }

  private void acknowledgeBlock() {
    unansweredRequests = 0;
    context.send(Bytes.of(ControlBytes.ACK));
    awaitBlock();
  }

  private void endOfPart() throws IOException, BlockWriter.UnexpectedBlockException {
    if (awaitsRetransmission) {
      throw new BlockWriter.UnexpectedBlockException(
          "the sender ended without repeating a damaged block");
    } else if (!hasBlockInPart && writer.expectsBlocks()) {
      // The sender missed our answer to the last part's EOT.
      context.send(Bytes.of(ControlBytes.ACK));
      retryOrCancel("a part is ended again and again");
    } else if (check == null && !awaitsSecondEot) {
      // An EOT before any block may be a Ctrl-D in text. The sender of an empty file repeats it.
      awaitsSecondEot = true;
      retryOrCancel("the sender sends Ctrl-D and no blocks");
    } else if (!awaitsSecondEot && !context.isPacketRadio() && !writer.knowsLength()) {
      // On a cable one byte of noise can look like EOT and would cut the file short, so the first
      // EOT gets a NAK.
      awaitsSecondEot = true;
      request();
    } else if (writer.endPart()) {
      // Only a file that is safely stored is acknowledged.
      TransferResult result = commit();
      context.send(Bytes.of(ControlBytes.ACK));
      finish(result);
    } else {
      expectedNumber = 1;
      errors = 0;
      hasBlockInPart = false;
      context.send(Bytes.of(ControlBytes.ACK, ControlBytes.NAK));
      awaitBlock();
    }
  }

  private TransferResult commit() throws IOException {
    return writer.commit(Outcome.VERIFIED, check == BlockCheck.SUM ? "it used 8-bit sums" : "");
  }

  /** Whether our NAK to an EOT is still unanswered. Some senders exit after their first EOT. */
  private boolean eotWasNotRepeated() {
    return state == State.AWAIT_BLOCK && awaitsSecondEot && check != null;
  }

  private void finishUnverified() throws IOException {
    finish(writer.commit(Outcome.UNVERIFIED, "the sender did not confirm that this is all"));
  }

  @Override
  public void acknowledged() {
    timer.acknowledged();
  }

  @Override
  public void timedOut() {
    cancelOnFailure(this::handleTimeout);
  }

  private void handleTimeout() throws IOException, BlockWriter.UnexpectedBlockException {
    if (state == State.IN_BLOCK) {
      blockEnded(check == null ? BlockCheck.SUM : check);
    } else if (state == State.SAW_EOT) {
      endOfPart();
    } else if (state == State.AWAIT_COPIES) {
      acknowledgeBlock();
    } else if (eotWasNotRepeated()) {
      finishUnverified();
    } else if (writer.onlyEmptyPartsRemain()) {
      finish(commit());
    } else if (timer.linkIsStuck()) {
      finish(writer.giveUp(Outcome.BROKEN, "the link has stopped delivering"));
    } else if (state == State.AWAIT_BLOCK && askingForCrc) {
      crcRequests++;
      request();
    } else if (state == State.AWAIT_BLOCK && ++errors < ControlBytes.MAX_TRIES) {
      request();
    } else if (state == State.AWAIT_BLOCK) {
      cancel(check == null ? Outcome.UNANSWERED : Outcome.BROKEN, "the sender does not answer");
    }
    if (state == State.PURGING) {
      retryOrCancel(
          "block " + expectedNumber + " was damaged " + ControlBytes.MAX_TRIES + " times");
    }
  }

  private void retryOrCancel(String detailIfLastTry) {
    if (++errors < ControlBytes.MAX_TRIES) {
      request();
    } else {
      cancel(Outcome.DAMAGED, detailIfLastTry);
    }
  }

  /**
   * A typed line is sent only before MacTerminal's opening, where it may be the command that starts
   * the sender.
   */
  @Override
  public boolean say(Bytes line) {
    boolean maySend = state == State.AWAIT_OPENING;
    if (maySend) {
      context.send(line.concat(Bytes.of('\r')));
    }
    return maySend;
  }

  @Override
  public void cancel() {
    if (state == State.AWAIT_OPENING) {
      context.release(Bytes.EMPTY);
    } else {
      cancel(Outcome.CANCELLED, FailureReasons.STOPPED);
    }
  }

  private void cancel(Outcome outcome, String detail) {
    context.send(ControlBytes.CANCEL);
    finish(writer.giveUp(outcome, detail));
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    if (state == State.AWAIT_OPENING) {
      context.release(Bytes.EMPTY);
      return;
    }
    // Some senders hang up without waiting for the answer to their EOT.
    if (kind == Interruption.CLOSED && state == State.SAW_EOT) {
      cancelOnFailure(this::endOfPart);
    }
    if (kind == Interruption.CLOSED && eotWasNotRepeated()) {
      cancelOnFailure(this::finishUnverified);
    }
    if (state != State.DONE && kind == Interruption.CLOSED && writer.onlyEmptyPartsRemain()) {
      cancelOnFailure(() -> finish(commit()));
    } else if (state != State.DONE) {
      finish(writer.giveUp(Outcome.BROKEN, reason));
    }
  }

  private interface Step {
    void run() throws IOException, BlockWriter.UnexpectedBlockException;
  }

  private void cancelOnFailure(Step step) {
    try {
      step.run();
    } catch (IOException failure) {
      cancel(Outcome.FILE_ERROR, FailureReasons.unwritable(failure));
    } catch (BlockWriter.UnexpectedBlockException unexpected) {
      cancel(Outcome.DAMAGED, String.valueOf(unexpected.getMessage()));
    }
  }

  private void finish(TransferResult result) {
    state = State.DONE;
    context.report(new TransferEvent.Finished(result));
    context.release(Bytes.EMPTY);
  }
}
