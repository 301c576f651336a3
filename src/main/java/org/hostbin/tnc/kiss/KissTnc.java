package org.hostbin.tnc.kiss;

import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.TncCommands;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.CommonCommands;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;

/**
 * A KISS modem with hostbin's own link layer in front of it. The link layer has a scheduler of its
 * own, so that nothing the station does can delay an answer on the air; the public methods, and all
 * links and events, belong to the station's thread.
 */
public final class KissTnc implements TncDriver {
  /**
   * How the modem and the link layer are used.
   *
   * @param profile supplies the frame size, the number of links and the set-up commands
   * @param stationVersions each station's own setting for the version of AX.25
   */
  public record Setup(
      KissSettings kiss,
      TncProfile profile,
      Callsign mycall,
      Function<Callsign, Ax25Version> stationVersions) {
    Ax25Version versionFor(Callsign peer) {
      Ax25Version own = stationVersions.apply(peer);
      return own == Ax25Version.AUTO ? kiss.version() : own;
    }
  }

  private static final Response CLOSED = new Response(false, "the TNC is closed");

  private final Scheduler driver;
  private final Executor station;
  private final TncListener listener;
  private final String portName;
  private final ModemPort modem;
  private final KissCommands commands;
  private final KissMultiplexer multiplexer;
  private final Alarm closeTimer;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private boolean finishing;

  private KissTnc(
      String portName,
      PortOpener opener,
      Setup setup,
      Scheduler driver,
      Executor station,
      TncListener listener) {
    this.portName = portName;
    this.driver = driver;
    this.station = station;
    this.listener = listener;
    modem = new ModemPort(setup.kiss(), opener, driver, new ModemEvents());
    commands =
        new KissCommands(
            setup.mycall(), TncModel.STANDARD.channels(), this::linkCount, modem, driver);
    multiplexer = new KissMultiplexer(setup, commands, modem, driver, station, listener);
    closeTimer = new Alarm(driver);
  }

  /**
   * Starts the link layer. The listener hears {@code ready}.
   *
   * @param port not yet started; it and all later ports belong to {@code driverThread}
   * @param opener opens the modem's port again when it is lost
   */
  public static KissTnc attach(
      Port port,
      PortOpener opener,
      Setup setup,
      Scheduler driverThread,
      Executor stationThread,
      TncListener listener) {
    KissTnc tnc = new KissTnc(port.name(), opener, setup, driverThread, stationThread, listener);
    driverThread.execute(() -> tnc.start(port, setup.profile()));
    return tnc;
  }

  /** What the link layer would say of itself, since the modem cannot be asked anything. */
  public static TncInfo describe(TncProfile profile, String callsign) {
    return new TncInfo(
        CommonCommands.VERSION,
        callsign,
        false,
        profile.maxChannels(),
        false,
        OptionalInt.empty(),
        profile.assumedWindow(),
        OptionalInt.empty());
  }

  private void start(Port port, TncProfile profile) {
    for (String command : profile.setup()) {
      Response response = commands.execute(command);
      if (!response.accepted()) {
        station.execute(
            () -> listener.notice(TncCommands.refusedAtSetup(command, response.text())));
      }
    }
    TncInfo info = describe(profile, commands.mycall().toString());
    station.execute(() -> listener.ready(info));
    modem.use(port);
  }

  private int linkCount() {
    return multiplexer.links().size();
  }

  /** Calls once any other link to the same station has closed. */
  @Override
  public Link call(Route route) {
    KissConnection connection = multiplexer.newConnection(route);
    driver.execute(() -> multiplexer.call(connection));
    return connection.stationEnd;
  }

  @Override
  public void unproto(Route route, Bytes text, Consumer<Response> done) {
    ask(
        () -> {
          multiplexer.radio.transmit(
              Frame.command(
                  commands.mycall(), route, ControlField.unnumbered(FrameType.UI, false), text));
          return new Response(true, "");
        },
        done);
  }

  @Override
  public void command(String command, Consumer<Response> done) {
    ask(() -> commands.execute(command), done);
  }

  private void ask(Supplier<Response> request, Consumer<Response> done) {
    driver.execute(
        () -> {
          Response response = finishing ? CLOSED : request.get();
          station.execute(() -> done.accept(response));
        });
  }

  /**
   * Links that are still up after {@code drainTimeout} get a DISC, and no more. A hardware TNC
   * would finish its disconnects without a host, but this link layer stops with the program.
   */
  @Override
  public void leave(Duration drainTimeout, Runnable onClosed) {
    CompletableFuture<?> unused = released.thenRunAsync(onClosed, station);
    driver.execute(
        () -> {
          if (!finishing) {
            multiplexer.closeAll(this::finish);
            closeTimer.set(drainTimeout, this::finish);
          }
        });
  }

  private void finish() {
    stopLinks(LinkEvent.Cause.CLOSED, "disconnected");
    multiplexer.radio.finish(this::release);
  }

  private void stopLinks(LinkEvent.Cause cause, String reason) {
    finishing = true;
    closeTimer.cancel();
    multiplexer.endAll(cause, reason);
  }

  private void release() {
    multiplexer.radio.close();
    released.complete(true);
  }

  private final class ModemEvents implements ModemPort.Listener {
    @Override
    public void heard(Bytes frame) {
      if (!finishing) {
        multiplexer.heard(frame);
      }
    }

    @Override
    public void ready() {
      multiplexer.radio.updateChannelAccess();
    }

    @Override
    public void notice(String message) {
      multiplexer.notice(message);
    }

    @Override
    public void failed(String reason) {
      stopLinks(LinkEvent.Cause.TNC_FAILED, "the TNC was lost");
      station.execute(() -> listener.failed("lost the TNC on " + portName + ": " + reason + "."));
      release();
    }
  }
}
