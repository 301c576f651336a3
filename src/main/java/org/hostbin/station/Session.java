package org.hostbin.station;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Link;
import org.hostbin.link.MonitorFrame;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.hostmode.TncInfo;
import org.hostbin.tnc.hostmode.TncListener;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/** Runs one job from start to end on a TNC or a bare port, and leaves that as it should be left. */
public final class Session {
  /** How long links get to close by themselves after the job. */
  private static final Duration LEAVE_PATIENCE = Duration.ofMinutes(3);

  /** Time enough for an abort to go out between the peer's bursts, or nearly. */
  private static final Duration INTERRUPT_PATIENCE = Duration.ofSeconds(8);

  private static final Duration DIRECT_PATIENCE = Duration.ofMillis(500);

  /**
   * How a session ended.
   *
   * @param tncFailure why the TNC could not be used, if that is so
   */
  public record End(JobResult job, Optional<String> tncFailure) {}

  private final Station station;
  private final Consumer<End> done;
  private @Nullable HostModeTnc tnc;
  private @Nullable Job job;
  private @Nullable JobResult result;
  private Optional<String> tncFailure = Optional.empty();
  private int interrupts;
  private boolean started;
  private boolean ended;

  /** {@code done} runs once, on the station's thread, like every method here. */
  public Session(Station station, Consumer<End> done) {
    this.station = station;
    this.done = done;
  }

  /**
   * Attaches a TNC and runs a job on it.
   *
   * @param port belongs to {@code driverThread}
   * @param monitor is told of the frames that the TNC is set to monitor
   */
  public void runOnTnc(
      Port port,
      TncSettings settings,
      Scheduler driverThread,
      Function<HostModeTnc, Job> jobFor,
      Consumer<MonitorFrame> monitor) {
    tnc =
        HostModeTnc.attach(
            port, settings, driverThread, station.scheduler(), new Listener(monitor));
    job = jobFor.apply(tnc);
  }

  /** Runs a job that makes its own links. */
  public void runWithoutTnc(Job job) {
    this.job = job;
    start();
  }

  public void linesTyped() {
    requireNonNull(job).linesTyped();
  }

  /** The first call stops politely; a second does not wait for the peer. */
  public void interrupt() {
    interrupts++;
    if (result == null) {
      stopJob();
    } else {
      leave();
    }
  }

  private void start() {
    if (!started) {
      started = true;
      requireNonNull(job).start(this::jobEnded);
    }
  }

  private void stopJob() {
    if (started) {
      requireNonNull(job).cancel();
    } else {
      started = true;
      jobEnded(new JobResult(List.of(), FailureReasons.STOPPED));
    }
  }

  private void jobEnded(JobResult result) {
    this.result = result;
    leave();
  }

  private void leave() {
    if (tnc != null) {
      Duration hurried = interrupts == 1 ? INTERRUPT_PATIENCE : Duration.ZERO;
      tnc.leave(interrupts == 0 ? LEAVE_PATIENCE : hurried, this::end);
    } else {
      station.scheduler().schedule(interrupts == 1 ? DIRECT_PATIENCE : Duration.ZERO, this::end);
    }
  }

  private void end() {
    if (!ended) {
      ended = true;
      done.accept(new End(requireNonNull(result), tncFailure));
    }
  }

  private final class Listener implements TncListener {
    private final Consumer<MonitorFrame> monitor;

    Listener(Consumer<MonitorFrame> monitor) {
      this.monitor = monitor;
    }

    @Override
    public void ready(TncInfo facts) {
      if (!started) {
        station.events().accept(new StationEvent.Ready(facts.callsign()));
        start();
      }
    }

    @Override
    public void incoming(Link link) {
      requireNonNull(job).incoming(link);
    }

    @Override
    public void monitored(MonitorFrame frame) {
      monitor.accept(frame);
    }

    @Override
    public void notice(String message) {
      station.notice(message);
    }

    @Override
    public void failed(String message) {
      tncFailure = Optional.of(message);
      if (result == null) {
        stopJob();
      }
    }
  }
}
