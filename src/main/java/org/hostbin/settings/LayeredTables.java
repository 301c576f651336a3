package org.hostbin.settings;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tables of which the first that has a key supplies its value. */
record LayeredTables(List<TomlSection> tables) {
  /** Reads one key of one table. */
  interface KeyReader<T> {
    Optional<T> read(TomlSection table) throws SettingsException;
  }

  /** The values of all tables, the first one's first. Reading them all also checks them all. */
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

  /** For a key that the last table, {@code generic}, has. */
  <T> T get(KeyReader<T> key) throws SettingsException {
    return find(key).orElseThrow();
  }

  /** These tables as far as the one that supplies {@code key}. */
  LayeredTables downTo(String key) {
    return new LayeredTables(
        tables.subList(0, 1 + Iterables.indexOf(tables, table -> table.keys().contains(key))));
  }

  /** The tables of that name within these. */
  LayeredTables subtables(String name) throws SettingsException {
    return new LayeredTables(all(table -> table.section(name)));
  }

  /** Blames the table that supplies {@code key}. */
  SettingsException error(String key, String problem) {
    return tables.stream()
        .filter(table -> table.keys().contains(key))
        .findFirst()
        .orElseThrow()
        .error(key, problem);
  }
}
