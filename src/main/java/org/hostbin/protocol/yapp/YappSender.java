package org.hostbin.protocol.yapp;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.AcknowledgedPosition;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.NameRemark;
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
 *                       RI, or a pause                    SI      AWAIT_READY
 * AWAIT_READY, OFFERED  RF, RT or RE                      DT      SENDING
 *                       NR or CA                                  DONE
 * SENDING               the last block is with the link   EF      SENT
 * SENT                  AF                                ET      CLOSING
 * CLOSING               any packet                                DONE
 * CANCELLED             a line of text, or a pause                DONE
 * any other             CN                                CA      DONE; CANCELLED if it has no text
 *                       CA                                        DONE
 *                       cancel or file error              CN      DONE
 * any                   timeout or link failure                   DONE
 * </pre>
 */
final class YappSender implements Transfer {
  private static final Pattern RESUME = Pattern.compile("(?s)R\\x00 *(\\d{1,18})\\x00(C?).*");

  private static final Duration END_ACK_TIMEOUT = Duration.ofSeconds(45);

  /** The receiver may not have been started yet, so SI is repeated this often. */
  private static final Duration CABLE_INIT_INTERVAL = Duration.ofSeconds(5);

  private static final Duration RADIO_INIT_INTERVAL = Duration.ofSeconds(30);

  /** A receiver that answers each SI with RI is never going to take a file. */
  private static final int MAX_RECEIVE_INITS = 5;

  private static final Duration CABLE_REASON_WAIT = Duration.ofSeconds(1);
  private static final Duration RADIO_REASON_WAIT = Duration.ofSeconds(3);

  private enum State {
    AWAIT_READY,
    OFFERED,
    SENDING,
    /** EF has been sent. */
    SENT,
    /** The file is done with, and ET has been sent. */
    CLOSING,
    /** The receiver has cancelled without a reason. LinBPQ gives it in the line that follows. */
    CANCELLED,
    DONE
  }

  private final OutgoingFile file;
  private final TransferContext context;
  private final PacketReader packets = new PacketReader();
  private final AcknowledgedPosition unacknowledged;
  private State state = State.AWAIT_READY;
  private @Nullable SourceHash sourceHash;
  private @Nullable DataPackets blocks;
  private final LineBuffer lines = new LineBuffer();
  private Duration waitedForReady = Duration.ZERO;
  private String name;
  private boolean offeredAgain;
  private int receiveInits;
  private boolean withSums;

  private long offset;
  private long acknowledgedPosition;

  YappSender(OutgoingFile file, TransferContext context) {
    this.file = file;
    this.context = context;
    name = YappHeader.nameOnAir(file.name());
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
    offer();
  }

  private void offer() {
    state = State.AWAIT_READY;
    context.report(
        new TransferEvent.Notice(
            "Offering "
                + file.name()
                + (name.equals(file.name()) ? "" : " as " + name)
                + "; waiting for the receiver."));
    context.send(ControlPacket.SEND_INIT.bytes());
    context.setTimer(initInterval());
  }

