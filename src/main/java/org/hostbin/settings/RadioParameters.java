package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.tnc.TncCommands;

/** Turns the radio parameters of a profile into commands, in the units that its TNC counts in. */
final class RadioParameters {

  private static final List<String> TIMERS =
      List.of("tx-delay", "slot-time", "retry-time", "acknowledge-delay", "idle-check");
  private static final int MAX_STEPS = 100_000_000;

  private record NumericParameter(String key, String command, int min, int max) {}

  private static final List<NumericParameter> NUMERIC_PARAMETERS =
      List.of(
          new NumericParameter("persistence", "P", 0, 255),
          new NumericParameter("tries", "N", 0, 127));

  private RadioParameters() {}

  static Set<String> keys() {
    return Stream.concat(TIMERS.stream(), NUMERIC_PARAMETERS.stream().map(NumericParameter::key))
        .collect(Collectors.toSet());
  }

  /** {@code units} has a subtable for each timer, with its TNC command, step and range. */
  static List<String> commands(LayeredTables values, LayeredTables units) throws SettingsException {
    List<String> commands = new ArrayList<>();
    for (NumericParameter parameter : NUMERIC_PARAMETERS) {
      values
          .find(table -> table.number(parameter.key(), parameter.min(), parameter.max()))
          .ifPresent(value -> commands.add(parameter.command() + " " + value));
    }
    for (String timer : TIMERS) {
      timerCommand(timer, values, units.subtables(timer)).ifPresent(commands::add);
    }
    return commands;
  }

  private static Optional<String> timerCommand(
      String timer, LayeredTables values, LayeredTables unit) throws SettingsException {
    String command = unit.get(table -> table.parsed("command", TncCommands::requireValid));
    Duration step = unit.get(table -> table.parsed("step", RadioParameters::step));
    int min = unit.get(table -> table.number("min", 0, MAX_STEPS));
    int max = unit.get(table -> table.number("max", 0, MAX_STEPS));
    Optional<Duration> wanted = values.find(table -> table.parsed(timer, Durations::parse));
    if (wanted.isEmpty()) {
      return Optional.empty();
    }
    long steps = Math.round((double) wanted.get().toMillis() / step.toMillis());
    if (steps < min || steps > max) {
      throw values.error(
          timer,
          "must be from %s to %s for this TNC, not %s"
              .formatted(
                  Durations.format(step.multipliedBy(min)),
                  Durations.format(step.multipliedBy(max)),
                  Durations.format(wanted.get())));
    }
    return Optional.of(command + " " + steps);
  }

  private static Duration step(String text) {
    Duration step = Durations.parse(text);
    checkArgument(!step.isZero(), "it must be at least 1 ms");
    return step;
  }
}
