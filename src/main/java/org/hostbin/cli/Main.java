package org.hostbin.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.hostbin.cli.container.ContainerFormat;
import org.hostbin.cli.container.InspectCommand;
import org.hostbin.cli.container.PackCommand;
import org.hostbin.cli.container.UnpackCommand;
import org.hostbin.cli.options.BuildVersion;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.MissingSetting;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.serve.ServeCommand;
import org.hostbin.cli.sim.DemoCommand;
import org.hostbin.cli.sim.EstimateCommand;
import org.hostbin.cli.sim.SimCommand;
import org.hostbin.cli.term.TermCommand;
import org.hostbin.cli.tnc.PortsCommand;
import org.hostbin.cli.tnc.ProbeCommand;
import org.hostbin.cli.tnc.ProfilesCommand;
import org.hostbin.cli.tnc.SetupCommand;
import org.hostbin.cli.transfer.FragmentsCommand;
import org.hostbin.cli.transfer.GetCommand;
import org.hostbin.cli.transfer.LsCommand;
import org.hostbin.cli.transfer.PutCommand;
import org.hostbin.cli.transfer.ReceiveCommand;
import org.hostbin.cli.transfer.SendCommand;
import org.hostbin.container.DosType;
import org.hostbin.container.Member;
import org.hostbin.factory.RefusedSettingsException;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.EnumNames;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.SizeOrTime;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.Ports;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code hostbin} command: its subcommands, and how their errors are shown. */
@Command(
    name = "hostbin",
    description = "Moves files over packet radio. 'hostbin demo' shows how, without a radio.",
    synopsisSubcommandLabel = "COMMAND",
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = true,
    mixinStandardHelpOptions = true,
    versionProvider = BuildVersion.class)
public final class Main {
  @Mixin private final GlobalOptions global;

  private Main(Console console) {
    global = new GlobalOptions(console);
  }

  public static void main(String[] args) {
    // Numbers on the air and in JSON must not be written with local digits.
    Locale.setDefault(Locale.ROOT);
    // Shrinking a photo must not look for a display, or put an icon into the Dock of macOS.
    System.setProperty("java.awt.headless", "true");
    Ports.keepNativeCodePrivate();
    System.exit(run(Console.ofProcess(), args));
  }

  static int run(Console console, String... args) {
    return commandLine(console).execute(args);
  }

  static CommandLine commandLine(Console console) {
    Main main = new Main(console);
    GlobalOptions global = main.global;
    CommandLine commandLine =
        new CommandLine(main)
            .addSubcommand(new SetupCommand(global))
            .addSubcommand(new DemoCommand(global))
            .addSubcommand(new SendCommand(global))
            .addSubcommand(new ReceiveCommand(global))
            .addSubcommand(new LsCommand(global))
            .addSubcommand(new GetCommand(global))
            .addSubcommand(new PutCommand(global))
            .addSubcommand(new TermCommand(global))
            .addSubcommand(new ServeCommand(global))
            .addSubcommand(new FragmentsCommand(global))
            .addSubcommand(new PackCommand(global))
            .addSubcommand(new UnpackCommand(global))
            .addSubcommand(new InspectCommand(global))
            .addSubcommand(new EstimateCommand(global))
            .addSubcommand(new SimCommand(global))
            .addSubcommand(new PortsCommand(global))
            .addSubcommand(new ProfilesCommand(global))
            .addSubcommand(new ProbeCommand(global))
            .addSubcommand(new HelpCommand());
    HelpExamples.addTo(commandLine);
    return commandLine
        .registerConverter(Callsign.class, converter(Callsign::parse))
        .registerConverter(ChatMode.class, converter(ChatMode::parse))
        .registerConverter(Path.class, converter(console.folders()::expand))
        .registerConverter(SizeOrTime.class, converter(SizeOrTime::parse))
        .registerConverter(DosType.class, converter(DosType::parse))
        .registerConverter(
            ContainerFormat.class, converter(text -> EnumNames.of(ContainerFormat.values(), text)))
        .registerConverter(
            Member.Flag.class, converter(text -> EnumNames.of(Member.Flag.values(), text)))
        .setExpandAtFiles(false)
        .setOut(console.out())
        .setErr(console.err())
        .setParameterExceptionHandler(main::reportUsageError)
        .setExecutionExceptionHandler((failure, command, parsed) -> main.reportFailure(failure));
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

  private int reportUsageError(ParameterException failure, String[] args) {
    if (args.length == 0) {
      failure.getCommandLine().usage(global.console().err());
      return ExitStatus.USAGE.status;
    }
    // Parsing may have failed before it reached --json.
    global.setJson(List.of(args).contains("--json"));
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    int status =
        global.output().end(ExitStatus.USAGE, FlagAdvice.explain(failure), JsonLine.result());
    global.output().note("See '" + command + " --help'.");
    return status;
  }

  private int reportFailure(Exception failure) {
    if (global.isVerbose()) {
      failure.printStackTrace(global.console().err());
    }
    String message = String.valueOf(failure.getMessage());
    ExitStatus exit = ExitStatus.FAILED;
    if (failure instanceof CommandFailure known) {
      exit = known.exit;
    } else if (failure instanceof MissingSetting missing) {
      message = global.advise(missing);
      exit = ExitStatus.USAGE;
    } else if (failure instanceof InvalidPathException path) {
      message = unusablePath(path);
      exit = ExitStatus.USAGE;
    } else if (failure instanceof SettingsException
        || failure instanceof RefusedSettingsException) {
      exit = ExitStatus.USAGE;
    } else if (failure instanceof PortException) {
      exit = ExitStatus.PORT;
    } else {
      message = "internal error (" + failure + "). Please report it, with the output of --verbose.";
    }
    return global.output().end(exit, message, JsonLine.result());
  }
}
