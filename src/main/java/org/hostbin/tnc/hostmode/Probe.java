package org.hostbin.tnc.hostmode;

import org.hostbin.base.Scheduler;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.port.Port;

/**
 * Enters host mode and asks the TNC about itself, without fetching or changing anything. It then
 * returns the TNC to terminal mode, unless the listener wants it to stay in host mode.
 */
public final class Probe implements HostModeLine.Listener {
  /** Hears either {@code found} or {@code failed}, after the port has been closed. */
  public interface Listener {
    /** The TNC is in host mode, and the questions begin. */
    default void answered() {}

    /** True if a driver comes next. In terminal mode its links' events would be lost. */
    default boolean staysInHostMode(TncInfo info) {
      return false;
    }

    void found(TncInfo info);

    /** {@code hasAnswered} if the TNC was in host mode before it failed. */
    void failed(String message, boolean hasAnswered);
  }

  private final HostModeLine line;
  private final TncProfile profile;
  private final Listener listener;
  private boolean hasAnswered;

  private Probe(Port port, TncProfile profile, Scheduler scheduler, Listener listener) {
    this.profile = profile;
    this.listener = listener;
    line = new HostModeLine(port, profile, scheduler, this);
  }

  public static void run(Port port, TncProfile profile, Scheduler scheduler, Listener listener) {
    scheduler.execute(new Probe(port, profile, scheduler, listener).line::open);
  }

  @Override
  public void inSync() {
    hasAnswered = true;
    listener.answered();
    TncQuery.run(line, profile, this::leave);
  }

  private void leave(TncInfo info) {
    if (listener.staysInHostMode(info)) {
      line.close();
      listener.found(info);
    } else {
      line.exitHostMode(() -> listener.found(info));
    }
  }

  @Override
  public void outOfSync(String reason) {
    // The queries start again from inSync().
  }

  @Override
  public void failed(String message) {
    listener.failed(message, hasAnswered);
  }
}
