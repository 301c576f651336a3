package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Answers a sender that can resume, and finds out from its first bytes whether it is a hostbin.
 * Until then the fragment is not touched.
 */
final class NegotiationStage extends FileStage {
  static final String DAMAGED_OPENING = "the sender's first line was damaged";

  private static final int REPLY_NAME_BYTES = 40;

  private final Optional<ExtendedTransfer> extended;
  private final Optional<ExtensionTag> tag;
  private final long fragmentBytes;
  private Bytes firstBytes = Bytes.EMPTY;
  private boolean timedOutOnce;
  private boolean hasHeldText;

  /** {@code offset} is where a foreign sender will begin. */
  private NegotiationStage(
      AcceptedOffer accepted,
      long offset,
      long fragmentBytes,
      Optional<ExtendedTransfer> extended) {
    super(accepted, offset);
    this.fragmentBytes = fragmentBytes;
    this.extended = extended;
    tag = extended.map(transfer -> transfer.tag);
  }

  /** {@code earlyData} came with the header. A sender that does not wait is not asked to resume. */
  static void begin(AcceptedOffer accepted, BinProtocol options, Bytes earlyData)
      throws IOException {
    IncomingFile file = accepted.file();
    // At least one byte is asked for, since a sender may not expect to have nothing to send.
    long fragmentBytes =
        Math.min(
            TrailingText.trustedSize(file, accepted.context()), Math.max(0, accepted.length() - 1));
    long offset = file.mayResume() && earlyData.isEmpty() ? fragmentBytes : 0;
    Optional<ExtendedTransfer> extended =
        options.extended()
            ? Optional.of(new ExtendedTransfer(accepted, HeldBytes.of(accepted, fragmentBytes)))
            : Optional.empty();
    String name = offset == 0 ? "" : BinHeader.nameOnAir(file.name(), REPLY_NAME_BYTES);
    String resume = offset == 0 ? "" : "#$" + offset + "#" + Crc16.BIN.of(file, offset);

    TransferContext context = accepted.context();
    NegotiationStage stage = new NegotiationStage(accepted, offset, fragmentBytes, extended);
    accepted.owner().enter(stage);
    context.send(
        BinSyntax.line("#OK#" + extended.map(one -> one.tag.format()).orElse(name) + resume));
    context.report(new TransferEvent.Started(file.name(), accepted.length(), offset));
    context.setTimer(BinSyntax.longPause(context));
    if (!earlyData.isEmpty()) {
      stage.received(earlyData);
    }
  }

  @Override
  public void received(Bytes frame) {
    firstBytes = firstBytes.concat(frame);
    Bytes start = tag.map(OpeningLine::start).orElse(Bytes.EMPTY);
    boolean isEchoed = tag.isPresent() && start.startsWith(firstBytes.take(start.size()));
    int lineEnd = firstBytes.latin1().indexOf('\r');
    if (!isEchoed && isDamagedCheckedStream()) {
      repair();
    } else if (!isEchoed && isAbortThatSparesFragment(frame)) {
      stop(Outcome.ABORTED, SENDER_ABORTED);
    } else if (!isEchoed && mayBeNodeText(frame)) {
      hasHeldText = true;
    } else if (hasHeldText) {
      // Frame by frame, since chat and an abort are known by where a frame begins.
      PlainDataStage.begin(
              accepted, offset, firstBytes.take(firstBytes.size() - frame.size()), extended)
          .ifPresent(stage -> stage.received(frame));
    } else if (!isEchoed) {
      PlainDataStage.begin(accepted, offset, firstBytes, extended);
    } else if (lineEnd >= 0 || firstBytes.size() > OpeningLine.MAX_BYTES) {
      open(extended.orElseThrow(), lineEnd);
    }
  }

  /**
   * A sender that has given up waiting for our reply aborts. If it was not asked to resume, taking
   * that for the start of its data would cost the fragment. A node may have joined the two aborts.
   */
  private boolean isAbortThatSparesFragment(Bytes frame) {
    return offset == 0
        && fragmentBytes > 0
        && context.isPacketRadio()
        && !isWholeFile()
        && frame.latin1().matches("\\r?(#ABORT#\\r)+");
  }

  /**
   * Taking a node's line for a foreign sender's data would cost the fragment, if that sender starts
   * at byte 0 or the line fills the file. So the frame after it is awaited first.
   */
  private boolean mayBeNodeText(Bytes frame) {
    return tag.isPresent()
        && fragmentBytes > 0
        && (offset == 0 || offset + firstBytes.size() > accepted.length())
        && !isWholeFile()
        && frame.equals(firstBytes)
        && frame.latin1().matches("\\r?\\p{Print}{1,200}\\r")
        && !BinSyntax.ABORTS.contains(frame)
        && !frame.startsWith(BinSyntax.CHAT_PREFIX);
  }

  private void open(ExtendedTransfer transfer, int lineEnd) {
    if (transfer.open(firstBytes.take(Math.max(0, lineEnd)), firstBytes.drop(lineEnd + 1))) {
      return;
    } else if (isDamagedCheckedStream()) {
      repair();
    } else {
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, DAMAGED_OPENING);
    }
  }

  private boolean isDamagedCheckedStream() {
    return extended.filter(transfer -> transfer.isDamagedOpening(firstBytes)).isPresent();
  }

  private void repair() {
    abortOnFileError(
        () -> {
          truncateToTrusted();
          RepairStage.begin(extended.orElseThrow(), new ChatEscapes(), DAMAGED_OPENING);
        });
  }

  /**
   * A file may be so short that all of it looks like the start of an HB1 opening line, such as "#".
   */
  private boolean isWholeFile() {
    return offset + firstBytes.size() == accepted.length();
  }

  @Override
  public void timedOut() {
    if (hasHeldText
        || (isWholeFile()
            && tag.filter(ours -> !firstBytes.startsWith(OpeningLine.start(ours))).isPresent())) {
      PlainDataStage.begin(accepted, offset, firstBytes, extended);
    } else if (!timedOutOnce) {
      timedOutOnce = true;
      if (tag.isPresent() && offset == 0 && firstBytes.isEmpty()) {
        // Some senders offer resume yet understand only a bare #OK#. The others take this second
        // one for a receipt.
        context.send(BinSyntax.line("#OK#"));
      }
      context.setTimer(context.silenceLimit().minus(BinSyntax.longPause(context)));
    } else if (offset > 0
        && firstBytes.isEmpty()
        && context.acknowledgedBytes() == context.sentBytes()) {
      abortOnFileError(
          () -> {
            file.noteResumeIgnored();
            stop(Outcome.BROKEN, "the sender ignored the request to resume");
          });
    } else {
      stopOnTimeout();
    }
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    stop(Outcome.BROKEN, reason);
  }

  @Override
  void truncateToTrusted() throws IOException {
    file.truncate(fragmentBytes);
  }
}
