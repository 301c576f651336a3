package org.hostbin.station;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Connection;
import org.hostbin.settings.ChatMode;
import org.hostbin.tnc.AdaptiveFrameSize;
import org.hostbin.tnc.LinkCounters;
import org.hostbin.tnc.TelnetEscaping;
import org.jspecify.annotations.Nullable;

/** One link as its session sees it: what has been sent on it, and what is known of the peer. */
final class TrackedLink {
  /** Typed lines wait while this much is unacknowledged. */
  private static final int MAX_BACKLOG_BYTES = 4096;

  /** Only a peer that keeps asking and takes no answers lets this much pile up. */
  private static final int MAX_UNACKNOWLEDGED_ANSWER_BYTES = 256 * 1024;

  final AirBytes airBytes = new AirBytes();

  private final Link link;
  private final boolean incoming;
  private final Duration silenceLimit;
  private final ChatMode chatMode;
  private final Optional<Route> route;
  private final boolean isTelnet;
  private volatile boolean peerIsBbs;
  private volatile long sentBytes;
  private volatile long acknowledgedBytes;
  private boolean endedWithCarriageReturn;

  /** So many bytes have arrived by the peer's own word, whatever the TNC has counted. */
  private volatile long confirmedBytes;

  private LinkEvent.@Nullable Ended failure;

  TrackedLink(Link link, boolean incoming, PathToPeer path) {
    this.link = link;
    this.incoming = incoming;
    route = path.peerBehind(link.route());
    // A bare port is called by a station's name only if it leads to a BBS or node.
    isTelnet = link instanceof TelnetEscaping && path.call().isPresent() && route.isPresent();
    silenceLimit = path.settings().silenceLimit();
    chatMode = path.settingsOf(route.map(Route::destination)).chat();
  }

  void sendLine(String line) {
    send(Bytes.ofUtf8(line + "\r"));
  }

  /** Sends one frame, or several if the bytes do not fit. */
  void send(Bytes bytes) {
    for (Bytes rest = bytes; !rest.isEmpty(); ) {
      // What fits the link's usual limit stays one frame: a header or chat line must not be cut.
      Bytes frame = bytes.size() <= link.maxFrameBytes() ? rest : rest.take(nextFrameBytes());
      link.send(frame);
      endedWithCarriageReturn = frame.at(frame.size() - 1) == '\r';
      rest = rest.drop(frame.size());
    }
    long total = sentBytes + bytes.size();
    sentBytes = total;
  }

  void acknowledged(long totalBytes) {
    acknowledgedBytes = totalBytes;
  }

  /** All that has been sent is known to have arrived. */
  void confirmAllSent() {
    confirmedBytes = sentBytes;
  }

  void setPeerIsBbs(boolean isBbs) {
    peerIsBbs = isBbs;
  }

  /** Says why we are ending the link. Only the first reason counts. */
  void setFailure(LinkEvent.Cause cause, String reason) {
    failure = failure == null ? new LinkEvent.Ended(cause, reason) : failure;
  }

  /** A link that we have ended for a failure has failed, whatever the TNC calls its end. */
  LinkEvent.Ended explain(LinkEvent.Ended end) {
    return failure == null ? end : failure;
  }

  /** The station at the far end, behind any nodes. */
  Optional<Route> route() {
    return route;
  }

  Optional<Route> firstHop() {
    return link.route();
  }

  void stopTelnetEscaping() {
    if (link instanceof TelnetEscaping telnet) {
      telnet.stopEscaping();
    }
  }

  boolean isTelnet() {
    return isTelnet;
  }

  Connection.Status status(Connection.State state) {
    return link instanceof LinkCounters counters
        ? new Connection.Status(state, counters.queuedFrames(), counters.retries())
        : new Connection.Status(state, 0, 0);
  }

  String peer() {
    return PeerNames.nameOf(route);
  }

  long unacknowledgedBytes() {
    return sentBytes - Math.max(acknowledgedBytes, confirmedBytes);
  }

  boolean hasBacklog() {
    return unacknowledgedBytes() >= MAX_BACKLOG_BYTES;
  }

  boolean isFlooded() {
    return unacknowledgedBytes() > MAX_UNACKNOWLEDGED_ANSWER_BYTES;
  }

  boolean allowsChat(boolean peerHasShownIt) {
    return chatMode == ChatMode.ON || (chatMode == ChatMode.AUTO && peerHasShownIt);
  }

  boolean isIncoming() {
    return incoming;
  }

  boolean peerIsBbs() {
    return peerIsBbs;
  }

  Duration silenceLimit() {
    return silenceLimit;
  }

  long sentBytes() {
    return sentBytes;
  }

  long acknowledgedBytes() {
    return acknowledgedBytes;
  }

  boolean endedWithCarriageReturn() {
    return endedWithCarriageReturn;
  }

  /** The best size for the next frame, which may change from one to the next. */
  int nextFrameBytes() {
    return link instanceof AdaptiveFrameSize adaptive
        ? adaptive.nextFrameBytes()
        : link.maxFrameBytes();
  }

  boolean isPacketRadio() {
    return link.isPacketRadio();
  }

  boolean hasRoom() {
    return link.hasRoom();
  }

  /** Some TNCs go on counting frames that have arrived, and would never be done with them. */
  void close() {
    if (acknowledgedBytes < sentBytes && unacknowledgedBytes() == 0) {
      link.drop();
    } else {
      link.close();
    }
  }

  void drop() {
    link.drop();
  }
}
