package org.hostbin.settings;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The operator's overrides of profile keys, from the {@code [tnc]} table or {@code --set}. */
public final class ProfileChanges {
  public static final ProfileChanges NONE = new ProfileChanges(List.of());

  /** Highest precedence first. */
  final List<TomlSection> tables;

  ProfileChanges(List<TomlSection> tables) {
    this.tables = List.copyOf(tables);
  }

  /** These changes, overridden by each of {@code values} in turn. */
  public ProfileChanges with(String source, Map<String, String> values) throws SettingsException {
    ProfileChanges all = this;
    for (Map.Entry<String, String> value : values.entrySet()) {
      all = all.with(source, value.getKey(), value.getValue());
    }
    return all;
  }

  /** These changes, overridden by one more. {@code source} names it in an error. */
  public ProfileChanges with(String source, String key, String value) throws SettingsException {
    TomlSection table = TomlSection.ofOneKey(source, key, value);
    return new ProfileChanges(Stream.concat(Stream.of(table), tables.stream()).toList());
  }

  /** Whether the change that counts for the key sets it to anything but an empty text. */
  boolean hasText(String key) throws SettingsException {
    for (TomlSection table : tables) {
      if (table.keys().contains(key)) {
        return !table.text(key).orElse("").isEmpty();
      }
    }
    return false;
  }
}
