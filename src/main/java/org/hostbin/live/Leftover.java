package org.hostbin.live;

import com.google.common.collect.Comparators;
import java.time.Duration;
import org.hostbin.base.Scheduler;
import org.hostbin.base.TextFiles;
import org.hostbin.data.Bytes;
import org.hostbin.station.Doubt;
import org.jspecify.annotations.Nullable;

/**
 * After a download has stopped, up to two windows of it are still on their way, and a link from
 * before the program started may be in the middle of one. Such data must not be searched for
 * offers.
 */
final class Leftover {
  /** Long enough for a few retries of a lost frame. */
  private static final Duration QUIET = Duration.ofSeconds(45);

  /** What is to be done with a frame. */
  enum Verdict {
    /** Nothing is left over, so it is read as usual. */
    READ,
    /** It may be text, or a piece of a text file. */
    ONLY_SHOW,
    DROP
  }

  private final Scheduler clock;

  private final Duration silenceLimit;
  private @Nullable Duration lastSeen;
  private boolean textWasAskedFor;

  Leftover(Scheduler clock, Duration silenceLimit) {
    this.silenceLimit = silenceLimit;
    this.clock = clock;
  }

  void expect() {
    lastSeen = clock.now();
    textWasAskedFor = false;
  }

  /** The operator has said something, so text that follows is likely the answer. */
  void operatorSpoke() {
    textWasAskedFor = true;
  }

  /** A transfer has begun, and reads what comes itself. */
  void forget() {
    lastSeen = null;
  }

  /** A poor link can stall for minutes, but an operator who has asked for more cannot wait. */
  private boolean isOver() {
    Duration patience = textWasAskedFor ? QUIET : Comparators.max(QUIET, silenceLimit);
    return lastSeen == null || clock.now().minus(lastSeen).compareTo(patience) >= 0;
  }

  Verdict judge(Bytes frame) {
    if (isOver() || Doubt.isUnaskedOffer(frame)) {
      forget();
      return Verdict.READ;
    }
    boolean isBinary = TextFiles.BINARY.matchesAnyOf(frame.latin1());
    lastSeen = isBinary || !textWasAskedFor ? clock.now() : lastSeen;
    return isBinary ? Verdict.DROP : Verdict.ONLY_SHOW;
  }
}
