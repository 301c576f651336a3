package org.hostbin.tnc.ax25;

import java.time.Duration;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;

/**
 * T1, the AX.25 timer for an unanswered frame. Its first quarter counts only time in which the
 * radio channel is idle, because the peer cannot answer while anyone is transmitting, however long
 * that takes. The remainder counts all time: on a crowded channel, waiting for a whole T1 of idle
 * time would stall a link that lost a frame for minutes.
 */
final class RetryTimer {
  private static final int IDLE_PART_DIVISOR = 4;

  private final Alarm idlePart;
  private final Alarm remainder;
  private final RoundTripEstimate roundTrip;

  RetryTimer(Scheduler clock, Scheduler idleChannelClock) {
    idlePart = new Alarm(idleChannelClock);
    remainder = new Alarm(clock);
    roundTrip = new RoundTripEstimate(idleChannelClock);
  }

  /**
   * Starts T1 at {@code minimum}. If {@code adaptive}, a slow round trip and retries lengthen it.
   */
  void set(Duration minimum, boolean adaptive, int tries, Runnable expired) {
    remainder.cancel();
    roundTrip.start();
    Duration length = adaptive ? roundTrip.t1(minimum, tries) : minimum;
    Duration idle = length.dividedBy(IDLE_PART_DIVISOR);
    idlePart.set(idle, () -> remainder.set(length.minus(idle), expired));
  }

  void cancel() {
    roundTrip.stop();
    idlePart.cancel();
    remainder.cancel();
  }

  boolean isSet() {
    return idlePart.isSet() || remainder.isSet();
  }
}
