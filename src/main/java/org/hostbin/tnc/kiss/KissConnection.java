package org.hostbin.tnc.kiss;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.DataLink;
import org.hostbin.tnc.ax25.DataLinkHost;
import org.hostbin.tnc.ax25.Transmitter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/**
 * One connection on a KISS modem, from the station's request for it to its end. It belongs to the
 * driver's thread, and joins a {@link DataLink} to the {@link KissLink} that the station holds.
 */
final class KissConnection implements DataLinkHost {
  /** With this many events waiting for the station's thread, the peer is sent RNR. */
  private static final int MAX_UNDELIVERED_EVENTS = 128;

  /** How long a closing link may go without an acknowledgement before its queue is given up. */
  private static final Duration DRAIN_TIMEOUT = Duration.ofMinutes(2);

  /** How long the peer gets to answer a disconnect: it may be in the middle of a long burst. */
  private static final Duration DISCONNECT_TIMEOUT = Duration.ofSeconds(35);

  /** Enough for an old link to the same station to drain and close. */
  private static final Duration MAX_WAIT_TO_CALL = Duration.ofMinutes(3);

  private enum Phase {
    WAITING_TO_CALL,
    OPEN,
    DRAINING,
    DISCONNECTING,
    ENDED
  }

  final Route route;
  final KissLink stationEnd;

  /** These two are the only mutable fields that other threads may read. */
  volatile int queuedFrames;

  volatile int retries;

  private final KissMultiplexer multiplexer;
  private final Executor station;
  private final Scheduler driver;
  private final Alarm timer;
  private final List<Bytes> queuedBeforeCall = new ArrayList<>();
  private @Nullable DataLink link;
  private Phase phase = Phase.WAITING_TO_CALL;
  private int undeliveredEvents;
  private long framesGiven;
  private int resets;

  /** Bytes that the station sent before it knew of a reset. They never go on the air. */
  private long discardedBytes;

  private long acknowledgedBytes;

  KissConnection(
      Route route,
      KissMultiplexer multiplexer,
      int maxFrameBytes,
      Scheduler driver,
      Executor station) {
    this.route = route;
    this.multiplexer = multiplexer;
    this.driver = driver;
    this.station = station;
    timer = new Alarm(driver);
    stationEnd = new KissLink(this, driver, maxFrameBytes);
  }

  /** Empty while the call waits to be placed, and after the end. */
  Optional<DataLink> link() {
    return Optional.ofNullable(link);
  }

  boolean isWaitingToCall() {
    return phase == Phase.WAITING_TO_CALL;
  }

  boolean hasEnded() {
    return phase == Phase.ENDED;
  }

  void waitToCall(String reasonToRefuse) {
    if (!timer.isSet()) {
      timer.set(MAX_WAIT_TO_CALL, () -> end(LinkEvent.Cause.REFUSED, reasonToRefuse));
    }
  }

  void open(DataLink opened) {
    timer.cancel();
    phase = Phase.OPEN;
    link = opened;
    queuedBeforeCall.forEach(opened::send);
    queuedBeforeCall.clear();
  }

  void send(Bytes frame, int resetsKnown) {
    framesGiven++;
    if (resetsKnown != resets) {
      discardedBytes += frame.size();
      report(new LinkEvent.Acknowledged(acknowledgedBytes));
    } else if (link != null) {
      link.send(frame);
    } else if (isWaitingToCall()) {
      queuedBeforeCall.add(frame);
    }
    updateCounters();
  }

  void close() {
    if (link == null || !link.isConnected() || link.queuedFrames() == 0) {
      drop();
    } else if (phase == Phase.OPEN) {
      phase = Phase.DRAINING;
      timer.set(DRAIN_TIMEOUT, this::drop);
    }
  }

  void drop() {
    if (link == null) {
      end(LinkEvent.Cause.CLOSED, "the call was cancelled");
    } else if (phase != Phase.DISCONNECTING) {
      phase = Phase.DISCONNECTING;
      timer.set(DISCONNECT_TIMEOUT, link::disconnect);
      link.disconnect();
    }
  }

  /** Ends the link at once, leaving a DISC for the modem if the peer has not had one. */
  void end(LinkEvent.Cause cause, String reason) {
    DataLink last = link;
    report(new LinkEvent.Ended(cause, reason));
    if (last != null) {
      // The second call stops the wait for an answer to the first.
      last.disconnect();
      last.disconnect();
    }
  }

  void updateCounters() {
    queuedFrames = link == null ? 0 : link.queuedFrames();
    retries = link == null ? 0 : link.retries();
  }

  boolean isStationBusy() {
    return undeliveredEvents > 0;
  }

  @Override
  public Parameters parameters() {
    return multiplexer.linkParameters();
  }

  @Override
  public Transmitter transmitter() {
    return multiplexer.radio;
  }

  @Override
  public boolean isBusy() {
    return undeliveredEvents >= MAX_UNDELIVERED_EVENTS;
  }

  @Override
  public void report(LinkEvent event) {
    if (hasEnded()) {
      return;
    } else if (event instanceof LinkEvent.Acknowledged acknowledged) {
      acknowledged(acknowledged.totalBytes());
      return;
    } else if (event instanceof LinkEvent.Disturbed disturbed && disturbed.peerKnows()) {
      resets++;
    } else if (event instanceof LinkEvent.Ended) {
      phase = Phase.ENDED;
      link = null;
      timer.cancel();
      driver.execute(multiplexer::connectionEnded);
    }
    toStation(() -> stationEnd.deliver(event));
  }

  private void acknowledged(long totalBytes) {
    acknowledgedBytes = totalBytes;
    LinkEvent event = new LinkEvent.Acknowledged(totalBytes + discardedBytes);
    toStation(() -> stationEnd.deliver(event));
    if (phase == Phase.DRAINING) {
      // Not at once, since the link is in the middle of a frame that may also carry data.
      boolean drained = link != null && link.queuedFrames() == 0;
      timer.set(drained ? Duration.ZERO : DRAIN_TIMEOUT, this::drop);
    }
  }

  @Override
  public void requestFrames(List<Integer> sizes, int usualBytes, int wholeBytes) {
    long known = framesGiven;
    toStation(() -> stationEnd.requestFrames(sizes, usualBytes, wholeBytes, known));
  }

  /** A task counts as delivered only after the frames that it makes the station send have come. */
  private void toStation(Runnable task) {
    undeliveredEvents++;
    station.execute(
        () -> {
          task.run();
          station.execute(() -> driver.execute(this::delivered));
        });
  }

  private void delivered() {
    if (--undeliveredEvents == 0 && link != null) {
      link.recheckOwnBusy();
    }
  }
}
