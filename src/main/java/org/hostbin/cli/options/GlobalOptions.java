package org.hostbin.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.Output;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The flags that every command takes, and the settings and output that they select. */
public final class GlobalOptions {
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

  public GlobalOptions(Console console) {
    this.console = console;
  }

  /** For a command line that was rejected before the parser had come to {@code --json}. */
  public void setJson(boolean json) {
    this.json = json;
  }

  public Console console() {
    return console;
  }

  public boolean isVerbose() {
    return verbose;
  }

  public Output output() {
    if (output == null) {
      output = new Output(console, json);
    }
    return output;
  }

  /** The settings file, which need not exist. */
  public Path configFile() {
    return configFile == null ? console.folders().defaultConfigFile() : configFile;
  }

  /** A command for the operator to type, which uses the same settings file as this one. */
  public String commandLine(String arguments) {
    if (configFile == null) {
      return "hostbin " + arguments;
    }
    String file = configFile.toString();
    boolean isWindows = console.folders().osName().startsWith("Windows");
    String quoted = isWindows ? '"' + file + '"' : "'" + file.replace("'", "'\\''") + "'";
    return "hostbin " + arguments + " --config " + (file.matches("[\\w./-]+") ? file : quoted);
  }

  /** The whole error message, with the three ways to supply the setting. */
  public String advise(MissingSetting missing) {
    return "%s Run '%s', or use --%s, or set '%s' in %s."
        .formatted(
            missing.getMessage(), commandLine("setup"), missing.key, missing.key, configFile());
  }

  public Config config() throws SettingsException {
    Path file = configFile();
    return configFile == null && !Files.exists(file)
        ? Config.absent(file)
        : Config.read(file, console.folders());
  }
}
