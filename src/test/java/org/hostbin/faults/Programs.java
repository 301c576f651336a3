package org.hostbin.faults;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.FileInFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.files.SourceFile;
import org.hostbin.job.AnswerJob;
import org.hostbin.job.FetchJob;
import org.hostbin.job.GetJob;
import org.hostbin.job.Job;
import org.hostbin.job.JobRunner;
import org.hostbin.job.ReceivedFiles;
import org.hostbin.job.SendJob;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;
import org.hostbin.serve.LogEntry;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.ServePolicy;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.testing.Content;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/** The programs that run on the machines, put together as the commands do it. */
final class Programs {
  private static final Duration SILENCE_LIMIT = Duration.ofSeconds(120);

  private final Plan plan;
  private final PromiseChecker checker;
  private final TransferProtocol protocol;
  private final Consumer<String> log;

  Programs(Plan plan, PromiseChecker checker, TransferProtocol protocol, Consumer<String> log) {
    this.plan = plan;
    this.checker = checker;
    this.protocol = protocol;
    this.log = log;
  }

  private StationSettings settings(ProcessRun process, Option... options) {
    return StationSettings.of(options)
        .withSilenceLimit(SILENCE_LIMIT)
        .withDownloads(new DownloadFolder(process.disk.path("/in")));
  }

  private static Tnc start(
      Machine machine, ProcessRun process, StationSettings settings, Listener listener) {
    return machine.start(new TncFactory(machine.call, settings, listener), process);
  }

  /** Logs one program's events, and passes each transfer result to the checker. */
  private class CheckingListener implements Listener {
    private final Machine machine;

    CheckingListener(Machine machine) {
      this.machine = machine;
    }

    private void log(Object event) {
      log.accept(machine.call + " " + event);
    }

    @Override
    public void connected(Connection connection) {
      log("connected to " + connection.route().orElse(null));
      noteWhatHasArrived(machine);
    }

    @Override
    public void redialling(Connection connection, Redial redial) {
      log(redial);
    }

    @Override
    public void ended(Connection connection, LinkEvent.Ended end) {
      log(end);
    }

    @Override
    public void text(Connection connection, Bytes text) {
      log("text " + text);
    }

    @Override
    public void started(Connection connection, Progress start) {
      log(start);
      if (start.sending()) {
        PromiseChecker.Source source = source(machine, start.name()).orElseThrow();
        checker.resumed(source, start.offset(), source.arrivedAtOffer);
      }
    }

    @Override
    public void finished(Connection connection, TransferResult result, boolean sending) {
      log(result);
      if (sending) {
        PromiseChecker.Source source = source(machine, result.name()).orElseThrow();
        source.delivered = checker.sent(source, result);
      } else {
        checker.received(result);
      }
    }

    @Override
    public void skipped(Connection connection, TransferResult result, boolean sending) {
      log("skipped " + result);
    }

    @Override
    public void notice(Connection connection, String message) {
      notice(message);
    }

    @Override
    public void notice(String message) {
      log(message);
      checkNotice(message);
    }
  }

  /** In a batch a file's start is reported late, when more of it may have arrived. */
  private void noteWhatHasArrived(Machine sender) {
    checker.sources.stream()
        .filter(source -> source.machine == sender)
        .forEach(source -> source.arrivedAtOffer = source.arrived);
  }

  private void runJob(Machine machine, ProcessRun process, Job job, StationSettings settings) {
    if (!(job instanceof AnswerJob)) {
      process.schedule(checker.longestJob(), () -> checker.violations.add(machine.call + " hangs"));
    }
    JobRunner runner = new JobRunner(job, List.of(new CheckingListener(machine)));
    runner.end.thenAccept(
        end -> {
          boolean leftHostMode =
              !machine.device.hasHostMode() || machine.line.lastWritten.latin1().contains("JHOST0");
          if (!leftHostMode && end.tncFailure().isEmpty()) {
            checker.violations.add(machine.call + " left its TNC in host mode");
          }
          process.end();
        });
    runner.start(listener -> start(machine, process, settings, listener));
  }

