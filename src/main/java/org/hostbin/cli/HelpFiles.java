package org.hostbin.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.cli.output.Console;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the manual page and the shell completion from the commands' own help, for the build. */
public final class HelpFiles {
  private static final String INTRODUCTION =
      """
      .SH NAME
      hostbin \\- move files over packet radio
      .SH SYNOPSIS
      .B hostbin
      .I COMMAND
      .RI [ OPTIONS ]
      .SH DESCRIPTION
      hostbin drives a WA8DED host-mode TNC or a KISS modem. It sends and receives files with #BIN#,
      YAPP and XMODEM, and resumes after the link drops.
      .B hostbin demo
      shows how, without a radio.
      .SH OPTIONS
      Every command takes these.
      """;
  private static final String REFERENCE =
      """
      .SH EXIT STATUS
      0 if done; 1 if a transfer failed or a file is damaged; 2 for wrong usage or settings;
      3 for trouble with the port or the TNC.
      .SH ENVIRONMENT
      .B JAVA_HOME
      chooses the Java, and
      .B JAVA_OPTS
      is given to it.
      .B NO_COLOR
      turns the colours of
      .B term
      off.
      .SH FILES
      .TP
      .I ~/.config/hostbin/config.toml
      Your settings, which stand in for flags such as \\-\\-port and \\-\\-mycall.
      .TP
      .I /etc/hostbin/config.toml
      The settings of the service
      .BR hostbin ,
      an unattended station.
      .TP
      .I /usr/share/hostbin/plugins/
      Jars that add protocols.
      .TP
      .I /usr/share/doc/hostbin/
      The manual.
      """;

  private HelpFiles() {}

  /** The arguments are the folder to write into, the .deb's control file and its changelog. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    CommandLine hostbin = Main.commandLine(Console.ofProcess());
    DebianFiles.writeCompressed(folder.resolve("hostbin.1.gz"), manualPage(hostbin));
    // The shell reads this file into itself, so it needs no line that names an interpreter.
    String completion = AutoComplete.bash("hostbin", hostbin).replaceFirst("^#!.*\n", "");
    Files.writeString(folder.resolve("hostbin.bash"), completion);
    DebianFiles.writeChangelog(Path.of(args[1]), Path.of(args[2]));
  }

  private static String manualPage(CommandLine hostbin) {
    CommandSpec root = hostbin.getCommandSpec();
    StringBuilder page = new StringBuilder(".TH HOSTBIN 1 \"\" \"" + root.version()[0] + "\"\n");
    page.append(INTRODUCTION);
    root.options().forEach(option -> page.append(entry(option)));
    page.append(".SH COMMANDS\n");
    for (CommandLine command : hostbin.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      page.append(
          ".SS " + spec.qualifiedName() + "\n" + roffText(spec.usageMessage().description()));
      spec.positionalParameters()
          .forEach(parameter -> page.append(entry(parameter.paramLabel(), parameter)));
      spec.options().stream()
          .filter(option -> root.findOption(option.longestName()) == null)
          .forEach(option -> page.append(entry(option)));
      HelpExamples.of(spec.name())
          .forEach(example -> page.append(".PP\nExample:\n.B " + roffText(example)));
    }
    return page + REFERENCE;
  }

  private static String entry(OptionSpec option) {
    String value = option.arity().max() == 0 ? "" : " " + option.paramLabel();
    return entry(option.longestName() + value, option);
  }

  private static String entry(String label, ArgSpec argument) {
    return ".TP\n.B " + roffText(label) + roffText(argument.description());
  }

  /**
   * Escapes text for roff, which takes a line that begins with a dot or apostrophe as a request.
   */
  private static String roffText(String... lines) {
    return "\\&" + String.join(" ", lines).replace("\\", "\\e").replace("-", "\\-") + "\n";
  }
}
