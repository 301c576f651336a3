package org.hostbin.station;

import java.io.IOException;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The rest of a file that failed may still arrive, and hold what looks like an offer. A sender that
 * gives checksums goes on doing so, which tells its own offers from those.
 */
final class Aftermath {
  private String lastWithChecksum = "";
  private String suspect = "";

  /** The exception's message is the reason for a refusal. */
  void check(String protocol, Offer offer) throws IOException {
    boolean hasChecksum = offer.checksum().orElse(0) != 0;
    if (offer.checksum().isEmpty() && protocol.equals(suspect)) {
      throw new IOException("it has no checksum, and may be part of the file that failed");
    }
    lastWithChecksum = hasChecksum ? protocol : "";
  }

  void finished(Outcome outcome) {
    if (outcome != Outcome.REFUSED) {
      suspect = outcome.isComplete() ? "" : lastWithChecksum;
    }
  }
}
