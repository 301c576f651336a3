package org.hostbin.cli.transfer;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.cli.options.ProtocolOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.settings.Config;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code send} and {@code receive} share. */
final class TransferOptions {

  @Mixin private ProtocolOptions protocol;

  @Option(names = "--via", paramLabel = "A,B", description = "Digipeaters, nearest first.")
  private @Nullable String via;

  @Option(
      names = "--command",
      paramLabel = "TEXT",
      description = "A line for a BBS or node, sent at its prompt. May be repeated.")
  private List<String> commands = new ArrayList<>();

  @Option(
      names = "--retries",
      paramLabel = "N",
      description = "How often to call again after a broken link (default: 3).")
  private @Nullable Integer retries;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give a transfer up after this long without progress (default: 300).")
  private @Nullable Integer timeoutSeconds;

  TransferProtocol protocol(boolean compress) {
    return protocol.choose(compress);
  }

  Duration silenceLimit(Config config) {
    int seconds =
        Optional.ofNullable(timeoutSeconds).orElse((int) config.silenceLimit().toSeconds());
    return Duration.ofSeconds(
        CommandFailure.requireInRange("--timeout", seconds, 1, Config.MAX_TIMEOUT_SECONDS));
  }

  int retries(Config config) {
    int count = Optional.ofNullable(retries).orElse(config.retriesOrDefault());
    return CommandFailure.requireInRange("--retries", count, 0, Config.MAX_RETRIES);
  }

  /** The route to {@code call}, or nothing if no station is to be called. */
  Optional<Route> route(Optional<String> call) {
    if (call.isEmpty() && via != null) {
      throw CommandFailure.usage("--via needs a station to call.");
    }
    try {
      return call.map(text -> Route.parse(text + " " + Strings.nullToEmpty(via)));
    } catch (IllegalArgumentException badRoute) {
      throw CommandFailure.usage(String.valueOf(badRoute.getMessage()));
    }
  }

  List<String> commands() {
    if (commands.stream().anyMatch(line -> line.length() > Connection.MAX_LINE_BYTES)) {
      throw CommandFailure.usage(
          "a --command has at most " + Connection.MAX_LINE_BYTES + " characters.");
    }
    return commands;
  }
}
