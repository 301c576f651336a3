package org.hostbin.tnc.kiss;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.BoundedReports;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.adapt.RecentPaths;
import org.hostbin.tnc.ax25.DataLink;
import org.hostbin.tnc.ax25.DataLinkHost;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.hostbin.tnc.ax25.KnownPeer;
import org.hostbin.tnc.ax25.VersionProbe;
import org.hostbin.tnc.builtin.FrameMonitor;
import org.hostbin.tnc.builtin.Parameter;
import org.hostbin.tnc.builtin.ParameterValues;

/**
 * Owns the links on a KISS modem. It places and answers calls, hands each frame heard to its link,
 * digipeats and monitors, and lets the links take turns. It belongs to the driver's thread.
 */
final class KissMultiplexer implements KissRadio.Links {

  final KissRadio radio;

  private final KissTnc.Setup setup;
  private final KissCommands commands;
  private final Scheduler driver;
  private final Executor station;
  private final TncListener listener;
  private final BoundedReports reports;
  private final VersionProbe versionProbe = new VersionProbe();

  /** The connection that has waited longest for a burst comes first. */
  private final List<KissConnection> connections = new ArrayList<>();

  private final RecentPaths<KnownPeer> knownPeers = new RecentPaths<>(KnownPeer::new);

  private Runnable onLastConnectionEnded = () -> {};
  private boolean closing;
  private boolean damaReported;

  KissMultiplexer(
      KissTnc.Setup setup,
      KissCommands commands,
      ModemPort modem,
      Scheduler driver,
      Executor station,
      TncListener listener) {
    this.setup = setup;
    this.commands = commands;
    this.driver = driver;
    this.station = station;
    this.listener = listener;
    reports = new BoundedReports(listener, station);
    radio = new KissRadio(setup.kiss(), commands.values, modem, this, driver);
  }

  /** Any thread may call this. */
  KissConnection newConnection(Route route) {
    return new KissConnection(
        route, this, Math.min(Frame.MAX_INFO_BYTES, setup.profile().frameBytes()), driver, station);
  }

  DataLinkHost.Parameters linkParameters() {
    ParameterValues values = commands.values;
    return new DataLinkHost.Parameters(
        values.get(Parameter.WINDOW),
        setup.profile().frameBytes(),
        setup.profile().adapts(),
        values.get(Parameter.MAX_TRIES),
        values.time(Parameter.FRACK).multipliedBy(2),
        values.time(Parameter.T2),
        values.time(Parameter.T3));
  }

  List<DataLink> links() {
    return connections.stream().flatMap(connection -> connection.link().stream()).toList();
  }

  void call(KissConnection connection) {
    if (closing) {
      connection.end(LinkEvent.Cause.TNC_FAILED, "the TNC is closed");
    } else {
      connections.add(connection);
      placeWaitingCalls();
    }
  }

  private void placeWaitingCalls() {
    for (KissConnection connection :
        connections.stream().filter(KissConnection::isWaitingToCall).toList()) {
      if (linkTo(connection.route.destination()).isPresent()) {
        connection.waitToCall("already connected to that station");
      } else if (links().size() >= setup.profile().maxChannels()) {
        connection.waitToCall("the TNC has no free channel");
      } else {
        open(connection).connect();
      }
    }
  }

  private DataLink open(KissConnection connection) {
    KnownPeer peer = knownPeers.of(connection.route);
    DataLink link =
        new DataLink(
            commands.mycall(),
            connection.route,
            setup.versionFor(connection.route.destination()),
            peer,
            connection);
    connection.open(link);
    return link;
  }

  private Optional<DataLink> linkTo(Callsign peer) {
    return connections.stream()
        .filter(connection -> connection.route.destination().equals(peer))
        .flatMap(connection -> connection.link().stream())
        .findFirst();
  }

  void connectionEnded() {
    connections.removeIf(KissConnection::hasEnded);
    placeWaitingCalls();
    // Another link may have been waiting for this one's burst to be answered.
    radio.requestChannel();
    if (connections.isEmpty()) {
      onLastConnectionEnded.run();
    }
  }

  /** Takes no more calls, closes every link, and runs {@code done} when none is left. */
  void closeAll(Runnable done) {
    closing = true;
    onLastConnectionEnded = done;
    List.copyOf(connections).forEach(KissConnection::close);
    driver.execute(this::connectionEnded);
  }

  void endAll(LinkEvent.Cause cause, String reason) {
    closing = true;
    onLastConnectionEnded = () -> {};
    List.copyOf(connections).forEach(connection -> connection.end(cause, reason));
  }

  void heard(Bytes bytes) {
    Frame.decode(bytes).ifPresent(basic -> heard(basic, Frame.hasDamaFlag(bytes)));
  }

