package org.hostbin.cli.term;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.hostbin.Protocols;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TraceFile;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.data.Encoding;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.TemporaryFolder;
import org.hostbin.link.Callsign;
import org.hostbin.radio.Tnc;
import org.hostbin.radio.TncException;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.SizeOrTime;
import org.hostbin.settings.StationSettings;
import org.hostbin.sim.demo.DemoStations;
import org.hostbin.terminal.TerminalDisplay;
import org.hostbin.terminal.TerminalSession;
import org.hostbin.terminal.TerminalSettings;
import org.hostbin.tnc.hostmode.TncProfile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin term}: runs the interactive terminal on a TNC, or on a simulated channel. */
@Command(
    name = "term",
    description = "Talk, browse and move files on a split screen. --demo needs no radio.")
public final class TermCommand implements Callable<Integer> {
  private static final String KEY_HELP =
      "F1 to F9 or Alt-1 to Alt-9 switch channels. /help lists all, /quit leaves.";

  private final GlobalOptions global;

  @Mixin private TncOptions tnc;
  @Mixin private FolderOption folder;

  @Option(names = "--demo", description = "Use a simulated channel with two stations to call.")
  private boolean demo;

  @Option(names = "--plain", description = "Print plain lines, as when there is no terminal.")
  private boolean plain;

  public TermCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, IOException {
    if (global.output().isJson()) {
      throw CommandFailure.usage("term has no --json. Use send, receive or serve in a script.");
    }
    return demo ? runDemo() : runOnTnc(global.config());
  }

  private int runOnTnc(Config config) throws SettingsException {
    TncOptions.Resolved resolved = tnc.resolve(config, global.console().folders());
    if (!resolved.isTelnet()) {
      resolved.requireTnc("term");
    }
    ProfileChoice profile = resolved.choice().withDefaults(List.of(TncProfile.MONITOR_ALL));
    Callsign mycall = resolved.requireMycall();
    Path dir = folder.find(config).orElse(Path.of("")).toAbsolutePath();
    List<String> welcome = new ArrayList<>(resolved.warnings());
    welcome.addAll(
        List.of(
            "hostbin as " + mycall + " on " + resolved.address() + ".",
            "Type /connect CALL to call a station, or wait for one to call. Then type to",
            "talk, and /send FILE to send. Files you accept go to " + dir + ".",
            KEY_HELP));
    TerminalSession session =
        new TerminalSession(terminalSettings(config, welcome, resolved.bitrate()));
    Optional<TraceFile> trace =
        resolved.trace().map(file -> new TraceFile(file, global.output()::note));
    try {
      TncFactory factory = new TncFactory(mycall, stationSettings(config, dir), session.listener());
      return run(session, factory.open(resolved.portFactory(trace), profile));
    } catch (TncException failure) {
      throw new CommandFailure(ExitStatus.PORT, String.valueOf(failure.getMessage()));
    } finally {
      trace.ifPresent(TraceFile::close);
    }
  }

  /** The operator's settings are left out, so that the demo is the same for everyone. */
  private int runDemo() throws SettingsException, IOException {
    try (TemporaryFolder temp = TemporaryFolder.create();
        DemoStations stations = new DemoStations(temp.folder())) {
      Optional<Path> chosenDir = folder.find(Config.NONE);
      List<String> welcome = new ArrayList<>(DemoStations.WELCOME);
      welcome.add(
          chosenDir
              .map(dir -> "Files go to " + dir + ".")
              .orElse("Files are deleted when you leave, unless you start with --dir."));
      welcome.add(KEY_HELP);
      TerminalSession session =
          new TerminalSession(terminalSettings(Config.NONE, welcome, OptionalInt.empty()));
      Path dir = chosenDir.orElse(temp.folder().resolve("received"));
      return run(
          session,
          stations.startOperatorTnc(stationSettings(Config.NONE, dir), session.listener()));
    }
  }

  private int run(TerminalSession session, Tnc opened) {
    Console console = global.console();
    boolean coloured = console.folders().environment().getOrDefault("NO_COLOR", "").isEmpty();
    TerminalDisplay display =
        TerminalDisplay.choose(
            !plain && console.inputAndOutputAreTerminals(),
            coloured,
            console.typedLines(),
            console.out());
    console.onInterrupt().accept(session::quit);
    TerminalSession.End end = session.run(opened, display);
    return end.tncFailure()
        .map(failure -> global.output().end(ExitStatus.PORT, failure, JsonLine.result()))
        .orElse((end.scriptFailed() ? ExitStatus.FAILED : ExitStatus.DONE).status);
  }

  private TerminalSettings terminalSettings(
      Config config, List<String> welcome, OptionalInt bitrate) {
    long maxBytes = config.serve().policy().maxFileBytes();
    return new TerminalSettings(
        welcome,
        call -> config.term(call).charset().orElse(Encoding.UTF8),
        (call, bytes) -> config.term(call).autoAccept().orElse(false) && bytes <= maxBytes,
        config.retriesOrDefault(),
        global.console().folders()::expand,
        (limit, protocol) -> SizeOrTime.parse(limit).bytes(AirSpeed.of(bitrate, protocol)::bytesIn),
        Clock.system(ZoneId.systemDefault()));
  }

  private static StationSettings stationSettings(Config config, Path dir) {
    if (Files.exists(dir) && !(Files.isDirectory(dir) && Files.isWritable(dir))) {
      throw CommandFailure.usage(
          "cannot store files in " + dir + ". Name another folder with --dir.");
    }
    StationSettings settings =
        StationSettings.of(StationSettings.Option.ANSWERS_CALLS, StationSettings.Option.REOPENS_TNC)
            .withDownloads(new DownloadFolder(dir))
            .withProtocols(Protocols.all());
    return config.applyTo(settings, config.chat().orElse(ChatMode.AUTO));
  }
}
