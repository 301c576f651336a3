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
public final class RetryTimer {
  private static final int IDLE_PART_DIVISOR = 4;

  private final Alarm idlePart;
  private final Alarm remainder;

  public RetryTimer(Scheduler clock, Scheduler idleChannelClock) {
    idlePart = new Alarm(idleChannelClock);
    remainder = new Alarm(clock);
  }

  public void set(Duration length, Runnable expired) {
    remainder.cancel();
    Duration idle = length.dividedBy(IDLE_PART_DIVISOR);
    idlePart.set(idle, () -> remainder.set(length.minus(idle), expired));
  }

  public void cancel() {
    idlePart.cancel();
    remainder.cancel();
  }

  public boolean isSet() {
    return idlePart.isSet() || remainder.isSet();
  }
}
