package org.hostbin.tnc.ax25;

import java.time.Duration;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;

/**
 * T1. Its first quarter counts only time in which the channel is quiet, because the peer cannot
 * answer while anyone is transmitting, however long that takes. The rest counts all time: on a
 * crowded channel, gathering it all in quiet would leave a link that lost a frame idle for minutes.
 */
final class RetryTimer {
  private static final int QUIET_PARTS = 4;

  private final Alarm quietPart;
  private final Alarm rest;
  private final RoundTripEstimate roundTrip;

  RetryTimer(Scheduler clock, Scheduler quietClock) {
    quietPart = new Alarm(quietClock);
    rest = new Alarm(clock);
    roundTrip = new RoundTripEstimate(quietClock);
  }

  /** With {@code adapt}, {@code least} is only the shortest wait. */
  void set(Duration least, boolean adapt, int tries, Runnable expired) {
    rest.cancel();
    roundTrip.asked();
    Duration length = adapt ? roundTrip.patience(least, tries) : least;
    Duration quiet = length.dividedBy(QUIET_PARTS);
    quietPart.set(quiet, () -> rest.set(length.minus(quiet), expired));
  }

  void cancel() {
    roundTrip.answered();
    quietPart.cancel();
    rest.cancel();
  }

  boolean isSet() {
    return quietPart.isSet() || rest.isSet();
  }
}
