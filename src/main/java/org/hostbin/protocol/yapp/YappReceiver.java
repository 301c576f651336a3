package org.hostbin.protocol.yapp;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Receives the files of one YAPP session. {@link ControlPacket} and {@link Packet.Kind} explain the
 * abbreviations.
 *
 * <pre>
 * state            event                                      answer        next
 * AWAIT_SEND_INIT  SI                                         RR            AWAIT_HEADER
 * AWAIT_HEADER     a header                                                 AWAIT_DECISION
 *                  ET                                         AT            DONE
 *                  bytes that start no packet                               DONE
 * AWAIT_DECISION   the file is accepted                       RF, RT or RE  RECEIVING
 *                  the file is refused                        NR            DONE
 * RECEIVING        a data block                                             RECEIVING
 *                  EF, with the file complete                 AF            AWAIT_HEADER
 * any after SI     CN                                         CA            DONE
 *                  damage, timeout, cancel or file error      CN            DONE
 * </pre>
 */
final class YappReceiver implements Transfer {
  /**
   * A resume starts this far before the fragment's end, since a node's message or host-mode filler
   * may have completed the last block.
   */
  private static final int UNTRUSTED_TAIL_BYTES = 256;

  /**
   * A resume starts earlier by this many more bytes, which must match the fragment. That shows that
   * the sender is at the same place in the same file.
   */
  private static final int COMPARED_BYTES = 64;

  private enum State {
    /** No session has begun, so what arrives is text. */
    AWAIT_SEND_INIT,
    AWAIT_HEADER,
    /** The inbox has yet to accept or refuse the file; no packets are read meanwhile. */
    AWAIT_DECISION,
    RECEIVING,
    DONE
  }

  private final Inbox inbox;
  private final TransferContext context;
  private final PacketReader packets = new PacketReader();
  private Bytes heldBack = Bytes.EMPTY;
  private Bytes expectedOverlap = Bytes.EMPTY;
  private State state = State.AWAIT_SEND_INIT;

  /** The file of the state RECEIVING. */
  private @Nullable OpenFile openFile;

  private record OpenFile(IncomingFile file, long length, long offset, boolean hasSums) {
    TransferResult result(String name, Outcome outcome, String detail) {
      return new TransferResult(name, length, offset, file.size(), outcome, detail);
    }
  }

  YappReceiver(Inbox inbox, TransferContext context) {
    this.inbox = inbox;
    this.context = context;
  }

  @Override
  public void start() {}

  @Override
  public void received(Bytes frame) {
    packets.add(state == State.AWAIT_SEND_INIT ? scanForSendInit(frame) : frame);
    try {
      while (state == State.AWAIT_HEADER || state == State.RECEIVING) {
        Optional<Packet> packet = packets.next(openFile != null && openFile.hasSums());
        if (packet.isEmpty()) {
          return;
        }
        accept(packet.get());
      }
    } catch (IOException failure) {
      cancel(Outcome.FILE_ERROR, FailureReasons.unwritable(failure));
    }
  }

  /** Until SI everything is text, whatever control characters it has. */
  private Bytes scanForSendInit(Bytes frame) {
    Bytes bytes = heldBack.concat(frame);
    int start = bytes.latin1().indexOf(ControlPacket.SEND_INIT.bytes().latin1());
    heldBack = ControlPacket.SEND_INIT.bytes().take(1);
    heldBack = start < 0 && bytes.endsWith(heldBack) ? heldBack : Bytes.EMPTY;
    context.report(
        new TransferEvent.Said(bytes.take(start < 0 ? bytes.size() - heldBack.size() : start)));
    if (start < 0) {
      return Bytes.EMPTY;
    }
    state = State.AWAIT_HEADER;
    context.setTimer(context.silenceLimit());
    context.report(new TransferEvent.Approaching());
    context.send(ControlPacket.RECEIVER_READY.bytes());
    return bytes.drop(start + 2);
  }

  private void accept(Packet packet) throws IOException {
    if (packet instanceof Packet.WithLength cancel && cancel.kind() == Packet.Kind.CANCEL) {
      context.send(ControlPacket.ACK_CANCEL.bytes());
      stop(Outcome.ABORTED, "the sender cancelled (" + cancel.text() + ")");
    } else if (packet instanceof Packet.WithLength message && message.kind() == Packet.Kind.TEXT) {
      context.report(new TransferEvent.Chat(Bytes.ofUtf8(message.text())));
    } else if (state == State.RECEIVING) {
      acceptInFile(requireNonNull(openFile), packet);
    } else if (packet instanceof Packet.WithLength header && header.kind() == Packet.Kind.HEADER) {
      YappHeader.parse(header.body())
          .ifPresentOrElse(this::consider, () -> refuse("", 0, "its header has no size"));
    } else if (packet instanceof Packet.WithLength block && block.kind() == Packet.Kind.DATA) {
      // After a link reset, the sender may have taken our answer to an earlier header as the answer
      // to its present one.
      context.report(new TransferEvent.Unsettled());
      cancel(CancelReason.NO_HEADER);
    } else if (packet == ControlPacket.END_OF_TRANSMISSION) {
      context.send(ControlPacket.ACK_END_OF_TRANSMISSION.bytes());
      release(packets.takeRest());
    } else if (packet instanceof Packet.Stray text) {
      // The sender has given up, or the two bytes were never meant as SI.
      release(text.bytes().concat(packets.takeRest()));
    }
  }

