package org.hostbin.live;

import java.time.Duration;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.time.Scheduler;
import org.hostbin.transfer.yapp.YappProtocol;

/**
 * After we have stopped a download, up to two windows of it are still on their way. This tells them
 * from text, so that they are neither shown nor searched for offers.
 */
final class Leftover {
  /** Longer than the gap between two bursts. */
  private static final Duration QUIET = Duration.ofSeconds(20);

  private static final Pattern SHORT_TEXT = Pattern.compile("[\\t\\n\\r -~]{0,100}[\\r>] ?");

  private final Scheduler clock;
  private Duration until = Duration.ZERO;

  Leftover(Scheduler clock) {
    this.clock = clock;
  }

  void expect() {
    until = clock.now().plus(QUIET);
  }

  boolean includes(Bytes frame) {
    boolean isData =
        clock.now().compareTo(until) < 0
            && !SHORT_TEXT.matcher(frame.latin1()).matches()
            && !YappProtocol.opening().equals(frame);
    until = isData ? clock.now().plus(QUIET) : Duration.ZERO;
    return isData;
  }
}
