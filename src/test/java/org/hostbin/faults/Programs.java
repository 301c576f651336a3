package org.hostbin.faults;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.files.SourceFile;
import org.hostbin.link.Route;
import org.hostbin.live.Habits;
import org.hostbin.live.LiveTnc;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.serve.LogEntry;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.ServePolicy;
import org.hostbin.station.AnswerJob;
import org.hostbin.station.DialJob;
import org.hostbin.station.Job;
import org.hostbin.station.Session;
import org.hostbin.station.Station;
import org.hostbin.station.StationEvent;
import org.hostbin.station.TypedLines;
import org.hostbin.testing.Content;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/** The programs that run on the machines, put together as the commands do it. */
final class Programs {
  private static final Duration SILENCE_LIMIT = Duration.ofSeconds(120);

  /** No job that is given a few kilobytes and two retries has a reason to take longer. */
  private static final Duration LONGEST_JOB = Duration.ofHours(1);

  private final Plan plan;
  private final PromiseChecker ledger;
  private final TransferProtocol protocol;
  private final Consumer<String> log;

  Programs(Plan plan, PromiseChecker ledger, TransferProtocol protocol, Consumer<String> log) {
    this.plan = plan;
    this.ledger = ledger;
    this.protocol = protocol;
    this.log = log;
  }

  private Station station(Machine machine, ProcessRun life, Consumer<TransferEvent> onTransfer) {
    return new Station(
        life,
        protocol,
        SILENCE_LIMIT,
        call -> PeerSettings.UNKNOWN,
        new TypedLines(),
        event -> {
          if (event instanceof StationEvent.Fault fault) {
            ledger.violations.add(fault.message());
          } else if (event instanceof StationEvent.OnLink on) {
            onTransfer.accept(on.event());
          }
          if (!(event instanceof StationEvent.OnLink on
              && on.event() instanceof TransferEvent.Progress)) {
            log.accept(machine.call + " " + event);
          }
        });
  }

  private void runJob(
      Machine machine,
      ProcessRun life,
      Station station,
      boolean dials,
      Function<HostModeTnc, Job> job) {
    if (dials) {
      life.schedule(LONGEST_JOB, () -> ledger.violations.add(machine.call + " hangs"));
    }
    Consumer<Session.End> ended =
        end -> {
          boolean left =
              machine.device == Machine.Device.KISS
                  || machine.line.lastWritten.latin1().contains("JHOST0");
          if (!left && end.tncFailure().isEmpty()) {
            ledger.violations.add(machine.call + " left its TNC in host mode");
          }
          life.end();
        };
    new Session(station, ended)
        .runOnTnc(machine.openPort(), machine.settings(!dials), life, job, frame -> {});
  }

  private List<PromiseChecker.Source> undelivered(Machine sender) {
    return ledger.sources.stream().filter(one -> one.machine == sender && !one.delivered).toList();
  }

  private Optional<PromiseChecker.Source> source(Machine sender, String name) {
    return ledger.sources.stream()
        .filter(one -> one.machine == sender && one.name.equals(name))
        .findFirst();
  }

  /** With nothing to do, it looks again later: a source may yet change. */
  private static void idle(ProcessRun life) {
    life.schedule(Duration.ofSeconds(10), life::end);
  }

  void send(Machine machine, ProcessRun life, Route route) {
    List<SourceFile> files = new ArrayList<>();
    for (PromiseChecker.Source source : undelivered(machine)) {
      files.add(unchecked(() -> new SourceFile(life.disk.path(source.path()))));
    }
    if (files.isEmpty()) {
      idle(life);
      return;
    }
    Station station =
        station(
            machine,
            life,
            event -> {
              if (event instanceof TransferEvent.Started started) {
                PromiseChecker.Source source = source(machine, started.name()).orElseThrow();
                ledger.resumed(source, started.offset(), source.arrived);
              } else if (event instanceof TransferEvent.Finished finished) {
                PromiseChecker.Source source =
                    source(machine, finished.result().name()).orElseThrow();
                source.delivered = ledger.sent(source, finished.result());
              }
            });
    runJob(
        machine,
        life,
        station,
        true,
        tnc ->
            DialJob.sending(station, new DialJob.Plan(() -> tnc.call(route), List.of(), 2), files));
  }

