package org.hostbin.cli.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.hostbin.Protocols;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.options.BuildVersion;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TncThreads;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.PostProcessing;
import org.hostbin.files.SharedFolder;
import org.hostbin.files.TemporaryFolder;
import org.hostbin.link.Callsign;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.serve.LogEntry;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.ServePolicy;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.SizeOrTime;
import org.hostbin.settings.Sizes;
import org.hostbin.settings.StationSettings;
import org.hostbin.sim.demo.DemoStations;
import org.hostbin.web.WebContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin serve}: runs an unattended station until it is interrupted. */
@Command(
    name = "serve",
    description = "Run an unattended station: take files, answer commands, deliver the outbox.")
public final class ServeCommand implements Callable<Integer> {
  /**
   * Monitors I, UI and supervisory frames, to fill the heard list. Without the letter C the TNC
   * stops monitoring while a link is up, which keeps that traffic off the serial port.
   */
  private static final String MONITOR_COMMAND = "M IUS";

  private final GlobalOptions global;

  @Mixin private FolderOption folder;
  @Mixin private TncOptions tnc;
  @Mixin private WebOption web;

  @Option(names = "--share", paramLabel = "DIR", description = "The folder that callers may read.")
  private @Nullable Path share;

  @Option(
      names = "--max-size",
      paramLabel = "BYTES",
      description = "The largest file to take, such as 500k (default: 10M).")
  private @Nullable String maxSize;

  @Option(
      names = "--wait-for-tnc",
      description = "Keep trying if the TNC or modem is not there at the start.")
  private boolean waitForTnc;

  @Option(
      names = "--demo",
      description = "Use a simulated channel with two other stations. It goes with --web.")
  private boolean demo;

  /**
   * What the station runs on.
   *
   * @param outcome completes when it has stopped, with the reason if its TNC never worked
   */
  private record Equipment(
      BiFunction<StationSettings, Listener, Tnc> open,
      Scheduler stationThread,
      CompletableFuture<Optional<String>> outcome,
      OptionalInt bitrate,
      List<Callsign> knownStations) {}

  public ServeCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, IOException {
    try (WebOption page = web) {
      Optional<String> tncFailure = demo ? runDemo(page) : runOnTnc(global.config());
      Output output = global.output();
      return tncFailure
          .map(failure -> output.end(ExitStatus.PORT, failure, JsonLine.result()))
          .orElseGet(() -> output.done(JsonLine.result()));
    }
  }

  private Optional<String> runOnTnc(Config config) throws SettingsException, IOException {
    TncOptions.Resolved resolved = tnc.resolve(config, global.console().folders());
    resolved.requireTnc("serve");
    Callsign mycall = resolved.requireMycall();
    Path dir = folder.resolve(config);
    try (TncThreads<Optional<String>> threads = new TncThreads<>(resolved, global.output())) {
      ProfileChoice profile =
          resolved.choice().withDefaults(List.of(MONITOR_COMMAND)).waitingForTnc(waitForTnc);
      BiFunction<StationSettings, Listener, Tnc> open =
          (settings, listener) ->
              new TncFactory(mycall, config.applyTo(settings, ChatMode.AUTO), listener)
                  .start(threads.portFactory, profile, threads.driver, threads.station);
      List<Callsign> known =
          config.stations().keySet().stream()
              .sorted(Comparator.comparing(Callsign::toString))
              .toList();
      start(
          config,
          mycall,
          dir,
          new Equipment(open, threads.station, threads.outcome, resolved.bitrate(), known));
      return threads.await();
    }
  }

  /** The operator's settings are left out, so that the demo is the same for everyone. */
  private Optional<String> runDemo(WebOption page) throws SettingsException, IOException {
    if (!page.isGiven()) {
      throw CommandFailure.usage(
          "--demo shows the web page, as in: hostbin serve --web 47080 --demo");
    }
    try (TemporaryFolder temp = TemporaryFolder.create();
        DemoStations stations = new DemoStations(temp.folder())) {
      Equipment equipment =
          new Equipment(
              stations::startOperatorTnc,
              stations.operatorThread,
              new CompletableFuture<>(),
              OptionalInt.of(DemoStations.BITRATE),
              DemoStations.PEERS);
      Path dir = folder.find(Config.NONE).orElse(temp.folder().resolve("station"));
      start(Config.NONE, DemoStations.OPERATOR, dir, equipment);
      return equipment.outcome().join();
    }
  }

  private void start(Config config, Callsign mycall, Path dir, Equipment equipment)
      throws IOException {
    Output output = global.output();
    ServeReporter reporter =
        new ServeReporter(
            output,
            new Logbook(dir.resolve(DownloadFolder.LOG), output::warn),
            InstantSource.system());
    ServerContext context = context(config, mycall, dir, reporter);
    Scheduler thread = equipment.stationThread();
    ServerStarter server =
        new ServerStarter(
            () -> new Server(context, thread).start(equipment.open()),
            waitForTnc,
            message -> context.log().accept(new LogEntry.Notice(message)),
            thread);
    if (web.isGiven()) {
      reporter.readLogbook();
      AirSpeed speed = AirSpeed.of(equipment.bitrate(), Protocols.bin());
      web.bind(
          new WebContext(
              context,
              server::control,
              thread,
              reporter.recent,
              equipment.knownStations(),
              speed::timeFor,
              limit -> SizeOrTime.parse(limit).bytes(speed::bytesIn),
              demo));
    }
    CompletableFuture<?> unused = server.end.thenAccept(equipment.outcome()::complete);
    thread.execute(server::start);
    global.console().onInterrupt().accept(() -> thread.execute(server::stop));
    web.start(output);
  }

  private ServerContext context(Config config, Callsign mycall, Path dir, ServeReporter reporter)
      throws IOException {
    ServePolicy policy = policy(config);
    Optional<Path> shared = Optional.ofNullable(share).or(config.serve()::share);
    // Otherwise a path from one caller could put a file where every other can fetch it.
    DownloadFolder downloads =
        new DownloadFolder(dir, PostProcessing.NONE, shared.stream().toList());
    OutboxFolder outbox = OutboxFolder.in(dir);
    Path log = dir.resolve(DownloadFolder.LOG);
    try {
      downloads.prepare();
      outbox.prepare();
      Files.createDirectories(log);
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot store files in " + dir, failure);
    }
    return new ServerContext(
        mycall,
        new BuildVersion().getVersion()[0],
        policy,
        downloads,
        shared.map(path -> shared(path, List.of(outbox.outbox(), outbox.sent(), log))),
        outbox,
        Protocols.all(),
        InstantSource.system(),
        reporter::report);
  }

  private ServePolicy policy(Config config) {
    ServePolicy policy = config.serve().policy();
    try {
      return maxSize == null ? policy : policy.withMaxFileBytes(Sizes.parse(maxSize));
    } catch (IllegalArgumentException invalid) {
      throw CommandFailure.usage("--max-size: " + invalid.getMessage() + ".");
    }
  }

  private static SharedFolder shared(Path path, List<Path> privatePaths) {
    try {
      return new SharedFolder(path, privatePaths);
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot share " + path, failure);
    }
  }
}
