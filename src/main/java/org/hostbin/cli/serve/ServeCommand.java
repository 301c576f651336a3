package org.hostbin.cli.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.BuildVersion;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TncThreads;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.link.Callsign;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.ServePolicy;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.Sizes;
import org.hostbin.station.Station;
import org.hostbin.tnc.hostmode.TncSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin serve}. */
@Command(
    name = "serve",
    description = "Run an unattended station: take files, answer commands, deliver the outbox.")
public final class ServeCommand implements Callable<Integer> {
  /** For the heard list. Without C nothing is monitored during a link, which spares the port. */
  private static final String MONITOR = "M IUS";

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

  public ServeCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, IOException {
    Config config = global.config();
    TncOptions.Choice choice = tnc.resolve(config, global.console().folders());
    if (choice.profile().isEmpty()) {
      throw CommandFailure.usage("serve needs a TNC, not 'direct'.");
    }
    ServerContext premises = premises(config, choice.requireMycall());
    Output output = global.output();
    try (TncThreads<Optional<String>> rig = new TncThreads<>(choice, output)) {
      Station station =
          Station.withoutKeyboard(
              rig.station,
              config.silenceLimit(),
              call -> config.peer(call, ChatMode.AUTO),
              event -> {});
      TncSettings settings =
          new TncSettings(choice.tnc().withDefaults(List.of(MONITOR)), premises.mycall(), true);
      Server.Hookup hookup = new Server.Hookup(rig::openTnc, settings, rig.driver);
      Server server = new Server(station, premises, hookup, rig.outcome::complete);
      rig.station.execute(server::start);
      global.console().onInterrupt().accept(() -> rig.station.execute(server::stop));
      return rig.await()
          .map(trouble -> output.end(ExitStatus.PORT, trouble, JsonLine.result()))
          .orElseGet(() -> output.done(JsonLine.result()));
    }
  }

  private ServerContext premises(Config config, Callsign mycall) throws IOException {
    ServePolicy policy = policy(config);
    Path dir = folder.resolve(config);
    DownloadFolder downloads = new DownloadFolder(dir);
    OutboxFolder outbox = OutboxFolder.in(dir);
    Path log = dir.resolve(ServerContext.LOG_FOLDER);
    try {
      downloads.prepare();
      outbox.prepare();
      Files.createDirectories(log);
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot store files in " + dir, failure);
    }
    Output output = global.output();
    InstantSource calendar = InstantSource.system();
    return new ServerContext(
        mycall,
        new BuildVersion().getVersion()[0],
        policy,
        downloads,
        Optional.ofNullable(share)
            .or(config.serve()::share)
            .map(path -> shared(path, List.of(outbox.outbox(), outbox.sent(), log))),
        outbox,
        calendar,
        new ServeReporter(output, new Logbook(log, output::warn), calendar)::report);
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
