package org.hostbin.protocol.bin;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what a receiver says about one file, and works out whether to wait for more and how the
 * file has ended.
 */
final class ReceiverVerdict {
  static final String WAS_THERE = "it was there already";
  static final String LOST_DATA = "the receiver lost part of the data";
  static final String NO_VERDICT = "the receiver's verdict did not come";

  /** What the reply to our header has shown about the receiver. */
  enum Peer {
    /** No HB1 tag was seen. It gets plain data, and need not send a verdict. */
    FOREIGN,
    /**
     * A hostbin whose tag was damaged, or that sent none. It gets plain data, but always sends a
     * verdict.
     */
    HOSTBIN_PLAIN,
    /** A hostbin whose tag we accepted. It gets the HB1 extension, and always sends a verdict. */
    HOSTBIN_EXTENDED
  }

  /** How the file has ended, with words for the operator. */
  record Ending(Outcome outcome, String detail) {}

  Peer peer = Peer.FOREIGN;

  private final TransferContext context;
  private final int crc;
  private @Nullable Verdict verdict;
  private String words = "";

  /** The receiver had to resynchronise with its TNC during the file, so it has lost data. */
  private boolean sawHostModeFiller;

  /** After the last byte, the receiver has prompted or has given a command. */
  private boolean peerMovedOn;

  /** After the last byte, the receiver has said what it says just before its verdict. */
  private boolean verdictIsNext;

  ReceiverVerdict(TransferContext context, int crc) {
    this.context = context;
    this.crc = crc;
  }

  /** Words for the operator about a refusal or an abort. {@code reason} may be empty. */
  static String describeStop(boolean isRefusal, String reason) {
    String what = isRefusal ? "the receiver refused it" : "the receiver aborted";
    return reason.isEmpty() ? what : what + " (" + reason + ")";
  }

  /**
   * A foreign receiver may repeat the file's name, so a name that resembles a tag shows nothing.
   */
  void noteSignOfHostbinIn(String line, String nameOnAir) {
    notePromiseIn(line);
    if (peer == Peer.FOREIGN
        && ExtensionTag.resemblesTag(line)
        && !ExtensionTag.resemblesTag("#OK#" + nameOnAir)) {
      peer = Peer.HOSTBIN_PLAIN;
    }
  }

  /** A hostbin's promise of a verdict counts even if it is damaged or has lost its line end. */
  void notePromiseIn(String text) {
    if (peer == Peer.FOREIGN && text.contains(BinSyntax.PROMISE_MARK)) {
      peer = Peer.HOSTBIN_PLAIN;
    }
  }

  boolean isAlwaysGiven() {
    return peer != Peer.FOREIGN;
  }

  /** Another hostbin's words are our own, and whatever else it sends is its operator's. */
  PeerWording wording() {
    return peer == Peer.HOSTBIN_EXTENDED ? PeerWording.NONE : PeerWording.of(context);
  }

  void noteFrame(Bytes frame) {
    sawHostModeFiller |= frame.latin1().contains(BinSyntax.HOST_MODE_FILLER.latin1());
  }

  /** Whether the line is certainly a verdict, and so is not shown as text. */
  boolean isVerdict(String line, boolean afterLastByte) {
    return parse(line, afterLastByte)
        .filter(found -> found != Verdict.POSSIBLY_DAMAGED)
        .isPresent();
  }

  private Optional<Verdict> parse(String line, boolean afterLastByte) {
    return Verdict.read(line, crc, afterLastByte && peer != Peer.HOSTBIN_EXTENDED, wording());
  }

  /**
   * Takes a line that came after the file was accepted. Returns whether it told us anything new.
   */
  boolean read(String line, boolean afterLastByte) {
    boolean announces = afterLastByte && !isAlwaysGiven() && wording().comesBeforeVerdict(line);
    boolean movesOn = afterLastByte && !announces && showsPeerMovedOn(line);
    verdictIsNext |= announces;
    peerMovedOn |= movesOn;
    Optional<Verdict> newer = parse(line, afterLastByte).filter(found -> found.replaces(verdict));
    if (newer.isPresent()) {
      verdict = newer.get();
      words = line;
    }
    return newer.isPresent() || announces || movesOn;
  }

  /** A hostbin always gives its verdict first, so there such a line can only be chat. */
  boolean showsPeerMovedOn(String line) {
    return !isAlwaysGiven() && !line.isBlank() && wording().showsPeerMovedOn(line);
  }

  boolean is(Verdict kind) {
    return verdict == kind;
  }

  boolean isMissing() {
    return verdict == null;
  }

  /** How long to wait for more, once the whole file is known to have arrived. */
  Optional<Duration> timeToWait(long bytesSent) {
    boolean isUndecided = verdict == null || verdict == Verdict.POSSIBLY_DAMAGED;
    if (isUndecided && isAlwaysGiven()) {
      return Optional.of(context.silenceLimit());
    } else if (peerMovedOn) {
      return Optional.empty();
    } else if (isUndecided
        ? verdictIsNext
        : is(Verdict.UNCHECKED) && wording().promptsAfterUpload()) {
      // OpenBCM can still say, behind its good verdict, that it could not write the file.
      return Optional.of(BinSyntax.shortPause(context));
    }
    return Optional.of(BinSyntax.verdictWait(context, bytesSent))
        .filter(any -> isUndecided && wording().mayConfirm());
  }

  /**
   * What the verdict, or its absence, implies. Unless it reports a failure, ask only when every
   * byte is known to have arrived.
   */
  Ending ending(boolean nothingWasMissing) {
    boolean isExtended = peer == Peer.HOSTBIN_EXTENDED;
    if (verdict == Verdict.CONFIRMED) {
      return new Ending(Outcome.VERIFIED, isExtended && nothingWasMissing ? WAS_THERE : "");
    } else if (verdict == Verdict.DAMAGED || verdict == Verdict.POSSIBLY_DAMAGED) {
      String ours = isExtended ? "" : "our CRC is " + crc + " and ";
      return new Ending(Outcome.DAMAGED, ours + "the receiver says: " + words);
    } else if (verdict == Verdict.INTERRUPTED || sawHostModeFiller) {
      return new Ending(Outcome.BROKEN, LOST_DATA);
    } else if (isAlwaysGiven()) {
      return new Ending(Outcome.BROKEN, NO_VERDICT);
    }
    return new Ending(
        Outcome.UNVERIFIED,
        verdict == Verdict.UNCHECKED
            ? "the receiver gave no checksum, but says: " + words
            : "the receiver did not confirm the checksum");
  }
}
