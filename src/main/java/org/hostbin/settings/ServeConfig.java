package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;

/** The table {@code [serve]} of the settings file. */
public record ServeConfig(Optional<Path> share, ServePolicy policy) {
  static final ServeConfig NONE = new ServeConfig(Optional.empty(), ServePolicy.DEFAULT);

  private static final int MAX_TEXT_BYTES = 2000;
  private static final int MAX_FRAGMENT_DAYS = 36_500;

  static ServeConfig read(TomlSection toml, Function<String, Path> path) throws SettingsException {
    ServePolicy defaults = ServePolicy.DEFAULT;
    ServePolicy policy =
        new ServePolicy(
            toml.parsed("greeting", ServeConfig::shortText).orElse(defaults.greeting()),
            toml.parsed("info", ServeConfig::shortText).orElse(defaults.info()),
            toml.parsed("max-size", Sizes::parse).orElse(defaults.maxFileBytes()),
            toml.parsed("quota", Sizes::parse).orElse(defaults.quotaBytes()),
            toml.parsed("min-free", Sizes::parse).orElse(defaults.minFreeBytes()),
            toml.list("allow", Callsign::parse).orElse(List.of()),
            toml.list("deny", Callsign::parse).orElse(List.of()),
            toml.number("idle", 1, Config.MAX_TIMEOUT_SECONDS)
                .map(Duration::ofSeconds)
                .orElse(defaults.idleLimit()),
            toml.number("fragment-days", 1, MAX_FRAGMENT_DAYS)
                .map(Duration::ofDays)
                .orElse(defaults.fragmentLifetime()),
            toml.flag("auto-resume").orElse(defaults.autoResume()),
            toml.flag("verified-only").orElse(defaults.verifiedOnly()));
    return new ServeConfig(toml.path("share", path), policy);
  }

  private static String shortText(String text) {
    checkArgument(
        Bytes.ofUtf8(text).size() <= MAX_TEXT_BYTES, "it is over %s bytes", MAX_TEXT_BYTES);
    return text.strip();
  }
}
