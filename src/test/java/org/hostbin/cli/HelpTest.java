package org.hostbin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.ParseResult;

class HelpTest {
  @TempDir Path home;

  static Set<String> commands() {
    return Main.commandLine(Cli.silentConsole()).getSubcommands().keySet();
  }

  private String output(String line) {
    Cli cli = new Cli(home);
    assertThat(cli.run(line)).isZero();
    return cli.out.toString();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void eachCommandsHelpEndsWithExamplesThatParse(String command) {
    String help = output("help " + command);
    assertThat(help).isEqualTo(output(command + " --help")).containsPattern("\\RExamples?:\\R");

    List<String> examples = help.replaceFirst("(?s).*\\RExamples?:\\R", "").lines().toList();
    assertThat(examples).isNotEmpty().allMatch(line -> line.startsWith("  hostbin " + command));
    for (String example : examples) {
      String[] words = example.replaceFirst(" *hostbin ", "").split(" ");
      ParseResult parsed = Main.commandLine(Cli.silentConsole()).parseArgs(words);
      assertThat(parsed.subcommand().commandSpec().name()).isEqualTo(command);
    }
  }

  @Test
  void aloneItListsTheCommands() {
    assertThat(output("help")).isEqualTo(output("--help")).contains(commands());
  }

  @Test
  void aCommandIsFoundInAnyLetterCaseAndAnUnknownOneIsNamed() {
    assertThat(output("help SEND")).isEqualTo(output("help send"));
    Cli cli = new Cli(home);
    assertThat(cli.run("help sned")).isEqualTo(2);
    assertThat(cli.err.toString()).contains("there is no command 'sned'", "send");
  }
}
