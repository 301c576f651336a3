package org.hostbin.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.function.Function;
import org.hostbin.container.DosType;
import org.hostbin.container.Member;
import org.hostbin.link.Callsign;
import org.hostbin.settings.Choices;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.station.ChatMode;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.Ports;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code hostbin} command: the flags that all commands share, and how errors are shown. */
@Command(
    name = "hostbin",
    description = "Moves files over packet radio. 'hostbin demo' shows how, without a radio.",
    synopsisSubcommandLabel = "COMMAND",
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = true,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class)
public final class Main {
  private final Console console;
  private @Nullable Output output;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "The settings file (default: hostbin/config.toml in the system's usual place).")
  private @Nullable Path configFile;

  @Option(
      names = "--json",
      scope = ScopeType.INHERIT,
      description = "Print one JSON object a line, the result last.")
  private boolean json;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show monitored frames, and a stack trace with an error.")
  private boolean verbose;

  private Main(Console console) {
    this.console = console;
  }

  public static void main(String[] args) {
    // Numbers on the air and in JSON must not be written with local digits.
    Locale.setDefault(Locale.ROOT);
    Ports.keepNativeCodePrivate();
    System.exit(run(Console.ofProcess(), args));
  }

  static int run(Console console, String... args) {
    return commandLine(console).execute(args);
  }

  static CommandLine commandLine(Console console) {
    Main main = new Main(console);
    CommandLine commandLine =
        new CommandLine(main)
            .addSubcommand(new DemoCommand(main))
            .addSubcommand(new SendCommand(main))
            .addSubcommand(new ReceiveCommand(main))
            .addSubcommand(new TermCommand(main))
            .addSubcommand(new ServeCommand(main))
            .addSubcommand(new FragmentsCommand(main))
            .addSubcommand(new PackCommand(main))
            .addSubcommand(new UnpackCommand(main))
            .addSubcommand(new InspectCommand(main))
            .addSubcommand(new EstimateCommand(main))
            .addSubcommand(new SimCommand(main))
            .addSubcommand(new PortsCommand(main))
            .addSubcommand(new ProfilesCommand(main))
            .addSubcommand(new ProbeCommand(main));
    return commandLine
        .registerConverter(Callsign.class, converter(Callsign::parse))
        .registerConverter(ChatMode.class, converter(ChatMode::parse))
        .registerConverter(Path.class, converter(console.folders()::expand))
        .registerConverter(DosType.class, converter(DosType::parse))
        .registerConverter(Format.class, converter(text -> Choices.of(Format.values(), text)))
        .registerConverter(
            Member.Flag.class, converter(text -> Choices.of(Member.Flag.values(), text)))
        .setExpandAtFiles(false)
        .setOut(console.out())
        .setErr(console.err())
        .setParameterExceptionHandler(main::wrongUsage)
        .setExecutionExceptionHandler((failure, command, parsed) -> main.failed(failure));
  }

  private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException invalid) {
        throw new TypeConversionException(
            invalid instanceof InvalidPathException path
                ? unusablePath(path)
                : invalid.getMessage());
      }
    };
  }

  private static String unusablePath(InvalidPathException failure) {
    return "'"
        + failure.getInput()
        + "' is no file name here. If it has letters beyond ASCII, set LC_ALL=C.UTF-8.";
  }

  Console console() {
    return console;
  }

  boolean isVerbose() {
    return verbose;
  }

  Output output() {
    if (output == null) {
      output = new Output(console, json);
    }
    return output;
  }

  Config config() throws SettingsException {
    Path file = configFile == null ? console.folders().defaultConfigFile() : configFile;
    return configFile == null && !Files.exists(file)
        ? Config.NONE
        : Config.read(file, console.folders());
  }

  private int wrongUsage(ParameterException failure, String[] args) {
    if (args.length == 0) {
      failure.getCommandLine().usage(console.err());
      return Exit.USAGE.status;
    }
    // Parsing may have stopped before it came to the flag.
    json = List.of(args).contains("--json");
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    int status = output().end(Exit.USAGE, String.valueOf(failure.getMessage()), JsonLine.result());
    output().note("See '" + command + " --help'.");
    return status;
  }

  private int failed(Exception failure) {
    if (verbose) {
      failure.printStackTrace(console.err());
    }
    String message = String.valueOf(failure.getMessage());
    Exit exit = Exit.FAILED;
    if (failure instanceof Failure known) {
      exit = known.exit;
    } else if (failure instanceof InvalidPathException path) {
      message = unusablePath(path);
      exit = Exit.USAGE;
    } else if (failure instanceof SettingsException) {
      exit = Exit.USAGE;
    } else if (failure instanceof PortException) {
      exit = Exit.PORT;
    } else {
      message = "internal error (" + failure + "). Please report it, with the output of --verbose.";
    }
    return output().end(exit, message, JsonLine.result());
  }

  /** Reads the version that the build wrote. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties build = new Properties();
      try (InputStream in = Main.class.getResourceAsStream("build.properties")) {
        build.load(requireNonNull(in));
      }
      return new String[] {"hostbin " + build.getProperty("version")};
    }
  }
}
