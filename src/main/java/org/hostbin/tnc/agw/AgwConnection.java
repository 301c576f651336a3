package org.hostbin.tnc.agw;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.LinkEvent.Cause;
import org.hostbin.tnc.BoundedReports;
import org.hostbin.tnc.ax25.Frame;

/**
 * One link in the server, as the driver's thread sees it.
 *
 * <pre>
 * WAITING        our call is not placed yet      to CALLING when its turn comes
 * CALLING        the server is calling           to UP on C; to GONE on d
 * UP             data flows                      to DRAINING on close; to GONE on d
 * DRAINING       waiting for acknowledgements    to DISCONNECTING when they have come or stalled
 * DISCONNECTING  we have sent d                  to SETTLING on d, or after a timeout
 * SETTLING       ended, but the server may still say so again; then to GONE
 * </pre>
 */
final class AgwConnection {
  /** What a connection needs of the driver. {@code changed} runs when one has ended or is gone. */
  record Context(
      AgwTnc.Setup setup,
      Consumer<AgwFrame> server,
      Scheduler driver,
      Executor station,
      BoundedReports reports,
      Runnable changed) {}

  /** For each hop. The server's own retries end sooner, but some drop a call without a word. */
  private static final Duration CALL_TIMEOUT = Duration.ofMinutes(3);

  private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

  /** Lets one query follow a run of frames, and is too short for any of them to be acknowledged. */
  private static final Duration QUERY_DELAY = Duration.ofMillis(20);

  /** How long a closing link may get nothing acknowledged, beyond the time that its frames need. */
  private static final Duration STALL_TIMEOUT = Duration.ofMinutes(1);

  private static final Duration DISCONNECT_TIMEOUT = Duration.ofSeconds(30);

  /** LinBPQ reports our disconnect twice, and the second report would end a new call. */
  private static final Duration SETTLE_TIME = Duration.ofSeconds(2);

  /**
   * A sound count can look wrong for a moment, so the operator is told only after so many polls.
   */
  private static final int UNCOUNTED_POLLS_BEFORE_NOTICE = 15;

  /** AGWPE cannot tell a peer to wait. This is an hour's frames at 1200 baud. */
  static final int MAX_UNDELIVERED_FRAMES = 2048;

  private enum State {
    WAITING,
    CALLING,
    UP,
    DRAINING,
    DISCONNECTING,
    SETTLING,
    GONE
  }

  final LinkAddress address;
  final AgwLink stationEnd;
  volatile int queuedFrames;

  private final Context context;
  private final OutstandingFrames outstanding;
  private final Alarm timer;
  private final Alarm poll;
  private final Alarm query;
  private final AtomicInteger undelivered = new AtomicInteger();

  /** Short messages that the station gave before the link was up. */
  private final List<Bytes> early = new ArrayList<>();

  private State state = State.WAITING;
  private boolean hasEnded;
  private boolean hasSent;
  private boolean hasReceived;
  private long reportedBytes;
  private long reportedLimit = OutstandingFrames.FIRST_DEPTH;
  private int uncountedPolls;

  AgwConnection(LinkAddress address, Context context) {
    this.address = address;
    this.context = context;
    stationEnd = new AgwLink(this, context.driver(), context.setup().profile().frameBytes());
    outstanding = new OutstandingFrames(context.setup().frameTime());
    timer = new Alarm(context.driver());
    poll = new Alarm(context.driver());
    query = new Alarm(context.driver());
  }

  boolean isWaiting() {
    return state == State.WAITING;
  }

  /** Whether the server's reports about this address concern this connection. */
  boolean isInServer() {
    return state != State.WAITING && state != State.GONE;
  }

  /** Whether the station has been told that the link has ended. */
  boolean hasEnded() {
    return hasEnded;
  }

  boolean isGone() {
    return state == State.GONE;
  }

  private boolean isUp() {
    return state == State.UP || state == State.DRAINING;
  }

  void call() {
    state = State.CALLING;
    context.server().accept(address.callRequest());
    timer.set(
        CALL_TIMEOUT.multipliedBy(1 + address.via().size()),
        () -> abandon(Cause.FAILED, "the AGWPE server has not said what became of the call"));
  }

  /** The server reports the link as connected. On a link that is up, that means a reset. */
  void connected() {
    if (state == State.WAITING || state == State.CALLING) {
      state = State.UP;
      timer.cancel();
      tell(new LinkEvent.Connected(false));
      early.forEach(this::send);
      early.clear();
    } else if (isUp() && (hasSent || hasReceived)) {
      reset();
    } else if (!isUp()) {
      disconnect();
    }
  }

  /**
   * A frame from the peer to us was heard. Dire Wolf reports no reset while it has nothing
   * unacknowledged, so without this a peer's new call would go on in the middle of its old file.
   */
  void heard(Frame frame) {
    if (isUp() && hasReceived && frame.control().type().isCall()) {
      reset();
    }
    askSoon();
  }

  private void reset() {
    hasSent = false;
    hasReceived = false;
    outstanding.reset();
    tell(new LinkEvent.Disturbed("the link was reset", true));
  }

