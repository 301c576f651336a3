package org.hostbin.tnc;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.hostbin.link.MonitorFrame;

/**
 * Passes notices and monitored frames from a driver's thread to the station, and drops them while
 * the station is too far behind. The channel goes on whether or not anyone reads them.
 */
public final class BoundedReports {
  private static final int MAX_UNDELIVERED = 256;

  private final TncListener listener;
  private final Executor station;
  private final AtomicInteger undelivered = new AtomicInteger();

  public BoundedReports(TncListener listener, Executor station) {
    this.listener = listener;
    this.station = station;
  }

  public void notice(String message) {
    report(() -> listener.notice(message));
  }

  public void tncSays(String status) {
    notice("The TNC reports: " + status);
  }

  public void monitored(MonitorFrame frame) {
    report(() -> listener.monitored(frame));
  }

  private void report(Runnable delivery) {
    if (undelivered.get() < MAX_UNDELIVERED) {
      undelivered.incrementAndGet();
      station.execute(
          () -> {
            undelivered.decrementAndGet();
            delivery.run();
          });
    }
  }
}