  private void heard(Frame basic, boolean hasDamaFlag) {
    boolean forUs = basic.route().destination().equals(commands.mycall());
    Optional<DataLink> link = forUs ? linkTo(basic.source()) : Optional.empty();
    boolean extended = link.map(DataLink::isExtended).orElseGet(basic::looksExtended);
    Optional<Frame> read = extended ? basic.withExtendedControl() : Optional.of(basic);
    if (read.isEmpty()) {
      return;
    }
    Frame frame = read.get();
    monitor(frame);
    if (hasDamaFlag && frame.control().type() != FrameType.UI && !damaReported) {
      damaReported = true;
      reports.notice(
          frame.source()
              + " is a DAMA master. On KISS hostbin does not obey it, and transmits without being polled.");
    }
    if (frame.nextDigipeater().isEmpty() && forUs) {
      heardForUs(frame, link);
    } else if (frame.nextDigipeater().equals(Optional.of(commands.mycall()))
        && commands.values.get(Parameter.DIGIPEAT) == 1) {
      radio.transmit(frame.repeatedOnce());
    }
    radio.heard(
        frame,
        forUs
            || frame.source().equals(commands.mycall())
            || frame.route().via().contains(commands.mycall()),
        link.map(DataLink::isFullyAnswered).orElse(true));
  }

  private void heardForUs(Frame frame, Optional<DataLink> link) {
    if (setup.versionFor(frame.source()) == Ax25Version.V2_0
        || !versionProbe.intercepts(frame, radio)) {
      link.filter(known -> !known.endIfCalledAnew(frame))
          .ifPresentOrElse(known -> known.receive(frame), () -> heardWithoutLink(frame));
      connections.forEach(KissConnection::updateCounters);
    }
  }

  private void heardWithoutLink(Frame frame) {
    FrameType type = frame.control().type();
    boolean mustUse20 = setup.versionFor(frame.source()) == Ax25Version.V2_0;
    if (frame.isCommand() && type.isCall() && !(mustUse20 && type == FrameType.SABME)) {
      if (!closing
          && links().size() < Math.min(commands.common.maxLinks(), setup.profile().maxChannels())) {
        KissConnection connection = newConnection(frame.routeBack());
        connections.add(connection);
        station.execute(() -> listener.incoming(connection.stationEnd));
        open(connection).receive(frame);
        return;
      } else if (type == FrameType.SABM) {
        reports.tncSays("CONNECT REQUEST fm " + frame.routeBack());
      }
    }
    int frameBytes = setup.profile().frameBytes();
    boolean negotiates = frame.isCommand() && type == FrameType.XID && !mustUse20;
    Optional<Frame> response =
        negotiates
            ? knownPeers.of(frame.routeBack()).respondToEarlyXid(frame, frameBytes)
            : Optional.empty();
    response.or(() -> DataLink.answerWithoutLink(frame, frameBytes)).ifPresent(radio::transmit);
  }

  private void monitor(Frame frame) {
    if (FrameMonitor.shows(commands.common.monitorMode(), frame, !links().isEmpty())) {
      reports.monitored(new MonitorFrame(commands.common.monitorHeader(frame), frame.info()));
    }
  }

  void notice(String message) {
    reports.tncSays(message);
  }

  @Override
  public void planBursts() {
    links().forEach(DataLink::planBurst);
  }

  @Override
  public boolean isStationBusy() {
    return connections.stream().anyMatch(KissConnection::isStationBusy);
  }

  /** One link at a time sends a burst that polls, so that its peer has the channel to answer. */
  @Override
  public List<Frame> takeFrames(List<Frame> queued, long bits) {
    List<Frame> frames = new ArrayList<>(queued);
    List<Frame> pollingBurst = List.of();
    long left = bits;
    for (KissConnection connection : List.copyOf(connections)) {
      Optional<DataLink> link = connection.link();
      boolean mayPoll = links().stream().noneMatch(DataLink::hasJustPolled);
      List<Frame> own = link.isPresent() ? link.get().takeFrames(left, mayPoll) : List.of();
      left -= own.stream().mapToLong(frame -> Hdlc.bitsOnAir(frame.encode())).sum();
      connection.updateCounters();
      if (mayPoll && link.filter(DataLink::hasJustPolled).isPresent()) {
        pollingBurst = own;
        connections.remove(connection);
        connections.add(connection);
      } else {
        frames.addAll(own);
      }
    }
    frames.addAll(pollingBurst);
    if (commands.values.get(Parameter.TRANSMIT) == 0) {
      return List.of();
    }
    frames.forEach(this::monitor);
    return frames;
  }
}