  private List<PromiseChecker.Source> undelivered(Machine sender) {
    return checker.sources.stream().filter(one -> one.machine == sender && !one.delivered).toList();
  }

  private Optional<PromiseChecker.Source> source(Machine sender, String name) {
    return checker.sources.stream()
        .filter(one -> one.machine == sender && one.name.equals(name))
        .findFirst();
  }

  /**
   * Ends a program with nothing to do after a pause. It is restarted, since a source may yet
   * change.
   */
  private static void idle(ProcessRun process) {
    process.schedule(Duration.ofSeconds(10), process::end);
  }

  /** A program that only queues its work, and leaves redialling and a lost TNC to the library. */
  private void callWithLibrary(
      Machine machine, ProcessRun process, Call call, Consumer<Connection> work) {
    process.schedule(checker.longestJob(), () -> checker.violations.add(machine.call + " hangs"));
    Listener listener =
        new CheckingListener(machine) {
          private Tnc tnc;

          @Override
          public void ready(Tnc opened) {
            if (tnc == null) {
              tnc = opened;
              work.accept(opened.call(call));
            }
          }

          @Override
          public void offered(Connection connection, FileOffer offer) {
            if (offer.wasRequested()) {
              offer.accept();
            } else {
              offer.reject("it was not asked for");
            }
          }

          @Override
          public void ended(Connection connection, LinkEvent.Ended end) {
            super.ended(connection, end);
            tnc.leave(Duration.ofMinutes(3)).thenRun(process::end);
          }

          @Override
          public void failed(String message) {
            process.end();
          }
        };
    start(
        machine,
        process,
        settings(process, Option.REOPENS_TNC).withPrimaryProtocol(protocol),
        listener);
  }

  void send(Machine machine, ProcessRun process, Call call) {
    if (plan.onLibrary() && !undelivered(machine).isEmpty()) {
      callWithLibrary(
          machine,
          process,
          call,
          connection -> {
            undelivered(machine).stream()
                .map(one -> process.disk.path(plan.hasFolder() ? "/out/d" : one.path()))
                .distinct()
                .forEach(
                    path -> {
                      if (plan.usesDialect()) {
                        connection.put(path);
                      } else {
                        connection.send(path, protocol);
                      }
                    });
            connection.disconnectWhenIdle(Duration.ZERO);
          });
      return;
    }
    List<OutgoingFile> files = new ArrayList<>();
    for (PromiseChecker.Source source : undelivered(machine)) {
      SourceFile file = unchecked(() -> new SourceFile(process.disk.path(source.path())));
      files.add(new FileInFolder(source.name.substring(0, source.name.lastIndexOf('/') + 1), file));
    }
    if (files.isEmpty()) {
      idle(process);
      return;
    }
    runJob(
        machine,
        process,
        plan.usesDialect()
            ? SendJob.byDialect(call, files)
            : new SendJob(call, uploadCommands(), files, protocol),
        StationSettings.of(Option.UNATTENDED)
            .withSilenceLimit(SILENCE_LIMIT)
            .withPrimaryProtocol(plan.usesDialect() ? protocol : BinProtocol.DEFAULT));
  }

  /** An XMODEM receiver speaks first, so {@code serve} must be told to. */
  private List<String> uploadCommands() {
    return plan.usesXmodem() && plan.programs() == Plan.ProgramPair.SEND_TO_SERVE
        ? List.of("//WXMODEM one")
        : List.of();
  }

  void receive(Machine machine, ProcessRun process) {
    runJob(
        machine,
        process,
        new AnswerJob(new ReceivedFiles(protocol, ""), Optional.of(SILENCE_LIMIT), process),
        settings(process, Option.UNATTENDED, Option.ANSWERS_CALLS).withPrimaryProtocol(protocol));
  }

