package org.hostbin.tnc.agw;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent.Cause;
import org.hostbin.link.Route;
import org.hostbin.tnc.BoundedReports;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.ax25.Frame;
import org.jspecify.annotations.Nullable;

/** Our links in the server. It gives each its reports, and places calls when their turn comes. */
final class LinkTable {
  private final AgwTnc.Setup setup;
  private final ServerSession server;
  private final TncListener listener;
  private final AgwConnection.Context context;
  private final List<AgwConnection> connections = new ArrayList<>();

  /** The way back to the latest caller heard. The server's own report names no digipeaters. */
  private Optional<Route> lastCaller = Optional.empty();

  private @Nullable Runnable whenAllEnded;

  LinkTable(
      AgwTnc.Setup setup,
      ServerSession server,
      Scheduler driver,
      Executor station,
      BoundedReports reports,
      TncListener listener) {
    this.setup = setup;
    this.server = server;
    this.listener = listener;
    context =
        new AgwConnection.Context(
            setup, server::send, driver, station, reports, () -> driver.execute(this::proceed));
  }

  /** Any thread may ask for one. Nothing happens until it is given to {@link #call}. */
  AgwConnection newConnection(Route route) {
    return new AgwConnection(
        LinkAddress.of(setup.agw().radioPort(), setup.mycall(), route), context);
  }

  void call(AgwConnection connection) {
    if (whenAllEnded != null) {
      connection.forget(Cause.TNC_FAILED, "the TNC is closed");
    } else if (connection.address.via().size() > LinkAddress.MAX_DIGIPEATERS) {
      connection.forget(
          Cause.REFUSED, "AGWPE takes at most " + LinkAddress.MAX_DIGIPEATERS + " digipeaters");
    } else if (count() >= setup.profile().maxChannels()) {
      connection.forget(Cause.FAILED, "no channel is free");
    } else {
      connections.add(connection);
      proceed();
    }
  }

  /** Places the calls that wait for the server, or for an earlier link to the same station. */
  void proceed() {
    connections.removeIf(AgwConnection::isGone);
    for (AgwConnection one : connections) {
      if (one.isWaiting()
          && server.isReady()
          && find(one.address.radioPort(), one.address.peer()).isEmpty()) {
        one.call();
      }
    }
    if (whenAllEnded != null && count() == 0) {
      whenAllEnded.run();
    }
  }

  int count() {
    return (int) connections.stream().filter(one -> !one.hasEnded()).count();
  }

  private Optional<AgwConnection> find(int radioPort, String peer) {
    return find(address -> address.is(radioPort, peer));
  }

  private Optional<AgwConnection> find(Predicate<LinkAddress> test) {
    return connections.stream()
        .filter(one -> one.isInServer() && test.test(one.address))
        .findFirst();
  }

  void received(AgwFrame frame) {
    // A count has our callsign first, and the other reports have it second.
    boolean isFromUs = isMycall(frame.from());
    if (!isFromUs && !isMycall(frame.to())) {
      return;
    }
    String peer = isFromUs ? frame.to() : frame.from();
    Optional<AgwConnection> link = find(frame.radioPort(), peer);
    switch (frame.kind()) {
      case AgwFrame.CONNECT -> connected(frame, peer, link);
      case AgwFrame.DATA -> link.ifPresent(one -> one.received(frame));
      case AgwFrame.OUTSTANDING ->
          link.filter(any -> frame.data().size() >= Integer.BYTES)
              .ifPresent(one -> one.counted(frame.data().littleEndian(0, Integer.BYTES)));
      // LinBPQ gives this report the radio port of our latest request, whatever that was about.
      case AgwFrame.DISCONNECT ->
          link.or(() -> find(address -> address.hasPeer(peer)))
              .ifPresent(one -> one.disconnected(frame.saysRetriedOut()));
      default -> {}
    }
  }

  private boolean isMycall(String name) {
    return Callsign.tryParse(name).equals(Optional.of(setup.mycall()));
  }

  private void connected(AgwFrame report, String peer, Optional<AgwConnection> known) {
    if (known.isPresent() && !(known.get().hasEnded() && report.saysIncoming())) {
      known.get().connected();
      return;
    }
    known.ifPresent(earlier -> earlier.forget(Cause.CLOSED, "disconnected"));
    Optional<Route> route =
        Callsign.tryParse(peer)
            .map(
                call ->
                    lastCaller
                        .filter(back -> back.destination().equals(call))
                        .orElse(Route.to(call)));
    LinkAddress address = new LinkAddress(report.radioPort(), setup.mycall(), peer, route);
    if (!report.saysIncoming()
        || whenAllEnded != null
        || count() >= setup.profile().maxChannels()) {
      // It is a call that we have given up, or a caller for whom there is no room.
      server.send(address.request(AgwFrame.DISCONNECT, Bytes.EMPTY));
      return;
    }
    AgwConnection connection = new AgwConnection(address, context);
    connections.add(connection);
    context.station().execute(() -> listener.incoming(connection.stationEnd));
    connection.connected();
  }

  /** The server has heard this frame on the air. */
  void heard(int radioPort, Frame frame) {
    if (frame.route().destination().equals(setup.mycall()) && frame.nextDigipeater().isEmpty()) {
      if (frame.control().type().isCall()) {
        lastCaller = Optional.of(frame.routeBack());
      }
      find(radioPort, frame.source().toString()).ifPresent(one -> one.heard(frame));
    }
  }

  /** Calls that are not placed yet go on waiting for the server. */
  void serverLost() {
    for (AgwConnection one : connections) {
      if (one.isInServer()) {
        one.forget(Cause.FAILED, "the AGWPE server was lost");
      }
    }
  }

  /** Closes every link and takes no new ones. {@code done} may run more than once. */
  void closeAll(Runnable done) {
    whenAllEnded = done;
    connections.forEach(AgwConnection::close);
    proceed();
  }

  /** Asks the server to disconnect whatever is left, and waits for nothing. */
  void endAll(Cause cause, String reason) {
    whenAllEnded = () -> {};
    for (AgwConnection one : connections) {
      one.abandon(cause, reason);
      one.forget(cause, reason);
    }
  }
}
