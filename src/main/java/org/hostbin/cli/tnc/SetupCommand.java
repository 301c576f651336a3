package org.hostbin.cli.tnc;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.link.Callsign;
import org.hostbin.settings.Config;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.SettingsFileEditor;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hostbin setup}: asks for a callsign and a port, and writes the settings file. */
@Command(
    name = "setup",
    description =
        "Ask for your callsign and port, find out what is there, and write the settings. It never transmits.")
public final class SetupCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Option(
      names = "--yes",
      description = "Ask nothing. What no flag gives comes from the earlier settings.")
  private boolean yes;

  @Option(
      names = "--port",
      paramLabel = "DEVICE|tcp://HOST:PORT",
      description = "Where the TNC is, such as /dev/ttyUSB0 or COM3.")
  private @Nullable String port;

  @Option(names = "--mycall", paramLabel = "CALL", description = "Your own callsign.")
  private @Nullable Callsign mycall;

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description = "The kind of TNC (default: find out); see 'hostbin profiles'.")
  private @Nullable String profile;

  @Option(names = "--baud", paramLabel = "N", description = "Serial speed (default: find out).")
  private @Nullable Integer baud;

  private Config earlier = Config.NONE;
  private boolean isEarlierSound = true;
  private Optional<Questions> questions = Optional.empty();

  public SetupCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException, PortException {
    Path file = global.configFile();
    SettingsFileEditor editor = new SettingsFileEditor(file);
    try {
      editor.requireWritable();
      readEarlier(file);
      questions = yes ? Optional.empty() : Optional.of(new Questions(global.console()));
      Callsign callsign = callsign();
      PortSetup.Result found = setUpPort();
      SettingsFileEditor.Values values = values(callsign, found);
      return report(values, found, editor.write(values, isEarlierSound));
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot write the settings to " + file, failure);
    }
  }

  private void readEarlier(Path file) {
    try {
      Config config = Files.exists(file) ? global.config() : Config.NONE;
      ProfileChoice.of(Profiles.AUTO, config.tnc(), config.setup());
      earlier = config;
    } catch (SettingsException wrong) {
      isEarlierSound = false;
      global
          .output()
          .warn(
              "Starting afresh, and keeping a copy of the earlier settings: " + wrong.getMessage());
    }
  }

  private Callsign callsign() {
    if (mycall != null) {
      return mycall;
    }
    String preset = earlier.mycall().map(Callsign::toString).orElse("");
    return questions
        .map(operator -> operator.ask("Your callsign", preset, Callsign::parse))
        .or(earlier::mycall)
        .orElseThrow(() -> missing("callsign", "--mycall"));
  }

  private CommandFailure missing(String what, String flag) {
    return CommandFailure.usage(
        "no %s given, as a flag or in %s. Add %s, or run 'hostbin setup' without --yes."
            .formatted(what, global.configFile(), flag));
  }

  /** A port that was picked from the list and does not work is asked for again. */
  private PortSetup.Result setUpPort() throws SettingsException, PortException {
    PortSetup setup = new PortSetup(global, earlier, questions, this::look);
    if (port != null || questions.isEmpty()) {
      return setup.run(
          given(
              Optional.ofNullable(port)
                  .or(earlier::port)
                  .orElseThrow(() -> missing("port", "--port"))));
    }
    String chosen = earlier.port().orElse("");
    for (int tries = 1; ; tries++) {
      PortMenu menu = PortMenu.ofThisComputer(global.output());
      menu.show(global.output());
      chosen = questions.get().ask("Number, device or address", chosen, menu::choose);
      try {
        return setup.run(given(chosen));
      } catch (PortException unusable) {
        if (tries == Questions.MAX_TRIES) {
          throw unusable;
        }
        global.output().note("That did not work: " + unusable.getMessage());
      }
    }
  }

  private PortProbe.Found look(TncOptions.Resolved resolved, boolean searches)
      throws PortException, SettingsException {
    PortProbe probe = new PortProbe(resolved, global.output());
    if (searches && resolved.address() instanceof PortAddress.Serial serial) {
      return probe.search(serial);
    }
    global.output().warn("Looking at " + resolved.address() + "; a silent port takes about 15 s.");
    return probe.identify(Duration.ZERO);
  }

  /**
   * For the port that they name, the earlier settings supply the speed and the profile. Settings
   * with no port supply the profile for any.
   */
  private PortSetup.Given given(String chosenPort) {
    boolean isSamePort = earlier.port().equals(Optional.of(chosenPort));
    return new PortSetup.Given(
        chosenPort,
        Optional.ofNullable(baud).or(() -> earlier.baud().filter(any -> isSamePort && yes)),
        Optional.ofNullable(profile)
            .map(global.console().folders()::expandText)
            .or(() -> earlier.profile().filter(any -> isSamePort || earlier.port().isEmpty()))
            .orElse(Profiles.AUTO),
        profile != null);
  }

  /** Paths are written in full, since the file is read from other folders. */
  private static SettingsFileEditor.Values values(Callsign callsign, PortSetup.Result found) {
    String name = found.profile();
    String written =
        Profiles.isKnownName(name)
            ? Ascii.toLowerCase(name.strip())
            : Path.of(name).toAbsolutePath().normalize().toString();
    String remark =
        found.identity().map(identity -> "found " + IdentityText.what(identity)).orElse("");
    if (found.address() instanceof PortAddress.Serial serial) {
      boolean isPath = !serial.device().matches("COM\\d+|\\\\\\\\.*");
      String device =
          isPath ? Path.of(serial.device()).toAbsolutePath().toString() : serial.device();
      return new SettingsFileEditor.Values(
          callsign, device, OptionalInt.of(serial.line().baud()), written, remark);
    }
    return new SettingsFileEditor.Values(
        callsign, found.address().toString(), OptionalInt.empty(), written, remark);
  }

  private int report(
      SettingsFileEditor.Values values, PortSetup.Result found, Optional<Path> copy) {
    Output output = global.output();
    found
        .identity()
        .ifPresent(identity -> output.result("Found " + IdentityText.what(identity) + "."));
    output.result(
        "The settings are in %s: %s on %s, with the profile %s."
            .formatted(global.configFile(), values.mycall(), found.address(), values.profile()));
    copy.ifPresent(path -> output.result("The earlier file is kept as " + path + "."));
    warnIfUnusable(values);
    boolean isTelnet = Profiles.isTelnet(values.profile());
    String next = global.commandLine(isTelnet ? "ls CALL" : "receive --dir inbox");
    if (!isTelnet) {
      boolean isDirect = values.profile().equals(Profiles.DIRECT);
      output.result(
          "To send a file: " + global.commandLine(isDirect ? "send FILE" : "send CALL FILE"));
    }
    output.result(isTelnet ? "To list the files of the BBS, try:" : "To wait for a file, try:");
    output.result("    " + next);
    JsonLine json =
        JsonLine.result()
            .with("path", global.configFile().toString())
            .with("backup", copy.map(Path::toString))
            .with("mycall", values.mycall().toString())
            .with("port", values.port())
            .with("profile", values.profile())
            .with("identified", found.identity().isPresent())
            .with("next", next);
    values.baud().ifPresent(speed -> json.with("baud", speed));
    return output.done(json);
  }

  /** The table {@code [tnc]} that was kept may have been written for another kind of TNC. */
  private void warnIfUnusable(SettingsFileEditor.Values values) {
    try {
      TncOptions.of(values.port(), values.profile(), Optional.empty())
          .resolve(global.config(), global.console().folders());
    } catch (SettingsException wrong) {
      global.output().warn("Correct this before you go on: " + wrong.getMessage());
    }
  }
}
