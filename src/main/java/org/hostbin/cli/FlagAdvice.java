package org.hostbin.cli;

import com.google.common.base.Ascii;
import java.util.Optional;
import org.hostbin.settings.KeyAdvice;
import org.hostbin.settings.OtherNames;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Explains an unknown flag that is a key of ours, or another program's name for one. */
final class FlagAdvice {
  private FlagAdvice() {}

  /** The advice for the first such flag, or else the parser's own message. */
  static String explain(ParameterException failure) {
    String message = String.valueOf(failure.getMessage());
    if (!(failure instanceof UnmatchedArgumentException unknown)) {
      return message;
    }
    CommandSpec command = failure.getCommandLine().getCommandSpec();
    return unknown.getUnmatched().stream()
        .filter(argument -> argument.startsWith("-"))
        .map(argument -> argument.replaceFirst("(?s)=.*", ""))
        .flatMap(
            flag ->
                advice(flag, command).map(use -> "Unknown option: '" + flag + "'. " + use).stream())
        .findFirst()
        .orElse(message);
  }

  private static Optional<String> advice(String flag, CommandSpec command) {
    String written = Ascii.toLowerCase(flag).replaceFirst("^-+", "").replace('_', '-');
    Optional<OtherNames.Key> ours = OtherNames.find(written);
    String key = ours.map(OtherNames.Key::name).orElse(written);
    String value = ours.map(OtherNames.Key::example).orElse("VALUE");
    if (command.findOption("--" + key) != null) {
      return Optional.of(
          ours.isPresent() ? "Use --%s %s.".formatted(key, value) : "Use --" + key + ".");
    } else if (command.findOption("--set") == null) {
      return ours.map(any -> "hostbin's name for it is '" + key + "', which is no flag here.");
    } else if (KeyAdvice.isProfileKey(key)) {
      return Optional.of("Use --set " + key + "=" + value + ".");
    }
    return KeyAdvice.placeInSettings(key)
        .map(place -> "Set '" + key + "' in the settings file, " + place + ".");
  }
}