  void fetch(Machine machine, ProcessRun process, Machine server, Call call) {
    String commandPrefix =
        protocol.label().equals("bin") ? "//RPRG " : "//R" + protocol.label() + " ";
    List<String> names =
        undelivered(server).stream()
            .map(one -> plan.hasFolder() ? "d" : one.name)
            .distinct()
            .toList();
    List<String> commands = names.stream().map(name -> commandPrefix + name).toList();
    if (commands.isEmpty()) {
      idle(process);
      return;
    }
    if (plan.usesDialect()) {
      runJob(
          machine,
          process,
          new GetJob(call, plan.collects() ? List.of() : names),
          settings(process, Option.UNATTENDED).withPrimaryProtocol(protocol));
      return;
    } else if (plan.onLibrary() && !plan.hasFolder()) {
      // As an operator does at the terminal.
      callWithLibrary(
          machine,
          process,
          call,
          connection -> {
            connection.sendLine(Content.text(commands.get(0)));
            connection.disconnectWhenIdle(Duration.ofSeconds(60));
          });
      return;
    }

    runJob(
        machine,
        process,
        new FetchJob(call, commands, new ReceivedFiles(protocol, ""), SILENCE_LIMIT),
        settings(process, Option.UNATTENDED).withPrimaryProtocol(protocol));
  }

  void serveOrBbs(Machine machine, ProcessRun process) {
    if (plan.hasBbs()) {
      library(machine, process);
    } else {
      serve(machine, process);
    }
  }

  void serve(Machine machine, ProcessRun process) {
    Path folder = process.disk.path("/in");
    Path share = process.disk.path("/out");
    ServerContext context =
        new ServerContext(
            machine.call,
            "hostbin",
            ServePolicy.DEFAULT,
            new DownloadFolder(folder),
            Optional.of(share)
                .filter(Files::exists)
                .map(path -> unchecked(() -> new SharedFolder(path, List.of()))),
            OutboxFolder.in(folder),
            Protocols.all(),
            () -> Content.DATE,
            entry -> checkLogEntry(machine, entry));
    Server server = new Server(context, process);
    server.end.thenRun(process::end);
    server.start(
        (settings, listener) ->
            start(machine, process, settings.withSilenceLimit(SILENCE_LIMIT), listener));
  }

  private void checkLogEntry(Machine machine, LogEntry entry) {
    log.accept(machine.call + " " + entry);
    if (entry instanceof LogEntry.File file && file.sent()) {
      source(machine, file.result().name())
          .ifPresent(source -> sentByServer(source, file.result()));
    } else if (entry instanceof LogEntry.File file) {
      checker.received(file.result());
    } else if (entry instanceof LogEntry.Line line && line.isCommand()) {
      noteWhatHasArrived(machine);
    } else if (entry instanceof LogEntry.Notice notice) {
      checkNotice(notice.message());
    }
  }

  private void sentByServer(PromiseChecker.Source source, TransferResult result) {
    if (result.outcome().isComplete()) {
      checker.resumed(source, result.offset(), source.arrivedAtOffer);
    }
    source.delivered = checker.sent(source, result);
  }

  private void checkNotice(String message) {
    if (message.startsWith("Internal error")) {
      checker.violations.add(message);
    }
  }

  void library(Machine machine, ProcessRun process) {
    Listener listener =
        new CheckingListener(machine) {
          @Override
          public void connected(Connection connection) {
            super.connected(connection);
            if (plan.hasBbs()) {
              Bbs bbs = new Bbs(process, protocol);
              connection.addListener(bbs);
              bbs.greet(connection);
            }
          }

          @Override
          public void offered(Connection connection, FileOffer offer) {
            process.schedule(Duration.ofSeconds(3), offer::accept);
          }

          @Override
          public void failed(String message) {
            process.end();
          }
        };
    start(
        machine,
        process,
        plan.onLibrary()
            ? settings(process, Option.ANSWERS_CALLS, Option.REOPENS_TNC)
            : settings(process, Option.ANSWERS_CALLS),
        listener);
  }

  static <T> T unchecked(Callable<T> action) {
    try {
      return action.call();
    } catch (Exception failure) {
      throw new AssertionError(failure);
    }
  }
}
