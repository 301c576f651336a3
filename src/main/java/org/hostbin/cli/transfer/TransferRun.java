package org.hostbin.cli.transfer;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TncThreads;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.link.Callsign;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.station.Job;
import org.hostbin.station.JobResult;
import org.hostbin.station.Session;
import org.hostbin.station.Station;
import org.hostbin.station.TypedLines;
import org.hostbin.tnc.Dialer;
import org.hostbin.tnc.direct.DirectLink;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/** Runs a sending or receiving job for real, and turns its result into an exit status. */
final class TransferRun {
  /** Makes the job. {@code dialer} is empty if it is to wait for a caller. */
  interface Jobs {
    Job create(Station station, Optional<Dialer> dialer);
  }

  private final GlobalOptions global;
  private final Config config;
  private final TncOptions.Choice choice;
  private final TransferProtocol protocol;
  private final Duration silenceLimit;
  private final Optional<Route> route;
  private final TypedLines typed = new TypedLines();
  private boolean sending;
  private boolean interrupted;
  private boolean toldHeld;

  /** Checks everything that can be checked before a port is opened. */
  TransferRun(
      GlobalOptions global,
      Config config,
      TncOptions.Choice choice,
      TransferOptions options,
      TransferProtocol protocol,
      Optional<String> call) {
    this.global = global;
    this.config = config;
    this.choice = choice;
    this.protocol = protocol;
    silenceLimit = options.silenceLimit(config);
    route = options.route(call);
    Optional<Callsign> mycall = choice.profile().map(any -> choice.requireMycall());
    if (route.isPresent() && route.map(Route::destination).equals(mycall)) {
      throw CommandFailure.usage(
          route.get().destination() + " is your own callsign; use another SSID.");
    }
  }

  Session.End run(boolean sending, ChatMode chat, Jobs jobs) throws PortException {
    this.sending = sending;
    Output output = global.output();
    try (TncThreads<Session.End> rig = new TncThreads<>(choice, output)) {
      boolean answers = route.isEmpty() && choice.profile().isPresent();
      TransferReporter reporter = new TransferReporter(output, rig.station, sending, answers);
      Station station =
          new Station(
              rig.station,
              protocol,
              silenceLimit,
              call -> config.peer(call, chat),
              typed,
              reporter::report);
      Session session = new Session(station, rig.outcome::complete);
      Port port = choice.profile().isPresent() ? rig.openTnc() : rig.wiring.openPort(rig.station);
      rig.station.execute(() -> start(rig, session, station, port, jobs));
      global
          .console()
          .onInterrupt()
          .accept(() -> rig.station.execute(() -> interrupt(session, reporter)));
      StandardInput.listen(
          global.console().in(),
          line -> {
            if (Console.isTerminal(0).orElse(false)) {
              output.cursorMoved();
            }
            typed.add(line);
            rig.station.execute(() -> lineTyped(session, reporter));
          });
      return rig.await();
    }
  }

  private void start(TncThreads<?> rig, Session session, Station station, Port port, Jobs jobs) {
    if (choice.profile().isEmpty()) {
      Deque<Port> first = new ArrayDeque<>(List.of(port));
      DirectLink.Opener opener =
          () -> first.isEmpty() ? rig.wiring.openPort(rig.station) : first.remove();
      session.runWithoutTnc(
          jobs.create(station, Optional.of(DirectLink.dialer(opener, rig.station))));
      return;
    }
    session.runOnTnc(
        port,
        new TncSettings(choice.tnc(), choice.mycall().orElseThrow(), route.isEmpty()),
        rig.driver,
        tnc -> jobs.create(station, route.map(target -> () -> tnc.call(target))),
        this::monitored);
  }

  private void monitored(MonitorFrame frame) {
    if (global.isVerbose()) {
      global.output().note("[" + frame.header() + "] " + frame.payload().take(60));
    }
  }

  private void interrupt(Session session, TransferReporter reporter) {

    reporter.notice(
        interrupted
            ? "Leaving now."
            : "Stopping. Press Ctrl-C again to leave without waiting for the peer.");
    interrupted = true;
    session.interrupt();
  }

  private void lineTyped(Session session, TransferReporter reporter) {
    session.linesTyped();
    if (typed.waiting() == 1 || (typed.waiting() > 1 && !toldHeld)) {
      reporter.notice("Your line is held until it can be sent without harming the file.");
    }
    toldHeld = typed.waiting() > 0;
  }

  /** Prints the result. {@code laterProblems} are those that came up after the transfer. */
  int conclude(Session.End end, JsonLine details, List<String> laterProblems) {
    Output output = global.output();
    JobResult job = end.job();
    details.with(
        "files",
        job.files().stream().map(f -> TransferReporter.describe(new JsonLine(), f)).toList());
    if (typed.waiting() > 0) {
      output.note("Typed lines that could not be sent: " + typed.waiting() + ".");
    }
    if (job.succeeded() && laterProblems.isEmpty()) {
      end.tncFailure().ifPresent(failure -> output.note("Afterwards: " + failure));
      return output.done(details);
    }
    return end.tncFailure().isPresent()
        ? output.end(ExitStatus.PORT, end.tncFailure().get(), details)
        : output.end(ExitStatus.FAILED, summary(job, laterProblems), details);
  }

  private String summary(JobResult job, List<String> laterProblems) {
    List<TransferResult> failed =
        job.files().stream().filter(file -> !file.outcome().isComplete()).toList();
    Stream<String> causes =
        failed.stream()
            .limit(1)
            .map(
                f ->
                    TransferReporter.nameOf(f)
                        + " was not "
                        + (sending ? "sent: " : "received: ")
                        + (f.detail().isEmpty()
                            ? Ascii.toLowerCase(f.outcome().name())
                            : f.detail()));
    String problem =
        failed.stream().limit(1).anyMatch(f -> f.detail().equals(job.problem()))
            ? ""
            : job.problem();
    String more = failed.size() > 1 ? (failed.size() - 1) + " more failed" : "";
    boolean resumable =
        protocol.canResume()
            && failed.stream()
                .anyMatch(
                    file ->
                        file.position() > 0
                            && !(sending && file.outcome() == TransferResult.Outcome.FILE_ERROR));
    return Stream.of(causes, Stream.of(more, problem), laterProblems.stream())
            .flatMap(parts -> parts)
            .filter(part -> !part.isEmpty())
            .distinct()
            .collect(Collectors.joining("; "))
            .replaceFirst("\\.?$", ".")
        + (resumable ? " Run the command again to resume." : "")
        + (resumable && !sending && route.isEmpty() && choice.profile().isPresent()
            ? " With --keep-waiting it stays for the next call."
            : "");
  }
}
