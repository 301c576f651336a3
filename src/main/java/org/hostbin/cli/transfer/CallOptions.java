package org.hostbin.cli.transfer;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.Optional;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.settings.Config;
import org.hostbin.settings.Durations;
import org.hostbin.tnc.direct.DirectDriver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that calls a station. */
final class CallOptions {
  @Option(names = "--via", paramLabel = "A,B", description = "Digipeaters, nearest first.")
  private @Nullable String via;

  @Option(
      names = "--through",
      paramLabel = "NODE,NODE",
      description = "Nodes, nearest first. N0NODE/2 calls on from that node's port 2.")
  private @Nullable String through;

  @Option(
      names = "--wait",
      paramLabel = "TIME",
      description =
          "Keep calling a station that does not answer for this long, such as 10min or 2h.")
  private @Nullable String waitTime;

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description = "The station's program, such as fbb (default: known by its greeting).")
  private @Nullable String dialect;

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

  @Option(
      names = "--no-input",
      description = "Do not read standard input, whose lines are otherwise sent as chat.")
  boolean noInput;

  Duration silenceLimit(Config config) {
    int seconds =
        Optional.ofNullable(timeoutSeconds).orElse((int) config.silenceLimit().toSeconds());
    return Duration.ofSeconds(
        CommandFailure.requireInRange("--timeout", seconds, 1, Config.MAX_TIMEOUT_SECONDS));
  }

  /**
   * The call to make; empty if the job is to wait for a caller. A direct link is always opened by a
   * call, to a placeholder callsign if no station is named.
   */
  Optional<Call> call(Optional<String> station, boolean isDirect, Config config) {
    int count = Optional.ofNullable(retries).orElse(config.retriesOrDefault());
    CommandFailure.requireInRange("--retries", count, 0, Config.MAX_RETRIES);
    requireStation("--via", via, station.isPresent());
    requireStation("--through", through, station.isPresent());
    requireStation("--wait", waitTime, station.isPresent() || isDirect);
    requireStation("--dialect", dialect, station.isPresent() || isDirect);
    try {
      return station
          .map(text -> Route.parse(text + " " + Strings.nullToEmpty(via)))
          .or(() -> Optional.of(Route.to(DirectDriver.NO_CALLSIGN)).filter(any -> isDirect))
          .map(route -> withFlags(Call.to(route).withRetries(count), config));
    } catch (IllegalArgumentException wrong) {
      throw CommandFailure.usage(String.valueOf(wrong.getMessage()));
    }
  }

  private Call withFlags(Call plain, Config config) {
    Call call = plain.through(Strings.nullToEmpty(through));
    if (waitTime != null) {
      // A bare number counts seconds, as that of --timeout does.
      call =
          call.withWaitTime(Durations.parse(waitTime.matches("\\d+") ? waitTime + " s" : waitTime));
    }
    return dialect == null ? call : call.withDialect(config.dialects().get().named(dialect).name());
  }

  private static void requireStation(String flag, @Nullable String value, boolean hasStation) {
    if (value != null && !hasStation) {
      throw CommandFailure.usage(flag + " needs a station to call.");
    }
  }
}