  private void atReceiver(TransferEvent event) {
    if (event instanceof TransferEvent.Finished finished) {
      ledger.received(finished.result());
    }
  }

  private static Function<String, Inbox> inboxes(ProcessRun life) {
    return peer -> new DownloadFolder(life.disk.path("/in")).inboxFor(peer, Optional.empty());
  }

  void receive(Machine machine, ProcessRun life) {
    Station station = station(machine, life, this::atReceiver);
    runJob(machine, life, station, false, tnc -> new AnswerJob(station, inboxes(life), true));
  }

  void fetch(Machine machine, ProcessRun life, Machine server, Route route) {
    String verb = plan.protocol() == Plan.Protocol.YAPP ? "//RYAPP " : "//RPRG ";
    List<String> commands = undelivered(server).stream().map(source -> verb + source.name).toList();
    if (commands.isEmpty()) {
      idle(life);
      return;
    }
    Station station = station(machine, life, this::atReceiver);
    runJob(
        machine,
        life,
        station,
        true,
        tnc ->
            DialJob.receiving(
                station, new DialJob.Plan(() -> tnc.call(route), commands, 2), inboxes(life)));
  }

  void serve(Machine machine, ProcessRun life) {
    Path folder = life.disk.path("/in");
    Path share = life.disk.path("/out");
    ServerContext premises =
        new ServerContext(
            machine.call,
            "hostbin",
            ServePolicy.USUAL,
            new DownloadFolder(folder),
            Optional.of(share)
                .filter(Files::exists)
                .map(path -> unchecked(() -> new SharedFolder(path, List.of()))),
            OutboxFolder.in(folder),
            () -> Content.DATE,
            happening -> atServer(machine, happening));
    Server.Hookup hookup = new Server.Hookup(machine::openPort, machine.settings(true), life);
    new Server(station(machine, life, event -> {}), premises, hookup, trouble -> life.end())
        .start();
  }

  private void atServer(Machine machine, LogEntry happening) {
    log.accept(machine.call + " " + happening);
    if (happening instanceof LogEntry.File file && file.sent()) {
      source(machine, file.result().name())
          .ifPresent(source -> sentByServer(source, file.result()));
    } else if (happening instanceof LogEntry.File file) {
      ledger.received(file.result());
    } else if (happening instanceof LogEntry.Line line && line.isCommand()) {
      source(machine, line.text().replaceFirst("\\S+ ", ""))
          .ifPresent(source -> source.arrivedAtOffer = source.arrived);
    } else if (happening instanceof LogEntry.Notice notice) {
      checkNotice(notice.message());
    }
  }

  private void sentByServer(PromiseChecker.Source source, TransferResult result) {
    if (result.outcome().isComplete()) {
      ledger.resumed(source, result.offset(), source.arrivedAtOffer);
    }
    source.delivered = ledger.sent(source, result);
  }

  private void checkNotice(String message) {
    if (message.startsWith("Internal error")) {
      ledger.violations.add(message);
    }
  }

  void library(Machine machine, ProcessRun life) {
    Listener listener =
        new Listener() {
          @Override
          public void offered(Connection connection, FileOffer offer) {
            life.schedule(Duration.ofSeconds(3), offer::accept);
          }

          @Override
          public void finished(Connection connection, TransferResult result, boolean sending) {
            log.accept(machine.call + " " + result);
            ledger.received(result);
          }

          @Override
          public void notice(Connection connection, String message) {
            log.accept(machine.call + " " + message);
            checkNotice(message);
          }
        };
    Habits habits =
        new Habits(
            listener,
            Optional.of(new DownloadFolder(life.disk.path("/in"))),
            SILENCE_LIMIT,
            call -> PeerSettings.UNKNOWN);
    new LiveTnc(machine.openPort(), machine.settings(true), habits, life, life).whenLeft(life::end);
  }

  static <T> T unchecked(Callable<T> action) {
    try {
      return action.call();
    } catch (Exception failure) {
      throw new AssertionError(failure);
    }
  }
}
