package org.hostbin.tnc.builtin;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.hostbin.link.Callsign;

/** The parameters and callsign of one channel. Channel 0's hold for the whole TNC. */
public final class ParameterValues {
  private final Map<Parameter, Integer> values = new EnumMap<>(Parameter.class);
  Optional<Callsign> mycall = Optional.empty();

  public int get(Parameter parameter) {
    return values.getOrDefault(parameter, parameter.initial);
  }

  /** The value of a parameter that counts in units of 10 ms. */
  public Duration time(Parameter parameter) {
    return Duration.ofMillis(10L * get(parameter));
  }

  public void set(Parameter parameter, int value) {
    // F counts in 10 ms, but values below 16 are seconds, as in the original WA8DED firmware.
    boolean seconds = parameter == Parameter.FRACK && value < 16;
    values.put(parameter, seconds ? value * 50 : value);
  }

  void copyFrom(ParameterValues defaults) {
    values.clear();
    values.putAll(defaults.values);
    mycall = defaults.mycall;
  }
}
