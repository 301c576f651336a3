package org.hostbin.live;

import java.time.Duration;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.station.Doubt;
import org.hostbin.time.Scheduler;

/**
 * After a download has stopped, up to two windows of it are still on their way, and a link from
 * before the program started may be in the middle of one. Such data must not be searched for
 * offers.
 */
final class Leftover {
  /** Long enough for a few retries of a lost frame. */
  private static final Duration QUIET = Duration.ofSeconds(45);

  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x06\\x0e-\\x19]");

  /** What is to be done with a frame. */
  enum Verdict {
    /** Nothing is left over, so it is read as usual. */
    READ,
    /** It may be text, or a piece of a text file. */
    ONLY_SHOW,
    DROP
  }

  private final Scheduler clock;

  private Duration until = Duration.ZERO;
  private boolean textWasAskedFor;

  Leftover(Scheduler clock) {
    this.clock = clock;
  }

  void expect() {
    until = clock.now().plus(QUIET);
    textWasAskedFor = false;
  }

  /** The operator has said something, so text that follows is likely the answer. */
  void operatorSpoke() {
    textWasAskedFor = true;
  }

  /** A transfer has begun, and reads what comes itself. */
  void forget() {
    until = Duration.ZERO;
  }

  Verdict judge(Bytes frame) {
    if (clock.now().compareTo(until) >= 0 || Doubt.isUnaskedOffer(frame)) {
      forget();
      return Verdict.READ;
    }
    boolean isBinary = CONTROL.matcher(frame.latin1()).find();
    until = isBinary || !textWasAskedFor ? clock.now().plus(QUIET) : until;
    return isBinary ? Verdict.DROP : Verdict.ONLY_SHOW;
  }
}
