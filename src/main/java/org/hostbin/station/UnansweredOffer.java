package org.hostbin.station;

import java.time.Duration;
import org.hostbin.transfer.TransferProtocol;

/** Tells an operator what is likely wrong, long before an offer without an answer times out. */
final class UnansweredOffer {
  static final Duration ADVICE_DELAY = Duration.ofSeconds(30);

  private UnansweredOffer() {}

  static String advice(TrackedLink link, TransferProtocol protocol) {
    String start = "No answer for " + ADVICE_DELAY.toSeconds() + " s. ";
    if (link.unacknowledgedBytes() > 0) {
      return start
          + "The offer has not got through yet, so the path may be poor or the channel busy.";
    } else if (protocol.carriesOneFile()) {
      return start + "The other side has to start its " + protocol.label() + " download.";
    } else if (link.peerIsBbs()) {
      return start + "A BBS takes a file only after its upload command, which 'hostbin put' gives.";
    }
    return start
        + "Its operator may have yet to accept, or no program there is taking files:"
        + " it needs 'hostbin receive', 'hostbin serve' or the like. A BBS needs 'hostbin put'.";
  }
}
