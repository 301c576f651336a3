package org.hostbin.protocol.yapp;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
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

/**
 * Sends one file as a YAPP session of its own, which it opens with SI. {@link ControlPacket} and
 * {@link Packet.Kind} explain the abbreviations.
 *
 * <pre>
 * state                 event                             sends   next
 * AWAIT_READY           RR                                HD      OFFERED
 * AWAIT_READY, OFFERED  RF, RT or RE                      DT      SENDING
 *                       NR                                        DONE
 * SENDING               the last block is with the link   EF      SENT
 * SENT                  AF                                ET      CLOSING
 * CLOSING               any packet                                DONE
 * any other             CN                                CA      DONE
 *                       cancel or file error              CN      DONE
 * any                   timeout or link failure                   DONE
 * </pre>
 */
final class YappSender implements Transfer {
  private static final Pattern RESUME = Pattern.compile("(?s)R\\x00 *(\\d{1,18})\\x00(C?).*");

  private static final Duration END_ACK_TIMEOUT = Duration.ofSeconds(45);

  private enum State {
    AWAIT_READY,
    OFFERED,
    SENDING,
    /** EF has been sent. */
    SENT,
    /** The file is done with, and ET has been sent. */
    CLOSING,
    DONE
  }

  private final OutgoingFile file;
  private final TransferContext context;
  private final PacketReader packets = new PacketReader();
  private final AcknowledgedPosition unacknowledged;
  private State state = State.AWAIT_READY;
  private @Nullable SourceHash sourceHash;
  private @Nullable DataPackets blocks;
  private boolean withSums;

  private long offset;
  private long acknowledgedPosition;

  YappSender(OutgoingFile file, TransferContext context) {
    this.file = file;
    this.context = context;
    unacknowledged = new AcknowledgedPosition(context);
  }

