package org.hostbin.station;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Optional;
import org.hostbin.base.Scheduler;
import org.hostbin.base.TextFiles;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.settings.StationSettings;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The tests by which a {@link LinkSession} tells an offer from text, and both from the rest of a
 * file that has stopped. Up to two windows of such a file can still be on their way, and its bytes
 * may look like anything, a header included.
 */
final class FrameClassifier {
  /** Long enough for a few retries of a lost frame. */
  private static final Duration QUIET = Duration.ofSeconds(45);

  /**
   * So many bytes of compressed data hold about nine that are not text; two count as a sign of it.
   */
  private static final int RECENT_TEXT_BYTES = 128;

  private final StationSettings settings;
  private final Scheduler scheduler;
  private String recentText = "";
  private Duration lastLeftover = Duration.ZERO;
  private boolean answerExpected;

  /** A file can have long stretches of text, so binary data is remembered until we next speak. */
  private boolean sawFileData;

  /** The protocol of the last offer, if that had a checksum and its file is not complete. */
  private String failedProtocol = "";

  /** What that was before the last offer, which changes nothing if it is refused. */
  private String failedBeforeOffer = "";

  FrameClassifier(StationSettings settings, Scheduler scheduler) {
    this.settings = settings;
    this.scheduler = scheduler;
  }

  TransferProtocol primaryProtocol() {
    return settings.protocols().get(0);
  }

  /** {@code send} ignores headers in the text, because it would have to transmit a refusal. */
  boolean isAlwaysText() {
    return settings.downloads().isEmpty() && settings.has(StationSettings.Option.UNATTENDED);
  }

  /** The protocol in which this frame is, by itself, the start of a file. */
  Optional<TransferProtocol> offerIn(Bytes frame) {
    return settings.protocols().stream().filter(protocol -> protocol.isOffer(frame)).findFirst();
  }

  /** Whether a frame is what a station says first on a new link: an offer or a remote command. */
  boolean isFreshStart(Bytes frame) {
    return offerIn(frame).isPresent() || frame.latin1().matches("//\\p{Print}{1,100}\\r");
  }

  /** A transfer has ended, or the link has begun. */
  void restart() {
    recentText = "";
    sawFileData = false;
    lastLeftover = scheduler.now();
    answerExpected = false;
  }

  void noteText(Bytes text) {
    recentText += text.latin1();
    sawFileData |= TextFiles.BINARY.countIn(recentText) >= 2;
    recentText = recentText.substring(Math.max(0, recentText.length() - RECENT_TEXT_BYTES));
  }

  boolean textMayBeFileData() {
    return sawFileData;
  }

  /** A YAPP sender waits after its first two bytes, so only the end of the text can be those. */
  boolean textEndsInYappOpening() {
    return recentText.endsWith(YappProtocol.sendInit().latin1());
  }

  /** We have sent a line, so text that follows is likely its answer and not leftover data. */
  void expectAnswer() {
    sawFileData = TextFiles.BINARY.countIn(recentText) >= 2;
    answerExpected = true;
  }

  /** Takes a frame that may be left over from a file. Returns whether it is binary data. */
  boolean passOver(Bytes frame) {
    boolean isBinary = TextFiles.BINARY.matchesAnyOf(frame.latin1());
    lastLeftover = isBinary || !answerExpected ? scheduler.now() : lastLeftover;
    return isBinary;
  }

  /**
   * Leftover data counts as ended after the silence limit, since a poor link can stall for minutes.
   * If we have sent a line meanwhile, 45 s are enough, so that its answer is not missed.
   */
  boolean hasLeftoverEnded() {
    Duration quiet = answerExpected ? QUIET : Comparators.max(QUIET, settings.silenceLimit());
    return scheduler.now().minus(lastLeftover).compareTo(quiet) >= 0;
  }

  /**
   * A sender that gives checksums goes on doing so. After its file has failed, an offer without one
   * is therefore taken to be a piece of that file.
   */
  boolean isPieceOfFailedFile(TransferProtocol protocol, Offer offer) {
    return offer.checksum().isEmpty() && protocol.label().equals(failedProtocol);
  }

  void downloadOpened(TransferProtocol protocol, Offer offer) {
    failedBeforeOffer = failedProtocol;
    failedProtocol = offer.checksum().orElse(0) != 0 ? protocol.label() : "";
  }

  void downloadFinished(Outcome outcome) {
    if (outcome.isComplete() || outcome == Outcome.REFUSED) {
      failedProtocol = outcome.isComplete() ? "" : failedBeforeOffer;
    }
  }
}
