package org.hostbin.factory;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.Route;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.identify.Identification;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the driver while the TNC is being identified, and then passes everything on to it.
 * Until the listener has heard {@code ready}, the only thing to do with it is to leave.
 */
final class PendingDriver implements TncDriver {
  private final Port port;
  private final Executor driverThread;
  private final Executor stationThread;
  private @Nullable Identification identification;
  private @Nullable TncDriver driver;
  private boolean isLeft;

  PendingDriver(Port port, Executor driverThread, Executor stationThread) {
    this.port = port;
    this.driverThread = driverThread;
    this.stationThread = stationThread;
  }

  void await(Identification started) {
    identification = started;
    driverThread.execute(started::start);
  }

  boolean isLeft() {
    return isLeft;
  }

  void handOver(TncDriver chosen) {
    driver = chosen;
  }

  /** Leaves host mode, closes the port, and then runs {@code report} on the station's thread. */
  void abandon(Runnable report) {
    Identification running = requireNonNull(identification);
    driverThread.execute(
        () -> running.leave(() -> port.finish(() -> stationThread.execute(report))));
  }

  private TncDriver ready() {
    checkState(driver != null, "the TNC is not ready");
    return requireNonNull(driver);
  }

  @Override
  public Link call(Route route) {
    return ready().call(route);
  }

  @Override
  public void unproto(Route route, Bytes text, Consumer<Response> done) {
    ready().unproto(route, text, done);
  }

  @Override
  public void command(String command, Consumer<Response> done) {
    ready().command(command, done);
  }

  @Override
  public void leave(Duration drainTimeout, Runnable onClosed) {
    if (driver == null) {
      isLeft = true;
      abandon(onClosed);
    } else {
      driver.leave(drainTimeout, onClosed);
    }
  }
}
