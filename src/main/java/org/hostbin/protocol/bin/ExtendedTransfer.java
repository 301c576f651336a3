package org.hostbin.protocol.bin;

import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.support.Nonces;

/** What a receiver knows of one transfer from a hostbin, across all the repairs in it. */
final class ExtendedTransfer {
  private static final int MAX_REPAIRS_WITHOUT_PROGRESS = 3;

  final AcceptedOffer accepted;
  final RepairLimit repairs = new RepairLimit(MAX_REPAIRS_WITHOUT_PROGRESS);

  /** What the latest tag has listed. */
  HeldBytes held;

  ExtensionTag tag;

  /** The lowest offset from which the sender has sent; the file's length until it has begun. */
  long offset;

  /** The remark for the result, if the transfer succeeds. */
  String detail = "";

  ExtendedTransfer(AcceptedOffer accepted, HeldBytes held) {
    this.accepted = accepted;
    this.held = held;
    offset = accepted.length();
    tag = newTag("");
  }

  /** {@code line} has no CR. Empty if it is damaged, or names an offset that was not on offer. */
  Optional<OpeningLine> readOpening(Bytes line) {
    return OpeningLine.parse(line, tag).filter(opening -> held.allows(opening, tag));
  }

  /** Whether the sender's first bytes, which are no sound opening line, call for a repair. */
  boolean isDamagedOpening(Bytes first) {
    return OpeningLine.resemblesChecked(first, tag);
  }

  /** Lists what is held now, under a new token, so that the old stream is told from the new one. */
  void renewTag(HeldBytes now) {
    held = now;
    tag = newTag(tag.token());
  }

  private ExtensionTag newTag(String earlierToken) {
    ModelSupply models = ModelSupply.of(accepted.context());
    boolean takesModel = models.isAvailable();
    models.prepare();
    // A proof depends on the token, so a new token keeps an overheard proof from being used again.
    String salt =
        earlierToken + (held.hasEarlierVersions() ? " " + Nonces.of(accepted.context()) : "");
    return ExtensionTag.answering(accepted.header().offer(), held.list(), takesModel, salt);
  }
}
