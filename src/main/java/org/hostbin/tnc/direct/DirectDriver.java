package org.hostbin.tnc.direct;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.Route;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;

/**
 * The driver for a direct cable or socket with no TNC: a "call" opens the port, and the port is the
 * link.
 */
public final class DirectDriver implements TncDriver {
  /**
   * A cable has no callsigns, but the API wants one for each end. A call to any other names the
   * peer.
   */
  public static final Callsign NO_CALLSIGN = Callsign.parse("DIRECT");

  /**
   * The longest wait on closing. A cable is fast, so this is enough to write the abort message of a
   * cancelled transfer.
   */
  private static final Duration MAX_DRAIN_TIMEOUT = Duration.ofMillis(500);

  private static final Response NO_TNC = new Response(false, "there is no TNC");

  private final DirectLink.Opener portOpener;
  private final Scheduler scheduler;

  private @Nullable Port unusedPort;
  private @Nullable DirectLink link;

  private DirectDriver(DirectLink.Opener portOpener, Scheduler scheduler) throws PortException {
    this.portOpener = portOpener;
    this.scheduler = scheduler;
    // Opened now, so that a wrong port is reported as such and not as an unanswered call.
    unusedPort = portOpener.open();
  }

  /** The ports must belong to {@code scheduler}, which is the station's. */
  public static Opener opener(DirectLink.Opener portOpener, Scheduler scheduler) {

    return listener -> {
      DirectDriver driver = new DirectDriver(portOpener, scheduler);
      scheduler.execute(() -> listener.ready(TncInfo.NO_TNC));
      return driver;
    };
  }

  @Override
  public Link call(Route route) {
    Port first = unusedPort;
    unusedPort = null;
    link =
        DirectLink.open(
            first == null ? portOpener : () -> first,
            Optional.of(route).filter(to -> !to.destination().equals(NO_CALLSIGN)),
            scheduler);
    return link;
  }

  @Override
  public void unproto(Route route, Bytes text, Consumer<Response> done) {
    done.accept(NO_TNC);
  }

  @Override
  public void command(String command, Consumer<Response> done) {
    done.accept(NO_TNC);
  }

  @Override
  public void leave(Duration drainTimeout, Runnable onClosed) {
    DirectLink last = link;
    if (unusedPort != null) {
      unusedPort.close();
    }
    if (last == null || last.hasEnded()) {
      scheduler.execute(onClosed);
      return;
    }
    scheduler.schedule(
        Comparators.min(drainTimeout, MAX_DRAIN_TIMEOUT),
        () -> {
          last.drop();
          scheduler.execute(onClosed);
        });
  }
}
