package org.hostbin.settings;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * TOML tables in order of precedence: the first that has a key supplies its value. For a profile
 * these are the operator's changes, the profile, the profiles it extends, and {@code generic}.
 */
record LayeredTables(List<TomlSection> tables) {
  /** Reads one key of one table. */
  interface KeyReader<T> {
    Optional<T> read(TomlSection table) throws SettingsException;
  }

  /** The key's value in every table that has it, in order. Overridden values are checked too. */
  <T> List<T> all(KeyReader<T> key) throws SettingsException {
    List<T> values = new ArrayList<>();
    for (TomlSection table : tables) {
      key.read(table).ifPresent(values::add);
    }
    return values;
  }

  <T> Optional<T> find(KeyReader<T> key) throws SettingsException {
    return all(key).stream().findFirst();
  }

  /** The value of a key that is always present, because {@code generic} gives it a default. */
  <T> T get(KeyReader<T> key) throws SettingsException {
    return find(key).orElseThrow();
  }

  /** The first table that has {@code key}, and those that take precedence over it. */
  LayeredTables downTo(String key) {
    return new LayeredTables(
        tables.subList(0, 1 + Iterables.indexOf(tables, table -> table.keys().contains(key))));
  }

  /** The subtable {@code name} of each table that has one. */
  LayeredTables subtables(String name) throws SettingsException {
    return new LayeredTables(all(table -> table.section(name)));
  }

  /** An error that names the file and line from which {@code key} takes its value. */
  SettingsException error(String key, String problem) {
    return tables.stream()
        .filter(table -> table.keys().contains(key))
        .findFirst()
        .orElseThrow()
        .error(key, problem);
  }
}
