package org.hostbin.sim.demo;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.settings.PeerSettings;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.station.AnswerJob;
import org.hostbin.station.DialJob;
import org.hostbin.station.Job;
import org.hostbin.station.JobResult;
import org.hostbin.station.Session;
import org.hostbin.station.Station;
import org.hostbin.station.StationEvent;
import org.hostbin.station.TypedLines;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/** Two whole stations with built-in TNCs, one sending a file to the other, in virtual time. */
public final class SimulatedTransfer {
  public static final Callsign SENDER = Callsign.parse("N0CALL-1");
  public static final Callsign RECEIVER = Callsign.parse("N0CALL-2");

  private static final int RETRIES = 3;

  /** What both stations have. */
  public record Equipment(TncModel model, TncProfile profile, TransferProtocol protocol) {}

  /**
   * How it went.
   *
   * @param airTime from the first call until the sender knew how the file had ended
   * @param channel what had happened on the channel by then
   */
  public record Result(JobResult sent, Duration airTime, SimulatedChannel.Totals channel) {
    public double bytesPerSecond() {
      return sent.files().stream().mapToLong(TransferResult::length).sum()
          * 1e3
          / airTime.toMillis();
    }
  }

  private final VirtualScheduler clock;
  private final SimulatedChannel channel;
  private final Equipment equipment;
  private final TypedLines typed = new TypedLines();
  private @Nullable Session sending;
  private @Nullable JobResult sent;
  private @Nullable Duration firstCall;
  private Duration finishedAt = Duration.ZERO;
  private SimulatedChannel.Totals totals;

  public SimulatedTransfer(VirtualScheduler clock, SimulatedChannel channel, Equipment equipment) {
    this.clock = clock;
    this.channel = channel;
    this.equipment = equipment;
    totals = channel.totals();
  }

  /** Runs until the sender is done. Call it once. */
  public Result run(
      OutgoingFile file,
      Function<String, Inbox> inboxes,
      Consumer<StationEvent> atSender,
      Consumer<StationEvent> atReceiver) {
    Station receiver = station(new TypedLines(), atReceiver);
    start(
        new Session(receiver, end -> {}), RECEIVER, tnc -> new AnswerJob(receiver, inboxes, true));
    Station sender = station(typed, atSender.andThen(this::time));
    sending = new Session(sender, end -> sent = end.job());
    start(
        sending,
        SENDER,
        tnc -> {
          DialJob.Plan plan =
              new DialJob.Plan(() -> tnc.call(Route.to(RECEIVER)), List.of(), RETRIES);
          return DialJob.sending(sender, plan, List.of(file));
        });
    // Every wait of a sender has its limit, so this ends.
    while (sent == null) {
      clock.runUntil(() -> sent != null, Duration.ofDays(1));
    }
    return new Result(sent, finishedAt.minus(requireNonNull(firstCall)), totals);
  }

  /** The sender's operator types a line. */
  public void type(String line) {
    typed.add(line);
    requireNonNull(sending).linesTyped();
  }

  private void time(StationEvent event) {
    if (event instanceof StationEvent.Calling && firstCall == null) {
      firstCall = clock.now();
      finishedAt = firstCall;
    } else if (event instanceof StationEvent.OnLink on
        && on.event() instanceof TransferEvent.Finished) {
      finishedAt = clock.now();
      totals = channel.totals();
    }
  }

  private Station station(TypedLines lines, Consumer<StationEvent> events) {
    return new Station(
        clock,
        equipment.protocol(),
        Station.USUAL_SILENCE_LIMIT,
        peer -> PeerSettings.UNKNOWN,
        lines,
        events);
  }

  private void start(Session session, Callsign call, Function<HostModeTnc, Job> job) {
    MemoryPort cable = new MemoryPort("the built-in TNC", clock);
    new BuiltInTnc(equipment.model(), channel.newRadio(), clock).plugIn(cable.farEnd());
    TncSettings settings = new TncSettings(equipment.profile(), call, call.equals(RECEIVER));
    session.runOnTnc(cable, settings, clock, job, frame -> {});
  }
}
