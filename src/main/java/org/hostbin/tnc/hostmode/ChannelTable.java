package org.hostbin.tnc.hostmode;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.tnc.BoundedReports;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.adapt.LossEstimate;
import org.hostbin.tnc.adapt.RecentPaths;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * Maps TNC channels to their links, and routes each status message and frame from the TNC to its
 * link or to the listener.
 */
final class ChannelTable {
  private final BoundedReports reports;
  private final Function<Optional<Route>, ChannelState> createIncoming;
  private final Map<Integer, ChannelState> states = new TreeMap<>();

  private final RecentPaths<LossEstimate> lossByPath = new RecentPaths<>(LossEstimate::new);
  private String monitorHeader = "";

  /** {@code createIncoming} makes the state for an incoming link and tells the station about it. */
  ChannelTable(
      TncListener listener,
      Executor station,
      Function<Optional<Route>, ChannelState> createIncoming) {
    reports = new BoundedReports(listener, station);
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
    channelState.route.map(lossByPath::of).ifPresent(channelState.sizer::continueFrom);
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
      case MONITOR_HEADER -> reports.monitored(new MonitorFrame(item.text(), Bytes.EMPTY));
      case MONITOR_HEADER_WITH_PAYLOAD -> monitorHeader = item.text();
      case MONITOR_PAYLOAD -> {
        reports.monitored(new MonitorFrame(monitorHeader, item.body()));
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
      reports.tncSays(status.text());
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
      case CONNECT_REQUEST, OTHER -> reports.tncSays(status.text());
    }
  }
}