  void received(AgwFrame frame) {
    if (state == State.CALLING) {
      // LinBPQ passes on what its node says to the call.
      context.reports().tncSays(Text.printable(frame.text().strip()));
    } else if (hasEnded || frame.data().isEmpty() || !frame.hasPlainData()) {
      return;
    } else if (undelivered.get() >= MAX_UNDELIVERED_FRAMES) {
      abandon(Cause.FAILED, "data arrived faster than this computer could take it");
    } else {
      hasReceived = true;
      undelivered.incrementAndGet();
      context
          .station()
          .execute(
              () -> {
                undelivered.decrementAndGet();
                stationEnd.deliver(new LinkEvent.Received(frame.data()));
              });
      askSoon();
    }
  }

  void send(Bytes frame) {
    if (isUp()) {
      hasSent = true;
      context.server().accept(address.request(AgwFrame.DATA, frame));
      outstanding.sent(frame.size(), context.driver().now());
      queuedFrames = outstanding.unacknowledged();
      askSoon();
    } else if (state == State.WAITING || state == State.CALLING) {
      early.add(frame);
    }
  }

  private void askSoon() {
    if (isUp() && !query.isSet()) {
      query.set(QUERY_DELAY, this::ask);
    }
  }

  private void ask() {
    if (outstanding.ask(context.driver().now())) {
      context.server().accept(address.request(AgwFrame.OUTSTANDING, Bytes.EMPTY));
    }
    if (outstanding.unacknowledged() > 0 && !poll.isSet()) {
      poll.set(POLL_INTERVAL, this::poll);
    }
  }

  private void poll() {
    if (outstanding.isUncounted(context.driver().now())
        && ++uncountedPolls == UNCOUNTED_POLLS_BEFORE_NOTICE) {
      context
          .reports()
          .notice(
              "The AGWPE server does not count what %s has acknowledged, so no progress is shown. Sending at the pace of %d baud; the key 'bitrate' changes that."
                  .formatted(Text.printable(address.peer()), context.setup().bitrate()));
    }
    ask();
    reportProgress();
  }

  void counted(long count) {
    if (isUp()) {
      outstanding.answered(count, context.driver().now());
      queuedFrames = outstanding.unacknowledged();
      reportProgress();
    }
  }

  private void reportProgress() {
    long bytes = outstanding.acknowledgedBytes();
    long limit = outstanding.frameLimit(context.driver().now());
    boolean hasAdvanced = bytes > reportedBytes;
    if (hasAdvanced || limit > reportedLimit) {
      reportedBytes = bytes;
      reportedLimit = limit;
      context.station().execute(() -> stationEnd.progress(bytes, limit));
    }
    if (hasAdvanced) {
      uncountedPolls = 0;
      if (state == State.DRAINING) {
        drain();
      }
    }
  }

  /** Every server discards what it holds when it is told to disconnect, so that has to wait. */
  void close() {
    if (state == State.UP) {
      state = State.DRAINING;
      drain();
    } else if (state != State.DRAINING) {
      drop();
    }
  }

  private void drain() {
    if (outstanding.unacknowledged() == 0) {
      disconnect();
    } else {
      timer.set(STALL_TIMEOUT.plus(outstanding.timeToDrain(context.driver().now())), this::drop);
    }
  }

  void drop() {
    if (state == State.WAITING) {
      forget(Cause.CLOSED, "the call was cancelled");
    } else if (state == State.CALLING) {
      // Dire Wolf 1.6 goes on calling regardless, so the station is not kept waiting for it.
      abandon(Cause.CLOSED, "the call was cancelled");
    } else if (isUp()) {
      disconnect();
    }
  }

  /** Disconnects, and tells the station at once that the link has ended. */
  void abandon(Cause cause, String reason) {
    if (state == State.WAITING) {
      state = State.GONE;
    } else if (state == State.CALLING || isUp()) {
      disconnect();
    }
    end(cause, reason);
  }

  private void disconnect() {
    enter(State.DISCONNECTING);
    Runnable request =
        () -> context.server().accept(address.request(AgwFrame.DISCONNECT, Bytes.EMPTY));
    request.run();
    timer.set(
        DISCONNECT_TIMEOUT,
        () -> {
          // A second request makes the server stop waiting for the peer.
          request.run();
          settle();
        });
  }

  /** The server reports the link as disconnected; {@code retriedOut} if its retries ran out. */
  void disconnected(boolean retriedOut) {
    if (state == State.DISCONNECTING) {
      settle();
    } else if (state == State.CALLING) {
      forget(
          retriedOut ? Cause.FAILED : Cause.REFUSED,
          retriedOut ? "no answer" : "the station is busy");
    } else if (isUp()) {
      forget(
          retriedOut ? Cause.FAILED : Cause.CLOSED, retriedOut ? "link failure" : "disconnected");
    }
  }

  private void settle() {
    enter(State.SETTLING);
    timer.set(SETTLE_TIME, () -> forget(Cause.CLOSED, "disconnected"));
    end(Cause.CLOSED, "disconnected");
  }

  /** Ends the link without a word to the server, which no longer has it. */
  void forget(Cause cause, String reason) {
    enter(State.GONE);
    end(cause, reason);
  }

  private void enter(State afterData) {
    state = afterData;
    timer.cancel();
    poll.cancel();
    query.cancel();
  }

  private void end(Cause cause, String reason) {
    if (!hasEnded) {
      hasEnded = true;
      tell(new LinkEvent.Ended(cause, reason));
    }
    context.changed().run();
  }

  private void tell(LinkEvent event) {
    context.station().execute(() -> stationEnd.deliver(event));
  }
}
