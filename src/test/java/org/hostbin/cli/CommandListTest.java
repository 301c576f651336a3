package org.hostbin.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.testing.Listing;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;

/** The commands and flags, on which scripts depend. */
class CommandListTest {
  @Test
  void matchTheCheckedInListing() throws IOException {
    List<String> lines = new ArrayList<>();
    Main.commandLine(Cli.silentConsole())
        .getSubcommands()
        .forEach(
            (name, command) -> {
              CommandSpec spec = command.getCommandSpec();
              spec.positionalParameters()
                  .forEach(
                      parameter ->
                          lines.add(name + " " + parameter.paramLabel() + " " + parameter.arity()));
              spec.optionsMap()
                  .forEach(
                      (flag, option) ->
                          lines.add(
                              "%s %s %s%s"
                                  .formatted(
                                      name,
                                      flag,
                                      option.arity(),
                                      option.required() ? " required" : "")));
            });
    Listing.assertIsCheckedIn("command.txt", lines.stream().sorted().toList());
  }
}
