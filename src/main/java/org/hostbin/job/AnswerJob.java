package org.hostbin.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.support.PeerNames;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.jspecify.annotations.Nullable;

/** Waits for one caller and takes its files. */
public final class AnswerJob implements Job, Listener {
  private final ReceivedFiles files;
  private final Optional<Duration> waitForRedial;
  private final Alarm giveUp;
  private final Alarm reservation;

  /** Links that were up before the program started. One becomes the caller by offering a file. */
  private final List<Connection> inherited = new ArrayList<>();

  private List<Listener> observers = List.of();
  private Runnable done = () -> {};
  private @Nullable Connection caller;
  private @Nullable String awaitedPeer;
  private boolean interrupted;

  /**
   * Prepares the job.
   *
   * @param waitForRedial if present, the job stays when a link fails. For that long it admits only
   *     the same station, and it then ends unless a file is unfinished
   * @param scheduler runs timers on the station's thread
   */
  public AnswerJob(ReceivedFiles files, Optional<Duration> waitForRedial, Scheduler scheduler) {
    this.files = files;
    this.waitForRedial = waitForRedial;
    giveUp = new Alarm(scheduler);
    reservation = new Alarm(scheduler);
  }

  @Override
  public void start(Tnc tnc, List<Listener> observers, Runnable done) {
    this.observers = observers;
    this.done = done;
  }

  @Override
  public boolean takeCaller(Connection connection) {
    boolean isWanted =
        awaitedPeer == null || awaitedPeer.equals(PeerNames.nameOf(connection.route()));
    // An XMODEM receiver cannot tell the middle of an old transfer from the start of a new one.
    if (caller != null || !isWanted || (connection.isInherited() && files.receiverSpeaksFirst())) {
      return false;
    } else if (connection.isInherited()) {
      inherited.add(connection);
    } else {
      choose(connection);
    }
    observers.forEach(connection::addListener);
    connection.addListener(this);
    files.takeFrom(connection, this::choose);
    return true;
  }

  /** Makes it the caller, unless there is one. Returns whether it is the caller now. */
  private boolean choose(Connection connection) {
    if (caller == null) {
      caller = connection;
      giveUp.cancel();
      inherited.remove(connection);
      inherited.forEach(Connection::disconnect);
    }
    return connection.equals(caller);
  }

  @Override
  public void ended(Connection connection, LinkEvent.Ended end) {
    inherited.remove(connection);
    if (!connection.equals(caller)) {
      return;
    }
    caller = null;
    boolean unfinished = files.hasBrokenFile() && !files.wasStopped();
    boolean mayComeBack =
        unfinished
            || files.isEmpty()
            || files.mayBeMissing()
            || end.cause() != LinkEvent.Cause.CLOSED;
    boolean cannotWait = interrupted || end.cause() == LinkEvent.Cause.TNC_FAILED;
    if (waitForRedial.isEmpty() || !mayComeBack || cannotWait) {
      done.run();
      return;
    } else if (!unfinished) {
      // With no broken file to show for it, the caller may have had nothing more to send.
      giveUp.set(waitForRedial.get(), done);
    }
    awaitedPeer = PeerNames.nameOf(connection.route());
    // Not for ever: the callsign may have been misread, or the station come back under another.
    reservation.set(waitForRedial.get(), () -> awaitedPeer = null);
    observers.forEach(one -> one.notice("Waiting for " + awaitedPeer + " to call again."));
  }

  @Override
  public void interrupt() {
    interrupted = true;
  }

  @Override
  public JobResult result() {
    return files.result(interrupted && files.isEmpty() ? FailureReasons.STOPPED : "");
  }
}