  @Override
  public void start() {
    try {
      sourceHash = new SourceHash(file);
    } catch (IOException failure) {
      end(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    context.report(
        new TransferEvent.Notice("Offering " + file.name() + "; waiting for the receiver."));
    context.send(ControlPacket.SEND_INIT.bytes());
    context.setTimer(context.silenceLimit());
  }

  @Override
  public void received(Bytes frame) {
    packets.add(frame);
    while (state != State.DONE) {
      Optional<Packet> packet = packets.next(false);
      if (packet.isEmpty()) {
        return;
      }
      accept(packet.get());
    }
  }

  private void accept(Packet packet) {
    boolean beforeData = state == State.AWAIT_READY || state == State.OFFERED;
    if (packet instanceof Packet.Stray text) {
      context.report(new TransferEvent.Said(text.bytes()));
    } else if (state == State.CLOSING) {
      release();
    } else if (packet instanceof Packet.WithLength withLength) {
      acceptWithLength(withLength, beforeData);
    } else if (packet == ControlPacket.RECEIVER_READY && state == State.AWAIT_READY) {
      state = State.OFFERED;
      context.send(YappHeader.format(file));
      context.setTimer(context.silenceLimit());
    } else if (beforeData
        && (packet == ControlPacket.RECEIVE_FILE || packet == ControlPacket.RECEIVE_WITH_SUMS)) {
      begin(0, packet == ControlPacket.RECEIVE_WITH_SUMS);
    } else if (packet == ControlPacket.ACK_END_OF_FILE && state == State.SENT) {
      succeed();
    }
  }

  private void acceptWithLength(Packet.WithLength packet, boolean beforeData) {
    if (packet.kind() == Packet.Kind.TEXT) {
      context.report(new TransferEvent.Chat(Bytes.ofUtf8(packet.text())));
    } else if (packet.kind() == Packet.Kind.CANCEL) {
      sendBetweenPackets(ControlPacket.ACK_CANCEL.bytes());
      Outcome outcome =
          beforeData
              ? Outcome.REFUSED
              : CancelReason.isRetryable(packet.text()) ? Outcome.BROKEN : Outcome.ABORTED;
      end(outcome, "the receiver cancelled (" + packet.text() + ")");
    } else if (packet.kind() == Packet.Kind.NOT_READY && beforeData) {
      Matcher resume = RESUME.matcher(packet.body().latin1());
      if (resume.matches() && Long.parseLong(resume.group(1)) <= file.size()) {
        begin(Long.parseLong(resume.group(1)), !resume.group(2).isEmpty());
      } else if (packet.body().startsWith(Bytes.of('R', 0))) {
        cancel(Outcome.REFUSED, "the receiver wants to resume at a place that is not in the file");
      } else {
        end(Outcome.REFUSED, "the receiver refused it (" + packet.text() + ")");
      }
    }
  }

  private void sendBetweenPackets(Bytes packet) {
    context.send(blocks == null ? packet : blocks.takeRestOfPacket().concat(packet));
  }

  private void begin(long from, boolean sums) {
    offset = from;
    acknowledgedPosition = from;
    withSums = sums;
    try {
      blocks = new DataPackets(file, requireNonNull(sourceHash), from, sums, context.peerIsBbs());
    } catch (IOException failure) {
      cancel(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
      return;
    }
    state = State.SENDING;
    context.report(new TransferEvent.Started(file.name(), file.size(), from));
    sendWhileRoom();
  }

  private void sendWhileRoom() {
    requireNonNull(blocks);
    context.setTimer(context.silenceLimit());
    try {
      while (!blocks.isAtEnd() && context.hasRoom()) {
        context.send(blocks.next(context.maxFrameBytes()));
        unacknowledged.add(Math.max(offset, blocks.position()));
      }
      // YAPP has no check over the whole file, so only the sender can notice a change.
      if (blocks.isAtEnd() && !requireNonNull(sourceHash).matches()) {
        cancel(Outcome.FILE_ERROR, FailureReasons.FILE_CHANGED);
      } else if (blocks.isAtEnd()) {
        state = State.SENT;
        context.send(ControlPacket.END_OF_FILE.bytes());
      }
    } catch (IOException failure) {
      cancel(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
    }
  }

  @Override
  public void acknowledged() {
    long before = acknowledgedPosition;
    acknowledgedPosition = unacknowledged.takeAcknowledged().orElse(before);
    if (acknowledgedPosition > before) {
      context.report(new TransferEvent.Progress(acknowledgedPosition));
      context.setTimer(context.silenceLimit());
    }
    if (state == State.SENDING) {
      sendWhileRoom();
    }
  }

  private void succeed() {
    unacknowledged.clear();
    acknowledgedPosition = file.size();
    if (offset > 0) {
      reportResult(
          Outcome.UNVERIFIED, "YAPP cannot prove that the receiver's start is from this file");
    } else if (withSums) {
      reportResult(Outcome.VERIFIED, "");
    } else {
      reportResult(Outcome.UNVERIFIED, "the receiver asked for no checksums");
    }
    state = State.CLOSING;
    context.send(ControlPacket.END_OF_TRANSMISSION.bytes());
    context.setTimer(context.withinSilenceLimit(END_ACK_TIMEOUT));
  }

  @Override
  public void timedOut() {
    if (state != State.SENDING
        && state != State.SENT
        && context.acknowledgedBytes() == context.sentBytes()) {
      end(Outcome.UNANSWERED, FailureReasons.unanswered("answer", context));
    } else {
      end(Outcome.BROKEN, FailureReasons.nothingAcknowledged(context));
    }
  }

  /**
   * Never sends a typed line: few programs know the text packet, and bare text would be read as
   * part of a block.
   */
  @Override
  public boolean say(Bytes line) {
    return false;
  }

  @Override
  public void cancel() {
    cancel(Outcome.CANCELLED, FailureReasons.STOPPED);
  }

  private void cancel(Outcome outcome, String detail) {
    if (state != State.CLOSING) {
      sendBetweenPackets(Packet.Kind.CANCEL.withReason(detail));
    }
    end(outcome, detail);
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    end(Outcome.BROKEN, reason);
  }

  /** Once the file has been confirmed, nothing that follows changes its result. */
  private void end(Outcome outcome, String detail) {
    if (state != State.CLOSING) {
      reportResult(outcome, detail);
    }
    release();
  }

  private void reportResult(Outcome outcome, String detail) {
    context.report(
        new TransferEvent.Finished(
            new TransferResult(
                file.name(), file.size(), offset, acknowledgedPosition, outcome, detail)));
  }

  private void release() {
    state = State.DONE;
    context.release(packets.takeRest());
  }
}