  private Duration initInterval() {
    return context.withinSilenceLimit(
        context.isPacketRadio() ? RADIO_INIT_INTERVAL : CABLE_INIT_INTERVAL);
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
      acceptText(text.bytes());
    } else if (state == State.CANCELLED) {
      return;
    } else if (state == State.CLOSING) {
      release();
    } else if (packet instanceof Packet.WithLength withLength) {
      acceptWithLength(withLength, beforeData);
    } else if (packet == ControlPacket.RECEIVER_READY && state == State.AWAIT_READY) {
      state = State.OFFERED;
      context.send(YappHeader.format(name, file));
      context.setTimer(context.silenceLimit());
    } else if (beforeData
        && (packet == ControlPacket.RECEIVE_FILE || packet == ControlPacket.RECEIVE_WITH_SUMS)) {
      begin(0, packet == ControlPacket.RECEIVE_WITH_SUMS);
    } else if (packet == ControlPacket.ACK_END_OF_FILE && state == State.SENT) {
      succeed();
    } else if (packet == ControlPacket.RECEIVE_INIT && state == State.AWAIT_READY) {
      answerReceiveInit();
    } else if (packet == ControlPacket.ACK_CANCEL) {
      acceptUnaskedCancelAck();
    }
  }

  /** PoPT refuses and cancels that way. It refuses every name that is not ASCII. */
  private void acceptUnaskedCancelAck() {
    if (state == State.OFFERED && !name.equals(YappHeader.inAscii(name))) {
      name = YappHeader.inAscii(name);
      offeredAgain = true;
      offer();
    } else {
      endCancelled("");
    }
  }

  private void acceptText(Bytes text) {
    context.report(new TransferEvent.Said(text));
    if (state == State.CANCELLED) {
      lines.add(text).stream()
          .map(line -> Text.decode(line).strip())
          .filter(line -> !line.isEmpty())
          .findFirst()
          .ifPresent(this::endCancelled);
    }
  }

  private void answerReceiveInit() {
    if (++receiveInits > MAX_RECEIVE_INITS) {
      end(Outcome.REFUSED, "the receiver keeps asking for a file by itself, and takes no offer");
    } else {
      context.send(ControlPacket.SEND_INIT.bytes());
    }
  }

  private void endCancelled(String reason) {
    Outcome outcome =
        blocks == null
            ? Outcome.REFUSED
            : CancelReason.isRetryable(reason) ? Outcome.BROKEN : Outcome.ABORTED;
    end(outcome, "the receiver cancelled" + (reason.isEmpty() ? "" : " (" + reason + ")"));
  }

  private void acceptWithLength(Packet.WithLength packet, boolean beforeData) {
    if (packet.kind() == Packet.Kind.TEXT) {
      context.report(new TransferEvent.Chat(Bytes.ofUtf8(packet.text())));
    } else if (packet.kind() == Packet.Kind.CANCEL) {
      sendBetweenPackets(ControlPacket.ACK_CANCEL.bytes());
      if (packet.text().isEmpty()) {
        state = State.CANCELLED;
        context.setTimer(
            context.withinSilenceLimit(
                context.isPacketRadio() ? RADIO_REASON_WAIT : CABLE_REASON_WAIT));
      } else {
        endCancelled(packet.text());
      }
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
    context.report(new TransferEvent.Started(file.path(), file.size(), from));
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
    if (acknowledgedPosition > before && state != State.CANCELLED) {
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
    waitedForReady = waitedForReady.plus(initInterval());
    if (state == State.CANCELLED) {
      endCancelledWithUnfinishedLine();
    } else if (state == State.AWAIT_READY && offeredAgain) {
      end(Outcome.REFUSED, "the receiver refused it, perhaps because its name is not ASCII");
    } else if (state == State.AWAIT_READY && waitedForReady.compareTo(context.silenceLimit()) < 0) {
      if (context.acknowledgedBytes() == context.sentBytes()) {
        context.send(ControlPacket.SEND_INIT.bytes());
      }
      context.setTimer(initInterval());
    } else if (state != State.SENDING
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
    if (state == State.CANCELLED) {
      endCancelledWithUnfinishedLine();
    } else {
      end(Outcome.BROKEN, reason);
    }
  }

  private void endCancelledWithUnfinishedLine() {
    endCancelled(Text.decode(lines.takeUnfinished()).strip());
  }

  /** Once the file has been confirmed, nothing that follows changes its result. */
  private void end(Outcome outcome, String detail) {
    if (state != State.CLOSING) {
      reportResult(outcome, detail);
    }
    release();
  }

  private void reportResult(Outcome outcome, String reason) {
    String detail = outcome.isComplete() ? NameRemark.add(reason, file, name) : reason;
    context.report(
        new TransferEvent.Finished(
            new TransferResult(
                file.path(), file.size(), offset, acknowledgedPosition, outcome, detail)));
  }

  private void release() {
    state = State.DONE;
    context.release(packets.takeRest());
  }
}
