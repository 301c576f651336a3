package org.hostbin.station;

import java.time.Duration;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.protocol.bin.BinProtocol;

/**
 * Holds the queue back after a transfer. It always waits one turn of the scheduler, so that an
 * abort from {@code Listener.finished} comes before the next file. After a transfer that was
 * stopped it also waits until the link is quiet, because a late answer to that one would be taken
 * for the next one's.
 */
final class PauseAfterTransfer {
  /** Long enough for frames that were sent together to have all arrived. */
  private static final Duration QUIET = Duration.ofSeconds(10);

  private final TrackedLink link;
  private final Runnable proceed;
  private final Alarm oneTurn;
  private final Alarm quiet;

  /** The quiet time begins when the link has acknowledged so much; negative if none is due. */
  private long quietAfterBytes = -1;

  private boolean offerUnanswered;

  PauseAfterTransfer(TrackedLink link, Scheduler scheduler, Runnable proceed) {
    this.link = link;
    this.proceed = proceed;
    oneTurn = new Alarm(scheduler);
    quiet = new Alarm(scheduler);
  }

  /** {@code offerUnanswered}: our #BIN# offer got no answer, and must be withdrawn. */
  void afterTransfer(boolean offerUnanswered) {
    this.offerUnanswered |= offerUnanswered;
    oneTurn.set(
        Duration.ZERO,
        () -> {
          withdrawOffer();
          proceed.run();
        });
  }

  /** Otherwise a late {@code #OK#} would make the peer store our next lines as the file. */
  void withdrawOffer() {
    if (offerUnanswered) {
      offerUnanswered = false;
      link.send(BinProtocol.abortLine());
      untilQuiet();
    }
  }

  void untilQuiet() {
    quietAfterBytes = link.sentBytes();
    // A peer that acknowledges nothing must not hold the queue for ever.
    quiet.set(
        link.silenceLimit(),
        () -> {
          quietAfterBytes = -1;
          proceed.run();
        });
  }

  boolean holdsLines() {
    return offerUnanswered;
  }

  boolean isOver() {
    if (quietAfterBytes >= 0 && link.acknowledgedBytes() >= quietAfterBytes) {
      quietAfterBytes = -1;
      quiet.set(link.isPacketRadio() ? QUIET : QUIET.dividedBy(10), proceed);
    }
    return quietAfterBytes < 0 && !quiet.isSet() && !oneTurn.isSet();
  }

  /** The link is closing. A needless abort would make some receivers delete their fragment. */
  void cancel() {
    oneTurn.cancel();
    quiet.cancel();
  }
}
