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
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;

/** The life of a TNC in host mode: attach, poll in rounds, recover, leave. One thread runs it. */
final class HostModeDriver implements HostModeLine.Listener {
  /** The TNC holds two windows, so polling faster than this would gain nothing on the air. */
  private static final Duration BUSY_INTERVAL = Duration.ofMillis(100);

  private static final Duration IDLE_INTERVAL = Duration.ofMillis(250);

  /** A queue this short is an abort or a last line, which the TNC may finish sending alone. */
  private static final int FRAMES_WORTH_FINISHING = 3;

  /** How long leaving may take once patience has run out, in case the line is out of step. */
  private static final Duration TIME_TO_RESYNCHRONISE = Duration.ofSeconds(20);

  /** With no patience at all: enough to finish writing two windows at 9600 baud. */
  private static final Duration LAST_CHANCE = Duration.ofSeconds(5);

  private final TncSettings settings;
  private final Scheduler scheduler;
  private final Executor station;
  private final TncListener listener;
  private final HostModeLine line;
  private final ChannelTable channels;
  private final PendingCalls calls;
  private final CommandQueue chores;
  private final Alarm nextRound;
  private final Alarm deadline;
  private final List<Runnable> whenLeft = new ArrayList<>();
  private volatile int depth = 1;
  private Runnable pollAgain = () -> {};
  private boolean attached;
  private boolean hurried;
  private boolean finished;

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
    nextRound = new Alarm(scheduler);
    deadline = new Alarm(scheduler);
    line = new HostModeLine(port, settings.profile(), scheduler, this);
    channels = new ChannelTable(listener, station, this::announce);
    chores = new CommandQueue(line);
    calls = new PendingCalls(line, channels, settings.profile(), scheduler);
  }

  void start() {
    line.open();
  }

  /** Other threads may call this and {@link #call}, and nothing else. */
  void ask(List<Request> requests, Consumer<Reply> done) {
    executeAndWake(
        () -> {
          chores.add(requests, reply -> station.execute(() -> done.accept(reply)));
          if (finished) {
            chores.failAll("the TNC is closed");
          }
        });
  }

  Link call(Route route) {
    ChannelState connection = new ChannelState(Optional.of(route), scheduler, station);
    Link link = linkFor(connection);
    scheduler.execute(
        () -> {
          if (finished || isLeaving()) {
            connection.end(LinkEvent.Cause.TNC_FAILED, "the TNC is closed");
          } else {
            calls.add(connection);
          }
        });
    return link;
  }

  private ChannelState announce(Optional<Route> route) {
    ChannelState connection = new ChannelState(route, scheduler, station);
    Link link = linkFor(connection);
    station.execute(() -> listener.incoming(link));
    return connection;
  }

  private Link linkFor(ChannelState connection) {
    HostModeLink link =
        new HostModeLink(
            connection, this::executeAndWake, settings.profile().frameBytes(), () -> depth);
    connection.deliverTo(link::deliver);
    return link;
  }

  /** A reply that misses the TNC's acknowledgement costs a turn of the channel of its own. */
  private void executeAndWake(Runnable request) {
    scheduler.execute(
        () -> {
          request.run();
          if (nextRound.isSet()) {
            nextRound.set(Duration.ZERO, pollAgain);
          }
        });
  }

  @Override
  public void inStep() {
    new TncSetup(
            line, settings.profile(), settings.mycall(), attached ? repeated -> {} : this::notice)
        .run(settings.answersCalls(), this::begin);
  }

  private void begin(TncInfo facts) {
    depth = FrameAllowance.depth(facts);
    if (!attached) {
      attached = true;
      station.execute(() -> listener.ready(facts));
    }
    PollCycle round = new PollCycle(line, channels, settings.profile(), facts, scheduler);
    new ExistingLinks(line, channels).find(facts.channels(), () -> poll(round, facts.channels()));
  }

  private void poll(PollCycle round, int channelCount) {
    if (isLeaving()) {
      channels.inUse().values().forEach(ChannelState::close);
    }
    Runnable again = () -> poll(round, channelCount);
    chores.runOne(() -> calls.place(channelCount, () -> round.run(() -> afterRound(again))));
  }

  private void afterRound(Runnable again) {
    line.provedSound();
    boolean idle = channels.inUse().isEmpty() && chores.isEmpty();
    if (isLeaving() && (idle || hurried)) {
      AsyncLoop.each(
          lastDisconnects().iterator(),
          (channel, next) -> line.command(channel, "D", reply -> next.run()),
          () -> line.leave(this::finish));
    } else {
      pollAgain = again;
      nextRound.set(idle ? IDLE_INTERVAL : BUSY_INTERVAL, again);
    }
  }

  /** A channel for each {@code D} that lets the TNC end the remaining links without a host. */
  private List<Integer> lastDisconnects() {
    List<Integer> targets = new ArrayList<>();
    channels
        .inUse()
        .forEach(
            (channel, connection) -> {
              int needed = connection.framesInTnc() > FRAMES_WORTH_FINISHING ? 2 : 1;
              int missing = Math.max(0, needed - connection.disconnectsSent());
              targets.addAll(Collections.nCopies(missing, channel));
            });
    return targets;
  }

  void leave(Duration patience, Runnable left) {
    if (finished) {
      station.execute(left);
      return;
    }
    whenLeft.add(left);
    calls.endAll(LinkEvent.Cause.CLOSED, "the call was cancelled");
    if (attached && !patience.isZero()) {
      deadline.set(patience, () -> hurry(TIME_TO_RESYNCHRONISE));
    } else {
      hurry(LAST_CHANCE);
    }
  }

  private void hurry(Duration limit) {
    hurried = true;
    deadline.set(limit, this::finish);
  }

  private boolean isLeaving() {
    return !whenLeft.isEmpty();
  }

  @Override
  public void outOfStep(String reason) {
    nextRound.cancel();
    chores.failAll("bytes were lost on the cable to the TNC");
    notice("Out of step with the TNC (" + reason + "); resynchronising.");
    channels
        .inUse()
        .values()
        .forEach(
            connection -> connection.disturbed("bytes were lost on the cable to the TNC", false));
  }

  @Override
  public void failed(String message) {
    endLinks(LinkEvent.Cause.TNC_FAILED, "the TNC was lost");
    station.execute(() -> listener.failed(message));
    finish();
  }

  private void endLinks(LinkEvent.Cause cause, String reason) {
    calls.endAll(cause, reason);
    channels.inUse().values().forEach(connection -> connection.end(cause, reason));
  }

  private void finish() {
    finished = true;
    nextRound.cancel();
    deadline.cancel();
    line.close();
    chores.failAll("the TNC is closed");
    endLinks(LinkEvent.Cause.CLOSED, "disconnected");
    whenLeft.forEach(station::execute);
    whenLeft.clear();
  }

  private void notice(String message) {
    station.execute(() -> listener.notice(message));
  }
}
