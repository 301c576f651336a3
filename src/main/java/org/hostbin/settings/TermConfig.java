package org.hostbin.settings;

import java.util.Optional;
import org.hostbin.data.Encoding;

/**
 * What the settings say about the terminal: the table {@code [term]}, and the same keys in a
 * station's table.
 */
public record TermConfig(Optional<Encoding> charset, Optional<Boolean> autoAccept) {
  static final TermConfig NONE = new TermConfig(Optional.empty(), Optional.empty());

  static TermConfig read(TomlSection toml) throws SettingsException {
    return new TermConfig(toml.parsed("charset", Encoding::parse), toml.flag("auto-accept"));
  }

  TermConfig or(TermConfig fallback) {
    return new TermConfig(charset.or(fallback::charset), autoAccept.or(fallback::autoAccept));
  }
}
