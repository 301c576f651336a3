package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.Route;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;

/**
 * A TNC in WA8DED host mode. The driver has a scheduler of its own, so that nothing the station
 * does can delay polling; these methods, and all links and events, belong to the station's thread.
 */
public final class HostModeTnc implements TncDriver {
  private final HostModeDriver driver;
  private final Scheduler driverThread;

  private HostModeTnc(HostModeDriver driver, Scheduler driverThread) {
    this.driver = driver;
    this.driverThread = driverThread;
  }

  /**
   * Starts to attach, whatever state the TNC is in. The listener hears {@code ready} or {@code
   * failed}.
   *
   * @param port not yet started, and belonging to {@code driverThread}
   */
  public static HostModeTnc attach(
      Port port,
      TncSettings settings,
      Scheduler driverThread,
      Executor stationThread,
      TncListener listener) {
    HostModeDriver driver =
        new HostModeDriver(port, settings, driverThread, stationThread, listener);
    driverThread.execute(driver::start);
    return new HostModeTnc(driver, driverThread);
  }

  /** Calls on the first free channel, once any other link to the same station has closed. */
  @Override
  public Link call(Route route) {
    return driver.call(route);
  }

  @Override
  public void unproto(Route route, Bytes text, Consumer<Response> done) {
    ask(List.of(Request.command(0, "C " + route), Request.data(0, text)), done);
  }

  @Override
  public void command(String command, Consumer<Response> done) {
    ask(List.of(Request.command(0, command)), done);
  }

  private void ask(List<Request> requests, Consumer<Response> done) {
    driver.ask(
        requests,
        reply -> done.accept(new Response(reply.code() != Reply.Code.REFUSED, reply.text())));
  }

  /**
   * Closes every link, returns the TNC to terminal mode and closes the port. Links that are still
   * up after {@code drainTimeout} are left for the TNC to disconnect. A later call replaces the
   * timeout of an earlier one.
   */
  @Override
  public void leave(Duration drainTimeout, Runnable onClosed) {
    driverThread.execute(() -> driver.close(drainTimeout, onClosed));
  }
}
