package org.hostbin.protocol.bin;

import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.support.Nonces;

/** What a receiver knows of one transfer from a hostbin, across all the repairs in it. */
final class ExtendedTransfer {

  final AcceptedOffer accepted;
  final RepairLimit repairs = RepairLimit.ofReceiver();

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
    tag = newTag("", held.list(), held.hasEarlierVersions());
  }

  /**
   * Enters the stage that the sender's opening line calls for. False if the line, which has no CR,
   * is damaged or names an offset that was not on offer.
   */
  boolean open(Bytes line, Bytes rest) {
    Optional<ListLine> list = ListLine.parse(line, tag);
    Optional<OpeningLine> opening =
        OpeningLine.parse(line, tag).filter(sound -> held.allows(sound, tag));
    list.ifPresent(sound -> BatchStage.begin(this, sound, rest));
    opening.ifPresent(sound -> ExtendedDataStage.begin(this, sound, rest));
    return list.isPresent() || opening.isPresent();
  }

  /** Whether the sender's first bytes, which are no sound opening line, call for a repair. */
  boolean isDamagedOpening(Bytes first) {
    return OpeningLine.resemblesChecked(first, tag);
  }

  /** Lists what is held now, under a new token, so that the old stream is told from the new one. */
  void renewTag(HeldBytes now) {
    held = now;
    tag = newTag(tag.token(), held.list(), held.hasEarlierVersions());
  }

  /** The same in a batch, whose tags list nothing. */
  void renewToken(boolean asksForProof) {
    tag = newTag(tag.token(), List.of(), asksForProof);
  }

  private ExtensionTag newTag(
      String earlierToken, List<ExtensionTag.Held> listed, boolean asksForProof) {
    ModelSupply models = ModelSupply.of(accepted.context());
    boolean takesModel = models.isAvailable();
    models.prepare();
    // A proof depends on the token, so a new token keeps an overheard proof from being used again.
    String salt = earlierToken + (asksForProof ? " " + Nonces.of(accepted.context()) : "");
    boolean takesLists = accepted.owner().listInbox().isPresent();
    return ExtensionTag.answering(accepted.header().offer(), listed, takesModel, takesLists, salt);
  }
}
