package org.hostbin.station;

import java.time.Duration;
import org.hostbin.base.LineBuffer;
import org.hostbin.bbs.PromptReader;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Connection;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.StationSettings;
import org.hostbin.tnc.AdaptiveFrameSize;
import org.hostbin.tnc.LinkCounters;
import org.jspecify.annotations.Nullable;

/** One link as its session sees it: what has been sent on it, and what is known of the peer. */
final class TrackedLink {
  /** Typed lines wait while this much is unacknowledged. */
  private static final int MAX_BACKLOG_BYTES = 4096;

  /** Only a peer that keeps asking and takes no answers lets this much pile up. */
  private static final int MAX_UNACKNOWLEDGED_ANSWER_BYTES = 256 * 1024;

  private final Link link;
  private final boolean incoming;
  private final Duration silenceLimit;
  private final ChatMode chatMode;
  private final LineBuffer lines = new LineBuffer();
  private volatile boolean peerIsBbs;
  private volatile long sentBytes;
  private volatile long acknowledgedBytes;
  private boolean endedWithCarriageReturn;

  private @Nullable String fault;

  TrackedLink(Link link, boolean incoming, StationSettings settings) {
    this.link = link;
    this.incoming = incoming;
    silenceLimit = settings.silenceLimit();
    PeerSettings peer = settings.peers().apply(link.route().map(Route::destination));
    chatMode = peer.chat();
    peerIsBbs = peer.isBbs();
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

  void noteText(Bytes text) {
    if (lines.add(text).stream().anyMatch(PromptReader::identifiesBbs)) {
      peerIsBbs = true;
    }
  }

  /** Says that the link is being dropped for a fault in hostbin or a plugin. */
  void setFault(String reason) {
    fault = fault == null ? reason : fault;
  }

  /** A link that was dropped for a fault has failed, whatever the TNC calls its end. */
  LinkEvent.Ended explain(LinkEvent.Ended end) {
    return fault == null ? end : new LinkEvent.Ended(LinkEvent.Cause.FAILED, fault);
  }

  Connection.Status status(Connection.State state) {
    return link instanceof LinkCounters counters
        ? new Connection.Status(state, counters.queuedFrames(), counters.retries())
        : new Connection.Status(state, 0, 0);
  }

  String peer() {
    return PeerNames.nameOf(link.route());
  }

  long unacknowledgedBytes() {
    return sentBytes - acknowledgedBytes;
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

  void close() {
    link.close();
  }

  void drop() {
    link.drop();
  }
}
