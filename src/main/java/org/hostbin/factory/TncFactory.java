package org.hostbin.factory;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.hostbin.base.RealScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.radio.TncException;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.StationSettings;
import org.hostbin.station.Station;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.agw.AgwTnc;
import org.hostbin.tnc.direct.DirectDriver;
import org.hostbin.tnc.direct.TelnetPort;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.hostmode.SavedParameters;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.PortOpener;
import org.jspecify.annotations.Nullable;

/**
 * Puts a station together: a port, its driver, and the core behind the {@link Tnc} interface.
 * Programs get their TNC here, on real threads or on a virtual scheduler, and so never see the
 * core.
 */
public record TncFactory(Callsign mycall, StationSettings settings, Listener listener) {
  /** Opens the TNC's port for the driver's thread, at the start and whenever it was lost. */
  public interface PortSource {
    Port open() throws PortException;
  }

  /** Starts a host-mode TNC on the caller's threads. The listener hears when it is ready. */
  public Tnc start(
      PortSource ports, TncProfile profile, Scheduler driverThread, Scheduler stationThread) {
    return start(
        hostMode(ports, profile, SavedParameters.none(), driverThread, stationThread),
        stationThread);
  }

  /**
   * Starts a real TNC or KISS modem on the caller's threads. The station's thread may throw {@link
   * RefusedSettingsException}.
   */
  public Tnc start(
      PortFactory ports, ProfileChoice profile, Scheduler driverThread, Scheduler stationThread) {
    return start(driverFor(ports, port -> {}, profile, driverThread, stationThread), stationThread);
  }

  /** Starts a KISS modem on one thread of the caller's. {@code reopener} gets a lost port back. */
  public Tnc start(
      PortSource ports,
      PortOpener reopener,
      KissSettings kiss,
      TncProfile profile,
      Scheduler thread) {
    return start(kiss(ports, reopener, kiss, profile, thread, thread), thread);
  }

  /** Starts any kind of TNC on the caller's thread. */
  public Tnc start(TncDriver.Opener opener, Scheduler stationThread) {
    return new Station(opener, mycall, settings, listener, stationThread).start();
  }

  /**
   * Gives a real TNC or KISS modem two threads, which end when it is left, and waits until it is
   * ready.
   */
  public Tnc open(PortFactory ports, ProfileChoice profile) throws TncException {
    CompletableFuture<Throwable> crash = new CompletableFuture<>();
    RealScheduler driverThread = new RealScheduler("tnc", 1, crash::complete);
    RealScheduler stationThread = new RealScheduler("station", 1, crash::complete);
    AtomicReference<@Nullable Port> openPort = new AtomicReference<>();

    Station station =
        new Station(
            driverFor(ports, openPort::set, profile, driverThread, stationThread),
            mycall,
            settings,
            listener,
            stationThread);
    CompletableFuture<?> unused =
        crash.thenAccept(
            cause -> {
              driverThread.execute(
                  () -> Optional.ofNullable(openPort.get()).ifPresent(Port::close));
              driverThread.execute(
                  () -> stationThread.execute(() -> station.fail("internal error: " + cause)));
            });
    station.whenReleased(driverThread::close);
    station.whenReleased(stationThread::close);
    try {
      return station.startAndWait();
    } catch (TncException failure) {
      if (crash.isDone() && crash.join() instanceof RefusedSettingsException refused) {
        throw refused;
      }
      throw failure;
    }
  }

  /** {@code onOpen} is given each port that the driver's thread has opened. */
  private TncDriver.Opener driverFor(
      PortFactory given,
      Consumer<Port> onOpen,
      ProfileChoice profile,
      Scheduler driverThread,
      Scheduler stationThread) {
    PortFactory ports = given.hiding(settings.secrets());
    if (ports.isTelnet()) {
      return DirectDriver.opener(
          () -> new TelnetPort(ports.openPort(stationThread)), stationThread);
    }
    PortSource source =
        () -> {
          Port port = ports.openPort(driverThread);
          onOpen.accept(port);
          return port;
        };
    return opener(ports, source, profile, driverThread, stationThread);
  }

  /**
   * The driver for a profile, or for whatever is identified on the port.
   *
   * @param source opens the port that {@code ports} describes
   */
  public TncDriver.Opener opener(
      PortFactory ports,
      PortSource source,
      ProfileChoice choice,
      Scheduler driverThread,
      Scheduler stationThread) {
    IdentifyingOpener.Drivers drivers =
        (opened, known, saved) ->
            driverOn(
                ports.with(known.profile()),
                opened,
                known.tnc(),
                saved,
                driverThread,
                stationThread);
    return choice.isAutomatic()
        ? new IdentifyingOpener(
            source, ports.address(), choice, drivers, driverThread, stationThread)
        : drivers.on(source, choice, SavedParameters.none());
  }

  private TncDriver.Opener driverOn(
      PortFactory ports,
      PortSource source,
      TncProfile profile,
      SavedParameters saved,
      Scheduler driverThread,
      Scheduler stationThread) {
    PortOpener reopener = (opened, failed) -> ports.reopen(driverThread, opened, failed);
    if (ports.agw().isPresent()) {
      AgwTnc.Setup setup = new AgwTnc.Setup(ports.agw().get(), profile, mycall, settings.secrets());
      return events ->
          AgwTnc.attach(source.open(), reopener, setup, driverThread, stationThread, events);
    }
    return ports
        .kiss()
        .map(kiss -> kiss(source, reopener, kiss, profile, driverThread, stationThread))
        .orElseGet(() -> hostMode(source, profile, saved, driverThread, stationThread));
  }

  private TncDriver.Opener kiss(
      PortSource ports,
      PortOpener reopener,
      KissSettings kiss,
      TncProfile profile,
      Scheduler driverThread,
      Scheduler stationThread) {
    KissTnc.Setup setup =
        new KissTnc.Setup(
            kiss, profile, mycall, peer -> settings.peers().apply(Optional.of(peer)).ax25());
    return events ->
        KissTnc.attach(ports.open(), reopener, setup, driverThread, stationThread, events);
  }

  private TncDriver.Opener hostMode(
      PortSource ports,
      TncProfile profile,
      SavedParameters saved,
      Scheduler driverThread,
      Scheduler stationThread) {
    TncSettings tnc =
        new TncSettings(profile, mycall, settings.has(StationSettings.Option.ANSWERS_CALLS), saved);
    return events -> HostModeTnc.attach(ports.open(), tnc, driverThread, stationThread, events);
  }

  /** A connection over a link of the program's own, with a thread that ends when the link does. */
  public static Connection attach(Link link, StationSettings settings, Listener listener) {
    CompletableFuture<Throwable> crash = new CompletableFuture<>();
    RealScheduler thread = new RealScheduler("station", 1, crash::complete);
    Connection connection =
        Station.attach(link, settings, listener, thread, () -> thread.execute(thread::close));
    CompletableFuture<?> unused =
        crash.thenAccept(
            cause -> {
              Station.abandon(connection, "internal error: " + cause);
              link.drop();
            });
    return connection;
  }
}
