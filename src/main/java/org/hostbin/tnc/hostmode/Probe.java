package org.hostbin.tnc.hostmode;

import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.port.Port;

/**
 * Enters host mode, asks the TNC about itself and returns it to terminal mode, without fetching or
 * changing anything.
 */
public final class Probe implements HostModeLine.Listener {
  private final HostModeLine line;
  private final TncProfile profile;
  private final Consumer<TncInfo> found;
  private final Consumer<String> failed;

  private Probe(
      Port port,
      TncProfile profile,
      Scheduler scheduler,
      Consumer<TncInfo> found,
      Consumer<String> failed) {
    this.profile = profile;
    this.found = found;
    this.failed = failed;
    line = new HostModeLine(port, profile, scheduler, this);
  }

  /** Calls exactly one of the two callbacks, after closing the port. */
  public static void run(
      Port port,
      TncProfile profile,
      Scheduler scheduler,
      Consumer<TncInfo> found,
      Consumer<String> failed) {
    scheduler.execute(new Probe(port, profile, scheduler, found, failed).line::open);
  }

  @Override
  public void inSync() {
    TncQuery.run(line, profile, info -> line.exitHostMode(() -> found.accept(info)));
  }

  @Override
  public void outOfSync(String reason) {
    // The queries start again from inSync().
  }

  @Override
  public void failed(String message) {
    failed.accept(message);
  }
}
