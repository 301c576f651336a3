package org.hostbin.tnc.agw;

import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.base.Secrets;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.tnc.BoundedReports;
import org.hostbin.tnc.TncCommands;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.CommandText;
import org.hostbin.tnc.builtin.CommonCommands;
import org.hostbin.tnc.builtin.FrameMonitor;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;

/**
 * A modem program or node that runs the AX.25 links itself, behind its AGWPE port. The driver has a
 * scheduler of its own; the public methods, and all links and events, belong to the station's
 * thread.
 */
public final class AgwTnc implements TncDriver {
  /**
   * How the server is used.
   *
   * @param profile supplies the frame size, the number of links and the set-up commands
   * @param secrets is told the password before it is sent
   */
  public record Setup(AgwSettings agw, TncProfile profile, Callsign mycall, Secrets secrets) {
    private static final int USUAL_BITRATE = 1200;

    /** Addresses, checksum and a share of the acknowledgement. */
    private static final int FRAME_OVERHEAD_BYTES = 40;

    /** Two more than a byte has, for the turns between the stations and for repeated frames. */
    private static final int BITS_PER_BYTE = 10;

    int bitrate() {
      return agw.bitrate().orElse(USUAL_BITRATE);
    }

    /** A cautious estimate of what a full frame takes of the channel. */
    Duration frameTime() {
      long bits = (long) BITS_PER_BYTE * (profile.frameBytes() + FRAME_OVERHEAD_BYTES);
      return Duration.ofSeconds(bits).dividedBy(bitrate());
    }
  }

  private static final Response AWAY = new Response(false, "the AGWPE server is not connected");

  private final Setup setup;
  private final Scheduler driver;
  private final Executor station;
  private final TncListener listener;
  private final BoundedReports reports;
  private final ServerSession server;
  private final LinkTable links;
  private final CommonCommands monitor;
  private final Alarm closeTimer;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();

  /** Completes when the server is first ready, or will never be. Requests wait for it. */
  private final CompletableFuture<Boolean> started = new CompletableFuture<>();

  private String firmware = "";
  private boolean finishing;

  private AgwTnc(
      PortOpener opener, Setup setup, Scheduler driver, Executor station, TncListener listener) {
    this.setup = setup;
    this.driver = driver;
    this.station = station;
    this.listener = listener;
    reports = new BoundedReports(listener, station);
    server = new ServerSession(setup, opener, driver, new ServerEvents());
    links = new LinkTable(setup, server, driver, station, reports, listener);
    monitor = new CommonCommands(setup.profile().maxChannels(), links::count, driver);
    closeTimer = new Alarm(driver);
  }

  /**
   * Logs in and registers the callsign. The listener hears {@code ready} or {@code failed}.
   *
   * @param port not yet started; it and all later ports belong to {@code driverThread}
   * @param opener opens the server's port again when it is lost
   */
  public static AgwTnc attach(
      Port port,
      PortOpener opener,
      Setup setup,
      Scheduler driverThread,
      Executor stationThread,
      TncListener listener) {
    AgwTnc tnc = new AgwTnc(opener, setup, driverThread, stationThread, listener);
    driverThread.execute(() -> tnc.server.use(port));
    return tnc;
  }

  /** Calls once the server is there, and any other link to the same station has closed. */
  @Override
  public Link call(Route route) {
    AgwConnection connection = links.newConnection(route);
    driver.execute(() -> links.call(connection));
    return connection.stationEnd;
  }

  /**
   * Sends the whole AX.25 frame. AGWPE's own requests for this would not do: Dire Wolf cuts their
   * text at a zero byte, and QtSoundModem lacks the one with digipeaters.
   */
  @Override
  public void unproto(Route route, Bytes text, Consumer<Response> done) {
    int radioPort = setup.agw().radioPort();
    Frame frame =
        Frame.command(setup.mycall(), route, ControlField.unnumbered(FrameType.UI, false), text);
    ask(
        () -> {
          server.send(AgwFrame.raw(radioPort, frame));
          return new Response(true, "");
        },
        done);
  }

  @Override
  public void command(String command, Consumer<Response> done) {
    ask(() -> execute(command), done);
  }

  private void ask(Supplier<Response> request, Consumer<Response> done) {
    CompletableFuture<?> unused =
        started.thenRunAsync(
            () -> {
              Response response = server.isReady() ? request.get() : AWAY;
              station.execute(() -> done.accept(response));
            },
            driver);
  }

  /** The few host-mode commands that mean something here. AGWPE can set nothing in the server. */
  private Response execute(String line) {
    CommandText command = CommandText.parse(Request.command(0, line));
    if (command.name().equals("M")) {
      Reply reply = monitor.execute(command);
      return new Response(reply.code() != Reply.Code.REFUSED, reply.text());
    } else if (command.name().equals("V")) {
      return new Response(true, firmware);
    } else if (command.name().equals("I") && command.isQuery()) {
      return new Response(true, setup.mycall().toString());
    }
    return new Response(false, "this cannot be set through AGWPE; use the server's own settings");
  }

  /** Links that are still up after {@code drainTimeout} are disconnected without waiting. */
  @Override
  public void leave(Duration drainTimeout, Runnable onClosed) {
    CompletableFuture<?> unused = released.thenRunAsync(onClosed, station);
    driver.execute(
        () -> {
          if (!finishing) {
            closeTimer.set(drainTimeout, this::finish);
            links.closeAll(this::finish);
          }
        });
  }

  private void finish() {
    if (!finishing) {
      stop(LinkEvent.Cause.CLOSED, "disconnected");
      server.finish(() -> released.complete(true));
    }
  }

  private void stop(LinkEvent.Cause cause, String reason) {
    finishing = true;
    closeTimer.cancel();
    links.endAll(cause, reason);
    started.complete(false);
  }

  private void heard(int radioPort, Frame frame) {
    links.heard(radioPort, frame);
    if (radioPort == setup.agw().radioPort()
        && FrameMonitor.shows(monitor.monitorMode(), frame, links.count() > 0)) {
      Frame shown = frame.looksExtended() ? frame.withExtendedControl().orElse(frame) : frame;
      reports.monitored(new MonitorFrame(monitor.monitorHeader(shown), shown.info()));
    }
  }

  private void setUp() {
    TncProfile profile = setup.profile();
    for (String command : profile.setup()) {
      Response response = execute(command);
      if (!response.accepted()) {
        reports.notice(TncCommands.refusedAtSetup(command, response.text()));
      }
    }
    TncInfo info =
        new TncInfo(
            firmware,
            setup.mycall().toString(),
            false,
            profile.maxChannels(),
            false,
            OptionalInt.empty(),
            profile.assumedWindow(),
            OptionalInt.empty());
    station.execute(() -> listener.ready(info));
    started.complete(true);
  }

  private final class ServerEvents implements ServerSession.Listener {
    @Override
    public void ready(AgwProbe.Server found) {
      firmware = "AGWPE " + found.version();
      if (!started.isDone()) {
        setUp();
      }
      links.proceed();
    }

    @Override
    public void received(AgwFrame frame) {
      if (frame.kind() == AgwFrame.RAW) {
        Frame.decode(frame.data().drop(1)).ifPresent(onAir -> heard(frame.radioPort(), onAir));
      } else {
        links.received(frame);
      }
    }

    @Override
    public void interrupted() {
      links.serverLost();
    }

    @Override
    public void notice(String message) {
      reports.notice(message);
    }

    @Override
    public void failed(String message) {
      stop(LinkEvent.Cause.TNC_FAILED, "the TNC was lost");
      station.execute(() -> listener.failed(message));
      released.complete(true);
    }
  }
}
