package org.hostbin.live;

import java.time.Duration;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.station.Conversation;

/**
 * After a transfer has been stopped, the peer's answers to it may still be on their way, and would
 * be taken for answers to the next. This waits until our last word has arrived and all is quiet.
 */
final class Settling {
  /** Long enough for frames that were sent together to have all arrived. */
  private static final Duration PAUSE = Duration.ofSeconds(10);

  private final Alarm pause;
  private final Runnable settled;
  private long awaitedBytes = -1;

  Settling(Scheduler scheduler, Runnable settled) {
    pause = new Alarm(scheduler);
    this.settled = settled;
  }

  void restart(Conversation on) {
    pause.cancel();
    awaitedBytes = on.sentBytes();
  }

  boolean isOver(Conversation on) {
    if (awaitedBytes >= 0 && on.acknowledgedBytes() >= awaitedBytes) {
      awaitedBytes = -1;
      pause.set(on.isPacketRadio() ? PAUSE : PAUSE.dividedBy(10), settled);
    }
    return awaitedBytes < 0 && !pause.isSet();
  }
}
