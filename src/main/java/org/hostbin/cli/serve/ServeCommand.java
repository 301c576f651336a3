package org.hostbin.cli.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.hostbin.Protocols;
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
import org.hostbin.settings.Sizes;
import org.hostbin.settings.StationSettings;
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

  public ServeCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, IOException {
    Config config = global.config();
    TncOptions.Resolved resolved = tnc.resolve(config, global.console().folders());
    resolved.requireTnc("serve");
    ServerContext context = context(config, resolved.requireMycall());
    Output output = global.output();
    try (TncThreads<Optional<String>> threads = new TncThreads<>(resolved, output)) {
      ProfileChoice profile =
          resolved.choice().withDefaults(List.of(MONITOR_COMMAND)).waitingForTnc(waitForTnc);
      BiFunction<StationSettings, Listener, Tnc> open =
          (settings, listener) ->
              new TncFactory(context.mycall(), config.applyTo(settings, ChatMode.AUTO), listener)
                  .start(threads.portFactory, profile, threads.driver, threads.station);
      ServerStarter server =
          new ServerStarter(
              () -> new Server(context, threads.station).start(open),
              waitForTnc,
              message -> context.log().accept(new LogEntry.Notice(message)),
              threads.station);
      CompletableFuture<?> unused = server.end.thenAccept(threads.outcome::complete);
      threads.station.execute(server::start);
      global.console().onInterrupt().accept(() -> threads.station.execute(server::stop));
      return threads
          .await()
          .map(tncFailure -> output.end(ExitStatus.PORT, tncFailure, JsonLine.result()))
          .orElseGet(() -> output.done(JsonLine.result()));
    }
  }

  private ServerContext context(Config config, Callsign mycall) throws IOException {
    ServePolicy policy = policy(config);
    Path dir = folder.resolve(config);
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
    Output output = global.output();
    InstantSource wallClock = InstantSource.system();
    return new ServerContext(
        mycall,
        new BuildVersion().getVersion()[0],
        policy,
        downloads,
        shared.map(path -> shared(path, List.of(outbox.outbox(), outbox.sent(), log))),
        outbox,
        Protocols.all(),
        wallClock,
        new ServeReporter(output, new Logbook(log, output::warn), wallClock)::report);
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
