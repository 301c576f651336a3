package org.hostbin.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.concurrent.Callable;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code hostbin help}: the same text as {@code --help}. */
@Command(name = "help", description = "List the commands, or explain one.")
final class HelpCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to explain.")
  private @Nullable String name;

  @Override
  public Integer call() {
    CommandLine hostbin = requireNonNull(spec).root().commandLine();
    CommandLine command =
        name == null ? hostbin : hostbin.getSubcommands().get(Ascii.toLowerCase(name));
    if (command == null) {
      throw CommandFailure.usage(
          "there is no command '%s'. Use %s."
              .formatted(name, String.join(", ", hostbin.getSubcommands().keySet())));
    }
    command.usage(hostbin.getOut());
    return ExitStatus.DONE.status;
  }
}
