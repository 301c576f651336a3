package org.hostbin.testing;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.factory.TncFactory;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.Route;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.StationSettings;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;

/** A TNC whose calls yield the test's own links. */
public final class FakeTnc implements TncDriver {
  private final Supplier<? extends Link> links;
  private final Scheduler clock;

  private FakeTnc(Supplier<? extends Link> links, Scheduler clock) {
    this.links = links;
    this.clock = clock;
  }

  /** Starts a station on it. */
  public static Tnc start(
      Supplier<? extends Link> links,
      StationSettings settings,
      Listener listener,
      Scheduler clock) {
    return new TncFactory(Callsign.parse("N0CALL-1"), settings, listener)
        .start(
            events -> {
              clock.execute(() -> events.ready(TncInfo.NO_TNC));
              return new FakeTnc(links, clock);
            },
            clock);
  }

  @Override
  public Link call(Route route) {
    return links.get();
  }

  @Override
  public void unproto(Route route, Bytes text, Consumer<Response> done) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void command(String command, Consumer<Response> done) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void leave(Duration patience, Runnable left) {
    clock.execute(left);
  }
}
