package org.hostbin.job;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.jspecify.annotations.Nullable;

/** Runs one job when the TNC is ready, and then leaves the TNC. Use it on the station's thread. */
public final class JobRunner implements Listener {
  /** How long links get to close by themselves after the job. */
  private static final Duration LEAVE_TIMEOUT = Duration.ofMinutes(3);

  /** Usually enough for an abort to go out between two of the peer's bursts. */
  private static final Duration INTERRUPT_TIMEOUT = Duration.ofSeconds(8);

  /**
   * How the run ended.
   *
   * @param tncFailure why the TNC could not be used, if that is so
   */
  public record End(JobResult job, Optional<String> tncFailure) {}

  /** Completes when the TNC has been left, or has failed. */
  public final CompletableFuture<End> end = new CompletableFuture<>();

  private final Job job;
  private final List<Listener> observers;
  private @Nullable Tnc tnc;
  private @Nullable JobResult result;
  private int interrupts;

  /** The observers hear of the TNC and of the job's connections, but are not asked about offers. */
  public JobRunner(Job job, List<Listener> observers) {
    this.job = job;
    this.observers = observers;
  }

  /** {@code open} starts a TNC with the listener that it is given. */
  public JobRunner start(Function<Listener, Tnc> open) {
    tnc = open.apply(this);
    return this;
  }

  /** The first call lets the links close in order; a second does not wait for the peer. */
  public void interrupt() {
    job.interrupt();
    leave(++interrupts == 1 ? INTERRUPT_TIMEOUT : Duration.ZERO);
  }

  private void jobDone() {
    result = job.result();
    if (interrupts == 0) {
      leave(LEAVE_TIMEOUT);
    }
  }

  private void leave(Duration timeout) {
    CompletableFuture<?> unused =
        requireNonNull(tnc).leave(timeout).thenRun(() -> finish(Optional.empty()));
  }

  private void finish(Optional<String> tncFailure) {
    end.complete(new End(result == null ? job.result() : result, tncFailure));
  }

  @Override
  public void ready(Tnc opened) {
    observers.forEach(observer -> observer.ready(opened));
    job.start(opened, observers, this::jobDone);
  }

  @Override
  public void connected(Connection connection) {
    if (connection.isIncoming() && !job.takeCaller(connection)) {
      notice("Closing another link, to " + PeerNames.nameOf(connection.route()) + ".");
      connection.disconnect();
    }
  }

  @Override
  public void monitored(MonitorFrame frame) {
    observers.forEach(observer -> observer.monitored(frame));
  }

  @Override
  public void notice(String message) {
    observers.forEach(observer -> observer.notice(message));
  }

  @Override
  public void failed(String message) {
    finish(Optional.of(message));
  }
}
