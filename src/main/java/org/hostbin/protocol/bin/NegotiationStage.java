package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.FinishedCopy;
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
  /** The tag also lists the fragment less this many bytes, in case its end was damaged. */
  private static final int FALLBACK_BYTES = 8192;

  private static final int REPLY_NAME_BYTES = 40;

  private final Optional<ExtensionTag> tag;
  private final Optional<FinishedCopy> copy;
  private final long fragmentBytes;
  private Bytes firstBytes = Bytes.EMPTY;
  private boolean timedOutOnce;

  /** {@code offset} is where a foreign sender will begin. */
  private NegotiationStage(
      AcceptedOffer accepted,
      long offset,
      long fragmentBytes,
      Optional<ExtensionTag> tag,
      Optional<FinishedCopy> copy) {
    super(accepted, offset);
    this.fragmentBytes = fragmentBytes;
    this.tag = tag;
    this.copy = copy;
  }

  static void begin(AcceptedOffer accepted, BinProtocol options) throws IOException {
    IncomingFile file = accepted.file();
    // At least one byte is asked for, since a sender may not expect to have nothing to send.
    long fragmentBytes =
        Math.min(TrailingText.trustedSize(file, accepted.context()), accepted.length() - 1);
    long offset = file.mayResume() ? fragmentBytes : 0;
    Optional<FinishedCopy> copy = options.extended() ? file.finishedCopy() : Optional.empty();
    Optional<ExtensionTag> tag =
        options.extended() ? Optional.of(tag(accepted, fragmentBytes, copy)) : Optional.empty();
    String name = offset == 0 ? "" : BinHeader.nameOnAir(file.name(), REPLY_NAME_BYTES);
    String resume = offset == 0 ? "" : "#$" + offset + "#" + Crc16.BIN.of(file, offset);

    TransferContext context = accepted.context();
    accepted.owner().enter(new NegotiationStage(accepted, offset, fragmentBytes, tag, copy));
    context.send(BinSyntax.line("#OK#" + tag.map(ExtensionTag::format).orElse(name) + resume));
    context.report(new TransferEvent.Started(file.name(), accepted.length(), offset));
    context.setTimer(BinSyntax.longPause(context));
  }

  private static ExtensionTag tag(
      AcceptedOffer accepted, long fragmentBytes, Optional<FinishedCopy> copy) throws IOException {
    List<ExtensionTag.Held> prefixes = new ArrayList<>();
    copy.ifPresent(whole -> prefixes.add(ExtensionTag.Held.of(accepted.length(), whole.sha256())));
    for (long length : new long[] {fragmentBytes, fragmentBytes - FALLBACK_BYTES}) {
      if (length > 0) {
        prefixes.add(ExtensionTag.Held.of(accepted.file(), length));
      }
    }
    return ExtensionTag.answering(accepted.header().offer(), prefixes);
  }

  @Override
  public void received(Bytes frame) {
    firstBytes = firstBytes.concat(frame);
    Optional<ExtensionTag> echoed =
        tag.filter(
            ours ->
                OpeningLine.start(ours)
                    .startsWith(firstBytes.take(OpeningLine.start(ours).size())));
    int lineEnd = firstBytes.latin1().indexOf('\r');
    if (echoed.isEmpty()) {
      PlainDataStage.begin(accepted, offset, firstBytes);
    } else if (lineEnd >= 0 || firstBytes.size() > OpeningLine.MAX_BYTES) {
      OpeningLine.parse(firstBytes.take(Math.max(0, lineEnd)), echoed.get())
          .ifPresentOrElse(
              opening ->
                  ExtendedDataStage.begin(accepted, opening, copy, firstBytes.drop(lineEnd + 1)),
              () -> {
                context.send(Verdict.interruption());
                stop(Outcome.BROKEN, "the sender's first line was damaged");
              });
    }
  }

  /**
   * A file may be so short that all of it looks like the start of an HB1 opening line, such as "#".
   */
  private boolean isWholeFile() {
    return offset + firstBytes.size() == accepted.length();
  }

  @Override
  public void timedOut() {
    if (isWholeFile()
        && tag.filter(ours -> !firstBytes.startsWith(OpeningLine.start(ours))).isPresent()) {
      PlainDataStage.begin(accepted, offset, firstBytes);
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
