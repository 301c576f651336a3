package org.hostbin.job;

import java.util.List;
import java.util.Optional;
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

  /** The peer's words, or ours about them, if a node or a login has ended the last link. */
  private Optional<String> refusal = Optional.empty();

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
    isLastRetry = redial.retry() > 0 && redial.retry() == redial.retries();
  }

  @Override
  public void ended(Connection on, LinkEvent.Ended end) {
    endReason = "cannot reach " + PeerNames.nameOf(on.route()) + ": " + end.reason();
    refusal = Optional.of(end.reason()).filter(any -> end.cause() == LinkEvent.Cause.REFUSED);
    done.run();
  }

  /** The true cause of a request's failure, which may only be that the connection has ended. */
  final String causeOf(String problem) {
    String ofLink = linkProblem(false);
    return ofLink.isEmpty() ? problem : ofLink;
  }

  /** Why no more could be done. It is empty if the last link ended with nothing left to do. */
  final String linkProblem(boolean unfinished) {
    if (interrupted) {
      return FailureReasons.STOPPED;
    } else if (!isConnected) {
      return endReason;
    } else if (refusal.isPresent()) {
      return refusal.get();
    }
    return !unfinished ? "" : isLastRetry ? "no retries are left" : "the link ended too early";
  }
}
