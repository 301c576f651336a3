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

/** The receiving side; every transition is in this file. */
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
  private final XmodemTimer waits;
  private final ByteArrayOutputStream block = new ByteArrayOutputStream();
  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private BlockWriter collector;
  private State state;

  /** Unknown until the first block, since a sender may have heard either request. */
  private @Nullable BlockCheck check;

  private int blockStart;
  private int crcRequests;
  private int openRequests;
  private boolean doubtedEot;
  private boolean askingForCrc;
  private int expected = 1;
  private boolean hasBlockInPart;

  /** The expected block came damaged and has not come again, so an EOT now would cut the file. */
  private boolean owedBlock;

  private int errors;
  private int purged;
  private int previous = -1;

  XmodemReceiver(Inbox inbox, boolean awaitsOpening, TransferContext context) {
    this.inbox = inbox;
    this.context = context;
    waits = new XmodemTimer(context);
    collector = new BlockWriter(inbox, context, false);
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
    openRequests += check == null ? 1 : 0;
    context.send(Bytes.of(askingForCrc ? ControlBytes.WANT_CRC : ControlBytes.NAK));
    awaitBlock();
  }

  private void awaitBlock() {
    state = State.AWAIT_BLOCK;
    if (collector.onlyEmptyPartsRemain()) {
      waits.start(XmodemTimer.For.OPTIONAL_TURN);
    } else {
      waits.start(askingForCrc ? XmodemTimer.For.CRC_BLOCK : XmodemTimer.For.NEXT_BLOCK);
    }
  }

  @Override
  public void received(Bytes frame) {
    for (int i = 0; i < frame.size() && state != State.DONE; i++) {
      int b = frame.at(i);
      // Inside a block CAN is data.
      int before = state == State.IN_BLOCK ? -1 : previous;
      previous = state == State.IN_BLOCK ? -1 : b;
      guarded(() -> accept(b, before));
    }
    if (state == State.IN_BLOCK) {
      // The first block may be complete already, if it has a sum where a CRC was expected.
      boolean mayBeWhole = check == null && BlockCheck.SUM.decode(blockSoFar()).isPresent();
      waits.start(mayBeWhole ? XmodemTimer.For.QUIET : XmodemTimer.For.NEXT_BYTE);
    } else if (state == State.PURGING) {
      waits.start(XmodemTimer.For.QUIET);
    }
    if (state != State.DONE && text.size() > 0) {
      context.report(new TransferEvent.Said(Bytes.copyOf(text.toByteArray())));
      text.reset();
    }
  }

  private void accept(int b, int before) throws IOException, BlockWriter.MisfitException {
    switch (state) {
      case AWAIT_OPENING -> opening(b, before);
      case AWAIT_BLOCK, AWAIT_COPIES -> between(b, before);
      case IN_BLOCK -> {
        block.write(b);
        if (block.size() == (check == null ? BlockCheck.CRC : check).blockBytes(blockStart)) {
          blockEnded(check == null ? BlockCheck.CRC : check);
        }
      }
      case SAW_EOT -> purge(0);
      case PURGING -> {
        owedBlock |= ++purged >= BLOCK_LIKE_BYTES;
        if (purged >= MAX_PURGED_BYTES) {
          error("the line is nothing but noise");
        }
      }
      case DONE -> {}
    }
  }

  private void opening(int b, int before) {
    if (before == ControlBytes.ESC && b == 'a') {
      // No NAK follows: a real sender would answer that with the header a second time.
      collector = new BlockWriter(inbox, context, true);
      context.send(Bytes.of(ControlBytes.ACK));
      state = State.AWAIT_BLOCK;
      waits.start(XmodemTimer.For.OPTIONAL_TURN);
    } else if (before == ControlBytes.ESC && b == 'b') {
      askingForCrc = true;
      request();
    } else if (b != ControlBytes.ESC) {
      text.write(b);
    }
  }

  private void between(int b, int before) {
    if (b == ControlBytes.SOH || b == ControlBytes.STX) {
      state = State.IN_BLOCK;
      blockStart = b;
      block.reset();
      block.write(b);
    } else if (b == ControlBytes.CAN) {
      if (before == ControlBytes.CAN) {
        finish(collector.giveUp(Outcome.ABORTED, "the sender cancelled"));
      }
    } else if (b == ControlBytes.EOT) {
      state = State.SAW_EOT;
      waits.start(XmodemTimer.For.COMPANY);
    } else if (check == null && before == ControlBytes.ESC && b == 'a') {
      context.report(new TransferEvent.Notice("The sender wants --protocol macterminal."));
    } else if ((check == null || doubtedEot) && ControlBytes.isText(b)) {
      doubtedEot &= check != null;
      text.write(b);
    } else {
      purge(0);
    }
  }

  private void purge(int bytesSoFar) {
    state = State.PURGING;
    doubtedEot &= check == null;
    purged = bytesSoFar;
    owedBlock |= purged >= BLOCK_LIKE_BYTES;
  }

  private Bytes blockSoFar() {
    return Bytes.copyOf(block.toByteArray());
  }

  private void blockEnded(BlockCheck kind) throws IOException, BlockWriter.MisfitException {
    Bytes bytes = blockSoFar();
    Optional<Bytes> data = kind.decode(bytes);
    int number = bytes.size() > 1 ? bytes.at(1) : -1;
    if (data.isEmpty()) {
      owedBlock |= number == expected % 256 && bytes.size() > BlockCheck.HEADER_BYTES;
      purge(bytes.size());
      return;
    }
    check = kind;
    owedBlock = false;
    doubtedEot = false;
    askingForCrc = false;
    if (number == expected % 256) {
      collector.add(data.get());
      expected++;
      errors = 0;
      hasBlockInPart = true;
    } else if (number != (expected - 1) % 256) {
      throw new BlockWriter.MisfitException(
          "block " + number + " came in place of " + expected % 256);
    } else if (openRequests == 0 && ++errors >= ControlBytes.MAX_TRIES) {
      throw new BlockWriter.MisfitException("block " + number + " is repeated without end");
    }
    if (number == 1 && --openRequests > 0) {
      // An ACK for each copy would leave a late sender ahead of our answers for good.
      state = State.AWAIT_COPIES;
      waits.start(XmodemTimer.For.QUIET);
    } else {
      acknowledgeBlock();
    }
  }

  private void acknowledgeBlock() {
    openRequests = 0;
    context.send(Bytes.of(ControlBytes.ACK));
    awaitBlock();
  }

  private void endOfPart() throws IOException, BlockWriter.MisfitException {
    if (owedBlock) {
      throw new BlockWriter.MisfitException("the sender ended without repeating a damaged block");
    } else if (!hasBlockInPart && collector.expectsBlocks()) {
      // The sender missed our answer to the last part's EOT.
      context.send(Bytes.of(ControlBytes.ACK));
      error("a part is ended again and again");
    } else if (check == null && !doubtedEot) {
      // It may be a Ctrl-D in text. The sender of an empty file says it again.
      doubtedEot = true;
      error("the sender sends Ctrl-D and no blocks");
    } else if (!doubtedEot && !context.isPacketRadio() && !collector.knowsLength()) {
      // On a cable one byte of noise looks the same, and would cut the file short.
      doubtedEot = true;
      request();
    } else if (collector.endPart()) {
      // Only a file that is safely stored is acknowledged.
      TransferResult result = commit();
      context.send(Bytes.of(ControlBytes.ACK));
      finish(result);
    } else {
      expected = 1;
      errors = 0;
      hasBlockInPart = false;
      context.send(Bytes.of(ControlBytes.ACK, ControlBytes.NAK));
      awaitBlock();
    }
  }

  private TransferResult commit() throws IOException {
    return collector.commit(Outcome.VERIFIED, check == BlockCheck.SUM ? "it used 8-bit sums" : "");
  }

  /** Some senders leave after their first EOT, whatever the answer. */
  private boolean leftAfterEot() {
    return state == State.AWAIT_BLOCK && doubtedEot && check != null;
  }

  private void takeUnconfirmedEnd() throws IOException {
    finish(collector.commit(Outcome.UNVERIFIED, "the sender did not confirm that this is all"));
  }

  @Override
  public void acknowledged() {
    waits.acknowledged();
  }

  @Override
  public void timedOut() {
    guarded(this::silence);
  }

  private void silence() throws IOException, BlockWriter.MisfitException {
    if (state == State.IN_BLOCK) {
      blockEnded(check == null ? BlockCheck.SUM : check);
    } else if (state == State.SAW_EOT) {
      endOfPart();
    } else if (state == State.AWAIT_COPIES) {
      acknowledgeBlock();
    } else if (leftAfterEot()) {
      takeUnconfirmedEnd();
    } else if (collector.onlyEmptyPartsRemain()) {
      finish(commit());
    } else if (waits.linkIsStuck()) {
      finish(collector.giveUp(Outcome.BROKEN, "the link has stopped delivering"));
    } else if (state == State.AWAIT_BLOCK && askingForCrc) {
      crcRequests++;
      request();
    } else if (state == State.AWAIT_BLOCK && ++errors < ControlBytes.MAX_TRIES) {
      request();
    } else if (state == State.AWAIT_BLOCK) {
      cancel(check == null ? Outcome.UNANSWERED : Outcome.BROKEN, "the sender does not answer");
    }
    if (state == State.PURGING) {
      error("block " + expected + " was damaged " + ControlBytes.MAX_TRIES + " times");
    }
  }

  private void error(String ifLast) {
    if (++errors < ControlBytes.MAX_TRIES) {
      request();
    } else {
      cancel(Outcome.DAMAGED, ifLast);
    }
  }

  /** Before the first block a line may be what tells the sender to begin. */
  @Override
  public boolean say(Bytes line) {
    boolean harmless = state == State.AWAIT_OPENING;
    if (harmless) {
      context.send(line.concat(Bytes.of('\r')));
    }
    return harmless;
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
    finish(collector.giveUp(outcome, detail));
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    if (state == State.AWAIT_OPENING) {
      context.release(Bytes.EMPTY);
      return;
    }
    // Some senders hang up without waiting for the answer to their EOT.
    if (kind == Interruption.CLOSED && state == State.SAW_EOT) {
      guarded(this::endOfPart);
    }
    if (kind == Interruption.CLOSED && leftAfterEot()) {
      guarded(this::takeUnconfirmedEnd);
    }
    if (state != State.DONE && kind == Interruption.CLOSED && collector.onlyEmptyPartsRemain()) {
      guarded(() -> finish(commit()));
    } else if (state != State.DONE) {
      finish(collector.giveUp(Outcome.BROKEN, reason));
    }
  }

  private interface Step {
    void run() throws IOException, BlockWriter.MisfitException;
  }

  private void guarded(Step step) {
    try {
      step.run();
    } catch (IOException failure) {
      cancel(Outcome.FILE_ERROR, FailureReasons.unwritable(failure));
    } catch (BlockWriter.MisfitException misfit) {
      cancel(Outcome.DAMAGED, String.valueOf(misfit.getMessage()));
    }
  }

  private void finish(TransferResult result) {
    state = State.DONE;
    context.report(new TransferEvent.Finished(result));
    context.release(Bytes.EMPTY);
  }
}