  private void consider(YappHeader header) {
    state = State.AWAIT_DECISION;
    context.setTimer(context.silenceLimit());
    inbox.consider(header.offer(), true, () -> openAndAnswer(header));
  }

  private void openAndAnswer(YappHeader header) {
    Offer offer = header.offer();
    try {
      IncomingFile file = inbox.open(offer);
      // Name, size and date are all that tie a fragment to the file.
      long held = offer.modified().isPresent() ? Math.min(file.size(), offer.length()) : 0;
      long offset = Math.max(0, held - UNTRUSTED_TAIL_BYTES - COMPARED_BYTES);
      try {
        expectedOverlap = file.read(offset, offset > 0 ? COMPARED_BYTES : 0);
        file.truncate(offset);
      } catch (IOException failure) {
        file.keep();
        throw failure;
      }
      openFile = new OpenFile(file, offer.length(), offset, header.offersSums());
      state = State.RECEIVING;
      context.send(
          offset > 0
              ? Packet.Kind.NOT_READY.encode(Bytes.ofLatin1("R\0" + offset + "\0C\0"))
              : (header.offersSums() ? ControlPacket.RECEIVE_WITH_SUMS : ControlPacket.RECEIVE_FILE)
                  .bytes());
      context.setTimer(context.silenceLimit());
      context.report(new TransferEvent.Started(file.name(), offer.length(), offset));
    } catch (IOException failure) {
      refuse(offer.name(), offer.length(), IoErrors.reason(failure));
    }
  }

  private void refuse(String name, long length, String reason) {
    context.send(Packet.Kind.NOT_READY.withReason(reason));
    context.report(
        new TransferEvent.Finished(
            new TransferResult(name, length, 0, 0, Outcome.REFUSED, reason)));
    if (!packets.takeRest().isEmpty()) {
      context.report(new TransferEvent.Unsettled());
    }
    release(Bytes.EMPTY);
  }

  private void acceptInFile(OpenFile current, Packet packet) throws IOException {
    IncomingFile file = current.file();
    if (packet instanceof Packet.WithLength block && block.kind() == Packet.Kind.DATA) {
      if (!block.checksumOk()) {
        cancel(CancelReason.WRONG_SUM);
      } else if (file.size() + block.body().size() > current.length()) {
        file.truncate(0);
        cancel(CancelReason.TOO_LONG);
      } else if (!expectedOverlap.startsWith(block.body().take(expectedOverlap.size()))) {
        file.truncate(0);
        cancel(CancelReason.OTHER_FILE);
      } else {
        expectedOverlap = expectedOverlap.drop(block.body().size());
        file.write(file.size(), block.body());
        context.setTimer(context.silenceLimit());
        context.report(new TransferEvent.Progress(file.size()));
      }
    } else if (packet != ControlPacket.END_OF_FILE) {
      cancel(CancelReason.NO_BLOCK);
    } else if (file.size() < current.length()) {
      // The missing bytes could be anywhere, so all data of this attempt is dropped.
      file.truncate(current.offset());
      cancel(CancelReason.TOO_SHORT);
    } else {
      // Only a file that is safely stored is acknowledged.
      String whyUnverified =
          current.offset() > 0
              ? "YAPP cannot prove that the fragment was from this file"
              : current.hasSums() ? "" : "the sender gave no checksums";
      Outcome outcome = whyUnverified.isEmpty() ? Outcome.VERIFIED : Outcome.UNVERIFIED;
      TransferResult result = current.result(file.commit(), outcome, whyUnverified);
      openFile = null;
      state = State.AWAIT_HEADER;
      context.send(ControlPacket.ACK_END_OF_FILE.bytes());
      context.report(new TransferEvent.Finished(result));
    }
  }

  @Override
  public void timedOut() {
    cancel(Outcome.BROKEN, FailureReasons.nothingCame(context));
  }

  @Override
  public boolean say(Bytes line) {
    boolean maySend = state == State.AWAIT_SEND_INIT;
    if (maySend) {
      context.send(line.concat(Bytes.of('\r')));
    }
    return maySend;
  }

  @Override
  public void cancel() {
    cancel(Outcome.CANCELLED, FailureReasons.STOPPED);
  }

  private void cancel(CancelReason cause) {
    cancel(Outcome.BROKEN, cause.text);
  }

  private void cancel(Outcome outcome, String detail) {
    if (state != State.AWAIT_SEND_INIT) {
      context.send(Packet.Kind.CANCEL.withReason(detail));
    }
    stop(outcome, detail);
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    stop(Outcome.BROKEN, reason);
  }

  private void stop(Outcome outcome, String detail) {
    if (openFile != null) {
      TransferResult result = openFile.result(openFile.file().name(), outcome, detail);
      openFile.file().keep();
      context.report(new TransferEvent.Finished(result));
    }
    release(outcome == Outcome.ABORTED ? packets.takeRest() : Bytes.EMPTY);
  }

  private void release(Bytes unread) {
    state = State.DONE;
    context.release(unread);
  }
}
