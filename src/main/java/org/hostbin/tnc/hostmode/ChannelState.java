package org.hostbin.tnc.hostmode;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.PlainDataFilter;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.jspecify.annotations.Nullable;

/**
 * What the driver knows about one link. It belongs to the driver's thread and makes no requests
 * itself; the station sees it only as a {@link HostModeLink}.
 *
 * <pre>
 * Phase          Event                                       Next phase
 * CONNECTING     the TNC reports the link up                 CONNECTED
 *                the call is handed to a node                AWAITING_NODE
 * AWAITING_NODE  the node reports the peer connected         CONNECTED
 * any            the link ends, or the call or the TNC fails ENDED
 * </pre>
 *
 * <p>In any phase the station may ask for a disconnect. The phase stays as it is until the link has
 * ended.
 */
final class ChannelState {
  /**
   * With this many frames waiting for the station's thread, the channel is not polled. The TNC then
   * fills up and sends the peer RNR until the station catches up.
   */
  private static final int MAX_UNDELIVERED_FRAMES = 64;

  /** How long a closing link may go without an acknowledgement before its queue is given up. */
  private static final Duration DRAIN_TIMEOUT = Duration.ofMinutes(2);

  /** How long the peer gets to answer a disconnect: it may be in the middle of a long burst. */
  private static final Duration DISCONNECT_TIMEOUT = Duration.ofSeconds(30);

  private static final Duration WRITE_RETRY_DELAY = Duration.ofSeconds(1);
  private static final Duration IDLE_COUNTS_INTERVAL = Duration.ofSeconds(5);

  /** A third {@code D} (disconnect) frees a channel whatever its state. */
  private static final int MAX_DISCONNECTS = 3;

  private enum Phase {
    CONNECTING,
    AWAITING_NODE,
    CONNECTED,
    ENDED
  }

  /** When the link is to be disconnected. A request can only move down this list. */
  private enum DisconnectRequest {
    NONE,
    AFTER_DRAIN,
    IMMEDIATE
  }

  final Optional<Route> route;
  final Duration createdAt;

  /**
   * The latest reply to {@code L} (channel status). It is the only mutable field that other threads
   * may read.
   */
  volatile ChannelCounts lastCounts = new ChannelCounts(0, 0, 0, 0, 0, 0);

  final RetryCountSizer sizer;

  private final boolean adapts;
  private final Scheduler clock;
  private final Executor station;
  private final AtomicInteger undeliveredFrames = new AtomicInteger();
  private final Deque<Bytes> unwritten = new ArrayDeque<>();
  private final Deque<Integer> sizesInTnc = new ArrayDeque<>();
  private final PlainDataFilter plainData =
      new PlainDataFilter(this::receivedPlainData, reason -> disturbed(reason, false));
  private int pid = Frame.PID_NO_LAYER_3;
  private Consumer<LinkEvent> listener = event -> {};
  private CallSyntax.@Nullable NodeAnswers nodeAnswers;
  private LinkEvent.@Nullable Ended nodeFailure;
  private Phase phase = Phase.CONNECTING;
  private DisconnectRequest disconnectRequest = DisconnectRequest.NONE;
  private boolean needsParameters;
  private long acknowledgedBytes;
  private int disconnectsSent;
  private Duration lastProgressAt;
  private Duration nextWriteAt = Duration.ZERO;
  private Duration nextCountsAt = Duration.ZERO;

  ChannelState(Optional<Route> route, TncProfile profile, Scheduler clock, Executor station) {
    sizer = new RetryCountSizer(profile.frameBytes());
    // A TNC that does not count its queue gives no sign of which frames it had to repeat.
    adapts = profile.adapts() && !profile.has(TncProfile.Quirk.QUEUE_COUNTS_ZERO);
    this.route = route;
    this.clock = clock;
    this.station = station;
    createdAt = clock.now();
    lastProgressAt = createdAt;
  }

  void deliverTo(Consumer<LinkEvent> listener) {
    this.listener = listener;
  }

  void queue(Bytes frame) {
    if (!hasEnded()) {
      unwritten.add(frame);
    }
  }

  void close() {
    if (disconnectRequest == DisconnectRequest.NONE) {
      disconnectRequest =
          isConnected() ? DisconnectRequest.AFTER_DRAIN : DisconnectRequest.IMMEDIATE;
      lastProgressAt = clock.now();
    }
  }

  void drop() {
    disconnectRequest = DisconnectRequest.IMMEDIATE;
    unwritten.clear();
  }

  boolean isClosing() {
    return disconnectRequest != DisconnectRequest.NONE;
  }

  boolean isConnected() {
    return phase == Phase.CONNECTED;
  }

  boolean hasEnded() {
    return phase == Phase.ENDED;
  }

  /**
   * Marks this as a call that a node places for us. The link is not up until the node says so,
   * whatever the TNC reports.
   */
  void awaitNode(CallSyntax.NodeAnswers answers) {
    phase = Phase.AWAITING_NODE;
    nodeAnswers = answers;
  }

  void connected(boolean inherited, boolean wasCalled) {
    if (phase == Phase.CONNECTING) {
      enterConnected(inherited, wasCalled);
    }
  }

  private void enterConnected(boolean inherited, boolean wasCalled) {
    phase = Phase.CONNECTED;
    needsParameters = wasCalled;
    emit(new LinkEvent.Connected(inherited));
  }

  /** Returns true once for an incoming link, whose channel may have old or unset parameters. */
  boolean takeNeedsParameters() {
    boolean needed = needsParameters;
    needsParameters = false;
    return needed;
  }

  /** Host mode carries no protocol identifier with a frame, but some TNCs report each change. */
  void setPid(int pid) {
    this.pid = pid;
  }

