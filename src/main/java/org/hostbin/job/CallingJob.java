package org.hostbin.job;

import java.util.List;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.support.PeerNames;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;

/** A job that calls one station and gives it some commands. The connection does any redialling. */
abstract class CallingJob implements Job, Listener {
  private final Call call;

  private Runnable done = () -> {};
  private boolean interrupted;
  private boolean isConnected;
  private boolean isLastRetry;
  private String endReason = "";

  CallingJob(Call call) {
    this.call = call;
  }

  /** Gives the connection its work, before the call has been answered. */
  abstract void queueWork(Connection connection);

  @Override
  public final void start(Tnc tnc, List<Listener> observers, Runnable done) {
    this.done = done;
    Connection connection = tnc.call(call);
    observers.forEach(connection::addListener);
    connection.addListener(this);
    queueWork(connection);
  }

  @Override
  public final void interrupt() {
    interrupted = true;
  }

  @Override
  public void connected(Connection on) {
    isConnected = true;
  }

  @Override
  public void redialling(Connection on, Redial redial) {
    isConnected = false;
    isLastRetry = redial.retry() == redial.retries();
  }

  @Override
  public void ended(Connection on, LinkEvent.Ended end) {
    endReason = "cannot reach " + PeerNames.nameOf(on.route()) + ": " + end.reason();
    done.run();
  }

  /** Why no more could be done. It is empty if the last link ended with nothing left to do. */
  final String linkProblem(boolean unfinished) {
    if (interrupted) {
      return FailureReasons.STOPPED;
    } else if (!isConnected) {
      return endReason;
    }
    return !unfinished ? "" : isLastRetry ? "no retries are left" : "the link ended too early";
  }
}
