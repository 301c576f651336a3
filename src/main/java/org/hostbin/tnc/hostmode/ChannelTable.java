package org.hostbin.tnc.hostmode;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * Maps TNC channels to their links, and routes each status message and frame from the TNC to its
 * link or to the listener.
 */
final class ChannelTable {
  private static final int MAX_UNDELIVERED_REPORTS = 256;

  private final TncListener listener;
  private final Executor station;
  private final Function<Optional<Route>, ChannelState> createIncoming;
  private final Map<Integer, ChannelState> states = new TreeMap<>();
  private final AtomicInteger undeliveredReports = new AtomicInteger();
  private String monitorHeader = "";

  /** {@code createIncoming} makes the state for an incoming link and tells the station about it. */
  ChannelTable(
      TncListener listener,
      Executor station,
      Function<Optional<Route>, ChannelState> createIncoming) {
    this.listener = listener;
    this.station = station;
    this.createIncoming = createIncoming;
  }

  Optional<ChannelState> on(int channel) {
    return Optional.ofNullable(inUse().get(channel));
  }

  /** The links that have not ended, by channel. */
  Map<Integer, ChannelState> inUse() {
    states.values().removeIf(ChannelState::hasEnded);
    return Collections.unmodifiableMap(states);
  }

  void assign(int channel, ChannelState channelState) {
    states.put(channel, channelState);
  }

  void addIncoming(int channel, Optional<Route> route, boolean inherited) {
    ChannelState channelState = createIncoming.apply(route);
    assign(channel, channelState);
    channelState.connected(inherited, true);
  }

  /** Takes one item that the poll command {@code G} returned. */
  void dispatch(Reply item) {
    switch (item.code()) {
      case DATA -> on(item.channel()).ifPresent(channelState -> channelState.received(item.body()));
      case STATUS -> status(item.channel(), LinkStatus.parse(item.text()));
      case MONITOR_HEADER -> monitor(new MonitorFrame(item.text(), Bytes.EMPTY));
      case MONITOR_HEADER_WITH_PAYLOAD -> monitorHeader = item.text();
      case MONITOR_PAYLOAD -> {
        monitor(new MonitorFrame(monitorHeader, item.body()));
        monitorHeader = "";
      }
      case DONE, TEXT, REFUSED -> {}
    }
  }

  private void status(int channel, LinkStatus status) {
    ChannelState channelState = inUse().get(channel);
    if (channelState != null) {
      status(channelState, status);
    } else if (channel != 0 && status.kind() == LinkStatus.Kind.CONNECTED) {
      addIncoming(channel, status.route(), false);
    } else if (channel == 0) {
      notice(status);
    }
  }

  private void status(ChannelState channelState, LinkStatus status) {
    switch (status.kind()) {
      case CONNECTED -> {
        if (channelState.isConnected()) {
          // The side that caused a link reset sees it only as a second CONNECTED.
          channelState.disturbed("the link was reset", true);
        } else {
          channelState.connected(false, false);
        }
      }
      case LINK_RESET -> channelState.disturbed("the link was reset", true);
      case FRAME_REJECT -> channelState.disturbed("a frame was rejected and the link reset", true);
      case DISCONNECTED -> channelState.end(LinkEvent.Cause.CLOSED, "disconnected");
      case BUSY -> channelState.end(LinkEvent.Cause.REFUSED, "the station is busy");
      case LINK_FAILURE ->
          channelState.end(
              LinkEvent.Cause.FAILED, channelState.isConnected() ? "link failure" : "no answer");
      case PID_CHANGED -> status.pid().ifPresent(channelState::setPid);
      case CONNECT_REQUEST, OTHER -> notice(status);
    }
  }

  private void notice(LinkStatus status) {
    report(() -> listener.notice("The TNC reports: " + status.text()));
  }

  private void monitor(MonitorFrame frame) {
    report(() -> listener.monitored(frame));
  }

  /**
   * Passes a notice or monitored frame to the station, or drops it if the station is too far
   * behind. Channel 0 must be polled regardless, or its items would fill the TNC's memory.
   */
  private void report(Runnable delivery) {
    if (undeliveredReports.get() < MAX_UNDELIVERED_REPORTS) {
      undeliveredReports.incrementAndGet();
      station.execute(
          () -> {
            undeliveredReports.decrementAndGet();
            delivery.run();
          });
    }
  }
}