  void received(Bytes frame) {
    plainData.accept(pid, frame);
  }

  private void receivedPlainData(Bytes frame) {
    if (phase == Phase.AWAITING_NODE) {
      NodeCall.read(requireNonNull(nodeAnswers), frame).ifPresent(this::nodeAnswered);
    } else if (!frame.isEmpty()) {
      undeliveredFrames.incrementAndGet();
      emit(new LinkEvent.Received(frame));
      station.execute(undeliveredFrames::decrementAndGet);
    }
  }

  private void nodeAnswered(NodeCall.Answer answer) {
    if (answer instanceof NodeCall.Connected connected) {
      enterConnected(false, false);
      receivedPlainData(connected.firstData());
    } else if (answer instanceof NodeCall.Failed failed) {
      nodeFailure = failed.end();
      drop();
    }
  }

  boolean isStationBacklogged() {
    return undeliveredFrames.get() >= MAX_UNDELIVERED_FRAMES;
  }

  void disturbed(String reason, boolean peerKnows) {
    nextCountsAt = Duration.ZERO;
    if (isConnected()) {
      emit(new LinkEvent.Disturbed(reason, peerKnows));
    }
  }

  void end(LinkEvent.Cause cause, String reason) {
    if (!hasEnded()) {
      phase = Phase.ENDED;
      unwritten.clear();
      emit(nodeFailure == null ? new LinkEvent.Ended(cause, reason) : nodeFailure);
    }
  }

  /** Whether this poll cycle should ask {@code L} for the channel's queue counts and link state. */
  boolean needsCounts() {
    return isClosing() || isSending() || needsParameters || !isBefore(nextCountsAt);
  }

  boolean isSending() {
    return !unwritten.isEmpty() || !sizesInTnc.isEmpty();
  }

  int framesInTnc() {
    return sizesInTnc.size();
  }

  /**
   * Takes a reply to {@code L} that showed no status message pending, and reports the frames that
   * have left the TNC's queue as acknowledged. A link failure empties that queue too, so this is
   * done only while the link is up.
   */
  void updateCounts(ChannelCounts counts) {
    lastCounts = counts;
    nextCountsAt = clock.now().plus(IDLE_COUNTS_INTERVAL);
    int outstanding = counts.unsent() + counts.unacknowledged();
    if (adapts && counts.isConnected()) {
      sizer.update(counts, List.copyOf(sizesInTnc), Math.max(0, sizesInTnc.size() - outstanding));
    }
    if (counts.isConnected() && sizesInTnc.size() > outstanding) {
      while (sizesInTnc.size() > outstanding) {
        acknowledgedBytes += sizesInTnc.removeFirst();
      }
      lastProgressAt = clock.now();
      emit(new LinkEvent.Acknowledged(acknowledgedBytes));
    }
  }

  boolean hasFrameToWrite() {
    return !unwritten.isEmpty() && disconnectsSent == 0 && !isBefore(nextWriteAt);
  }

  /**
   * Counts the frame as written from now on. If the reply to the write is lost, the TNC may have
   * the frame, so it is never written again.
   */
  Bytes takeFrameToWrite() {
    Bytes frame = unwritten.removeFirst();
    sizesInTnc.add(frame.size());
    return frame;
  }

  /** The TNC refused the frame, so it goes back to the head of the queue for a later try. */
  void writeRefused(Bytes frame) {
    sizesInTnc.removeLast();
    if (disconnectRequest != DisconnectRequest.IMMEDIATE) {
      unwritten.addFirst(frame);
    }
    nextWriteAt = clock.now().plus(WRITE_RETRY_DELAY);
  }

  /**
   * Applies the timeouts, and says whether to send {@code D} (disconnect) now. After a first {@code
   * D} the TNC still sends its queue, but discards what it receives meanwhile, so an orderly close
   * holds {@code D} back until the queue is empty. A second {@code D} discards the TNC's queue, and
   * a third stops it waiting for the peer.
   */
  boolean isDisconnectDue(ChannelCounts counts) {
    if (disconnectRequest == DisconnectRequest.AFTER_DRAIN
        && !isBefore(lastProgressAt.plus(DRAIN_TIMEOUT))) {
      drop();
    } else if (phase == Phase.AWAITING_NODE && !isBefore(createdAt.plus(NodeCall.TIMEOUT))) {
      nodeAnswered(NodeCall.UNANSWERED);
    }
    if (disconnectsSent == 0) {
      return disconnectRequest == DisconnectRequest.IMMEDIATE
          || (disconnectRequest == DisconnectRequest.AFTER_DRAIN && !isSending());
    }
    boolean stillQueued = counts.isConnected() && counts.unsent() + counts.unacknowledged() > 0;
    return (disconnectRequest == DisconnectRequest.IMMEDIATE && disconnectsSent == 1 && stillQueued)
        || !isBefore(
            lastProgressAt.plus(counts.isConnected() ? DRAIN_TIMEOUT : DISCONNECT_TIMEOUT));
  }

  /** Records a {@code D}. If the TNC has ignored even the third, the link is given up. */
  void disconnectSent() {
    lastProgressAt = clock.now();
    if (++disconnectsSent > MAX_DISCONNECTS) {
      end(LinkEvent.Cause.FAILED, "the TNC does not disconnect");
    }
  }

  int disconnectsSent() {
    return disconnectsSent;
  }

  private boolean isBefore(Duration moment) {
    return clock.now().compareTo(moment) < 0;
  }

  private void emit(LinkEvent event) {
    Consumer<LinkEvent> target = listener;
    station.execute(() -> target.accept(event));
  }
}
