package org.hostbin.sim.demo;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.Downloads;
import org.hostbin.job.AnswerJob;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.JobRunner;
import org.hostbin.job.ReceivedFiles;
import org.hostbin.job.SendJob;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.Config;
import org.hostbin.settings.Profile;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.sim.channel.SimulatedModem;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.PortOpener;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/**
 * Two whole stations with simulated TNCs or modems, one sending files to the other, in virtual
 * time.
 */
public final class SimulatedTransfer {
  static final Callsign SENDER = Callsign.parse("N0CALL-1");
  static final Callsign RECEIVER = Callsign.parse("N0CALL-2");

  /**
   * The TNC, profile and protocol that both stations use.
   *
   * @param kiss present if they have KISS modems in place of TNCs of that {@code model}
   */
  public record StationSetup(
      TncModel model, Optional<KissSettings> kiss, TncProfile profile, TransferProtocol protocol) {
    public StationSetup(TncModel model, TncProfile profile, TransferProtocol protocol) {
      this(model, Optional.empty(), profile, protocol);
    }

    /** {@code profile} must be one for KISS. */
    public static StationSetup onKiss(Profile profile, TransferProtocol protocol) {
      return new StationSetup(TncModel.STANDARD, profile.kiss(), profile.tnc(), protocol);
    }
  }

  /**
   * The sender's result, and what the transfer cost.
   *
   * @param airTime from the first call until the sender knew how the last file had ended
   * @param fileTimes each file's share of {@code airTime}; the first has the call in it
   * @param channel the channel's totals at the end of {@code airTime}
   */
  public record Result(
      JobResult sent, Duration airTime, List<Duration> fileTimes, SimulatedChannel.Totals channel) {
    public double bytesPerSecond() {
      long bytes = sent.files().stream().mapToLong(TransferResult::length).sum();
      return bytes * 1e3 / airTime.toMillis();
    }
  }

  private final VirtualScheduler clock;
  private final SimulatedChannel channel;
  private final StationSetup setup;
  private final List<Duration> fileTimes = new ArrayList<>();
  private int retries = Config.NONE.retriesOrDefault();
  private Duration silenceLimit = Config.DEFAULT_SILENCE_LIMIT;
  private @Nullable Duration firstCall;
  private Duration finishedAt = Duration.ZERO;
  private SimulatedChannel.Totals totals;

  public SimulatedTransfer(VirtualScheduler clock, SimulatedChannel channel, StationSetup setup) {
    this.clock = clock;
    this.channel = channel;
    this.setup = setup;
    totals = channel.totals();
  }

  /** Replaces the default number of redials, and the default timeout of both stations. */
  public SimulatedTransfer withLimits(int retries, Duration silenceLimit) {
    this.retries = retries;
    this.silenceLimit = silenceLimit;
    return this;
  }

  public Result run(
      OutgoingFile file, Downloads downloads, Listener senderListener, Listener receiverListener) {
    return run(List.of(file), downloads, senderListener, receiverListener);
  }

  /** Sends the files on one link, and runs until the sender is done. Call it once. */
  public Result run(
      List<OutgoingFile> files,
      Downloads downloads,
      Listener senderListener,
      Listener receiverListener) {
    TransferProtocol protocol = setup.protocol();
    StationSettings receiving =
        StationSettings.of(Option.ANSWERS_CALLS, Option.UNATTENDED)
            .withSilenceLimit(silenceLimit)
            .withDownloads(downloads)
            .withPrimaryProtocol(protocol);
    Job answer =
        new AnswerJob(
            new ReceivedFiles(protocol, ""), Optional.of(receiving.silenceLimit()), clock);
    start(new JobRunner(answer, List.of(receiverListener)), RECEIVER, receiving);
    Call call = Call.to(Route.to(RECEIVER)).withRetries(retries);
    Job send = new SendJob(call, List.of(), files, protocol);
    JobRunner sender = new JobRunner(send, List.of(senderListener, new Stopwatch()));
    start(sender, SENDER, StationSettings.of(Option.UNATTENDED).withSilenceLimit(silenceLimit));
    // Every wait of a sender has a timeout, so this loop ends.
    while (!sender.end.isDone()) {
      clock.runUntil(sender.end::isDone, Duration.ofDays(1));
    }
    return new Result(
        sender.end.join().job(),
        finishedAt.minus(requireNonNull(firstCall)),
        List.copyOf(fileTimes),
        totals);
  }

  private void start(JobRunner runner, Callsign call, StationSettings settings) {
    runner.start(listener -> start(new TncFactory(call, settings, listener)));
  }

  private Tnc start(TncFactory factory) {
    if (setup.kiss().isPresent()) {
      SimulatedModem modem =
          new SimulatedModem(
              channel.newRadio(),
              setup.kiss().get().radioPort(),
              SimulatedModem.DIRE_WOLF_LATENCY,
              clock);
      PortOpener reopener = (opened, failed) -> opened.accept(modem.newPort());
      return factory.start(modem::newPort, reopener, setup.kiss().get(), setup.profile(), clock);
    }
    MemoryPort cable = new MemoryPort("the built-in TNC", clock);
    new BuiltInTnc(setup.model(), channel.newRadio(), clock).plugIn(cable.farEnd());
    return factory.start(() -> cable, setup.profile(), clock, clock);
  }

  private final class Stopwatch implements Listener {
    @Override
    public void calling(Connection connection) {
      if (firstCall == null) {
        firstCall = clock.now();
        finishedAt = firstCall;
      }
    }

    @Override
    public void finished(Connection connection, TransferResult result, boolean sending) {
      finishedAt = clock.now();
      totals = channel.totals();
      if (result.outcome().isComplete()) {
        Duration fileStart = fileTimes.stream().reduce(requireNonNull(firstCall), Duration::plus);
        fileTimes.add(finishedAt.minus(fileStart));
      }
    }

    @Override
    public void skipped(Connection connection, TransferResult result, boolean sending) {}
  }
}
