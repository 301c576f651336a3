package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;

/**
 * Runs a TNC in host mode: attaches to it, polls it in cycles, recovers from lost synchronisation,
 * and returns it to terminal mode. All its state belongs to the driver's thread.
 *
 * <pre>
 * Phase          Event                                             Next phase
 * RUNNING        close()                                           DRAINING
 * DRAINING       the drain timeout expires, or is zero, or the TNC
 *                was not yet ready when close() was called         FORCING_CLOSE
 *                a poll cycle ends with no link or command left    CLOSED, after JHOST0
 * FORCING_CLOSE  a poll cycle ends                                 CLOSED, after D and JHOST0
 *                its own timeout expires                           CLOSED
 * any            the TNC or its port fails                         CLOSED
 * </pre>
 *
 * <p>{@code D} disconnects a channel, and {@code JHOST0} leaves host mode. Setting the TNC up is
 * not a phase: it is done again after each resynchronisation, also while closing.
 */
final class HostModeDriver implements HostModeLine.Listener {
  /** The TNC has two windows of frames queued, so polling faster would gain nothing on the air. */
  private static final Duration BUSY_POLL_INTERVAL = Duration.ofMillis(100);

  private static final Duration IDLE_POLL_INTERVAL = Duration.ofMillis(250);

  /**
   * When closing by force, a TNC queue this short is an abort message or a last line, so the TNC is
   * left to send it. A longer one is discarded.
   */
  private static final int MAX_FRAMES_LEFT_TO_TNC = 3;

  /** How long closing may take after the drain timeout: enough to resynchronise first. */
  private static final Duration FORCED_CLOSE_TIMEOUT = Duration.ofSeconds(20);

  /**
   * How long closing may take with no drain time: enough to finish writing two windows of frames at
   * 9600 baud.
   */
  private static final Duration IMMEDIATE_CLOSE_TIMEOUT = Duration.ofSeconds(5);

  private enum Phase {
    RUNNING,
    DRAINING,
    FORCING_CLOSE,
    CLOSED
  }

  private final TncSettings settings;
  private final Scheduler scheduler;
  private final Executor station;
  private final TncListener listener;
  private final HostModeLine line;
  private final ChannelTable channels;
  private final ChannelSettings channelSettings;
  private final PendingCalls pendingCalls;
  private final CommandQueue commandQueue;
  private final Alarm nextCycle;
  private final Alarm closeTimer;
  private final List<Runnable> closeCallbacks = new ArrayList<>();
  private volatile int queueDepth = 1;
  private Runnable pollAgain = () -> {};
  private Phase phase = Phase.RUNNING;
  private boolean readyReported;

  HostModeDriver(
      Port port,
      TncSettings settings,
      Scheduler scheduler,
      Executor station,
      TncListener listener) {
    this.settings = settings;
    this.scheduler = scheduler;
    this.station = station;
    this.listener = listener;
    nextCycle = new Alarm(scheduler);
    closeTimer = new Alarm(scheduler);
    line = new HostModeLine(port, settings.profile(), scheduler, this);
    channels = new ChannelTable(listener, station, this::createIncoming);
    commandQueue = new CommandQueue(line);
    channelSettings = new ChannelSettings(line, settings.mycall());
    pendingCalls = new PendingCalls(line, channels, channelSettings, settings.profile(), scheduler);
  }

  void start() {
    line.open();
  }

  /**
   * Queues requests for channel 0. Other threads may call this and {@link #call}, and nothing else.
   */
  void ask(List<Request> requests, Consumer<Reply> done) {
    executeAndWake(
        () -> {
          requests.stream()
              .filter(Request::isCommand)
              .forEach(command -> settings.saved().leaveSet(command.body().latin1()));
          commandQueue.add(requests, reply -> station.execute(() -> done.accept(reply)));
          if (phase == Phase.CLOSED) {
            commandQueue.failAll("the TNC is closed");
          }
        });
  }

  Link call(Route route) {
    ChannelState channelState =
        new ChannelState(Optional.of(route), settings.profile(), scheduler, station);
    Link link = linkFor(channelState);
    scheduler.execute(
        () -> {
          if (phase != Phase.RUNNING) {
            channelState.end(LinkEvent.Cause.TNC_FAILED, "the TNC is closed");
          } else {
            pendingCalls.add(channelState);
          }
        });
    return link;
  }

  private ChannelState createIncoming(Optional<Route> route) {
    ChannelState channelState = new ChannelState(route, settings.profile(), scheduler, station);
    Link link = linkFor(channelState);
    station.execute(() -> listener.incoming(link));
    return channelState;
  }

  private Link linkFor(ChannelState channelState) {
    HostModeLink link =
        new HostModeLink(
            channelState, this::executeAndWake, settings.profile().frameBytes(), () -> queueDepth);
    channelState.deliverTo(link::deliver);
    return link;
  }

  /**
   * Runs {@code request} on the driver's thread and starts the next poll cycle at once. Data that
   * reaches the TNC in time goes out with its pending acknowledgement; later it needs a
   * transmission of its own.
   */
  private void executeAndWake(Runnable request) {
    scheduler.execute(
        () -> {
          request.run();
          if (nextCycle.isSet()) {
            nextCycle.set(Duration.ZERO, pollAgain);
          }
        });
  }

  @Override
  public void inSync() {
    settings.saved().read(line, this::setUp);
  }

  private void setUp() {
    new TncSetup(
            line,
            settings.profile(),
            settings.mycall(),
            readyReported ? repeated -> {} : this::notice)
        .run(settings.answersCalls(), this::startPolling);
  }

  private void startPolling(TncInfo info) {
    queueDepth = FrameAllowance.queueDepth(info);
    if (!readyReported) {
      readyReported = true;
      station.execute(() -> listener.ready(info));
    }
    PollCycle cycle =
        new PollCycle(line, channels, channelSettings, settings.profile(), info, scheduler);
    new ExistingLinks(line, channels, channelSettings, info, this::disconnectForeignLink)
        .find(() -> poll(cycle, info.channels()));
  }

  /** The station never hears of such a link, so it cannot send anything on it. */
  private void disconnectForeignLink(int channel, Callsign callsign) {
    notice("Disconnecting a link that the TNC has under the callsign " + callsign + ".");
    ChannelState link = new ChannelState(Optional.empty(), settings.profile(), scheduler, station);
    link.drop();
    channels.assign(channel, link);
  }

  private void poll(PollCycle cycle, int channelCount) {
    if (isClosing()) {
      channels.inUse().values().forEach(ChannelState::close);
    }
    Runnable again = () -> poll(cycle, channelCount);
    commandQueue.runOne(
        () -> pendingCalls.place(channelCount, () -> cycle.run(() -> afterCycle(again))));
  }

  private void afterCycle(Runnable again) {
    line.resetSyncLossCount();
    boolean idle = channels.inUse().isEmpty() && commandQueue.isEmpty();
    if (isClosing() && (idle || phase == Phase.FORCING_CLOSE)) {
      AsyncLoop.each(
          finalDisconnects().iterator(),
          (channel, next) -> line.command(channel, "D", reply -> next.run()),
          () -> settings.saved().putBack(line, () -> line.exitHostMode(this::finish)));
    } else {
      pollAgain = again;
      nextCycle.set(idle ? IDLE_POLL_INTERVAL : BUSY_POLL_INTERVAL, again);
    }
  }

  /**
   * The channels that still need a {@code D} for the TNC to end their links without a host. A
   * channel is listed twice where a second {@code D} is to discard its queue.
   */
  private List<Integer> finalDisconnects() {
    List<Integer> targets = new ArrayList<>();
    channels
        .inUse()
        .forEach(
            (channel, channelState) -> {
              int needed = channelState.framesInTnc() > MAX_FRAMES_LEFT_TO_TNC ? 2 : 1;
              int missing = Math.max(0, needed - channelState.disconnectsSent());
              targets.addAll(Collections.nCopies(missing, channel));
            });
    return targets;
  }

  void close(Duration drainTimeout, Runnable onClosed) {
    if (phase == Phase.CLOSED) {
      station.execute(onClosed);
      return;
    }
    if (phase == Phase.RUNNING) {
      phase = Phase.DRAINING;
    }
    closeCallbacks.add(onClosed);
    pendingCalls.endAll(LinkEvent.Cause.CLOSED, "the call was cancelled");
    if (readyReported && !drainTimeout.isZero()) {
      closeTimer.set(drainTimeout, () -> forceClose(FORCED_CLOSE_TIMEOUT));
    } else {
      forceClose(IMMEDIATE_CLOSE_TIMEOUT);
    }
  }

  private void forceClose(Duration limit) {
    phase = Phase.FORCING_CLOSE;
    closeTimer.set(limit, this::finish);
  }

  private boolean isClosing() {
    return phase == Phase.DRAINING || phase == Phase.FORCING_CLOSE;
  }

  @Override
  public void outOfSync(String reason) {
    nextCycle.cancel();
    commandQueue.failAll("bytes were lost on the cable to the TNC");
    notice("Out of step with the TNC (" + reason + "); resynchronising.");
    channels
        .inUse()
        .values()
        .forEach(
            channelState ->
                channelState.disturbed("bytes were lost on the cable to the TNC", false));
  }

  @Override
  public void failed(String message) {
    endLinks(LinkEvent.Cause.TNC_FAILED, "the TNC was lost");
    station.execute(() -> listener.failed(message));
    finish();
  }

  private void endLinks(LinkEvent.Cause cause, String reason) {
    pendingCalls.endAll(cause, reason);
    channels.inUse().values().forEach(channelState -> channelState.end(cause, reason));
  }

  private void finish() {
    phase = Phase.CLOSED;
    nextCycle.cancel();
    closeTimer.cancel();
    line.close();
    commandQueue.failAll("the TNC is closed");
    endLinks(LinkEvent.Cause.CLOSED, "disconnected");
    closeCallbacks.forEach(station::execute);
    closeCallbacks.clear();
  }

  private void notice(String message) {
    station.execute(() -> listener.notice(message));
  }
}
