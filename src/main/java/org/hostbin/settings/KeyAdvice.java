package org.hostbin.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hostbin.link.Callsign;

/**
 * Explains a key that is not known where it was written, if it is another program's name for one of
 * ours or belongs in another table. There is one constant for each place in which keys are written.
 */
public enum KeyAdvice {
  SETTINGS_FILE,
  PROFILE_FILE,
  /** {@code --set}, or the library's {@code set}. */
  SINGLE_KEY;

  /** Reads every key that a table may have. */
  private interface TableReader {
    void read(TomlSection table) throws SettingsException;
  }

  /** The tables of the settings file. A key that several of them have is sent to the first. */
  private enum Table {
    TOP(
        "at the top, above the first [table]",
        top -> Config.read(top, Path::of, DialectFiles.ONLY_BUNDLED)),
    TNC(
        "in the table [tnc]",
        tnc -> Profiles.load(Profiles.GENERIC, new ProfileChanges(List.of(tnc)))),
    SERVE("in the table [serve]", serve -> ServeConfig.read(serve, Path::of)),
    TERM("in the table [term]", TermConfig::read),
    STATION(
        "in a station's table, such as [stations.N0BBS]",
        station ->
            Config.readStation(station, new Callsign("N0BBS", 0), DialectFiles.ONLY_BUNDLED));

    final String place;

    @SuppressWarnings("ImmutableEnumChecker") // The readers have no state.
    private final TableReader reader;

    Table(String place, TableReader reader) {
      this.place = place;
      this.reader = reader;
    }

    /** The reader is asked, so that no second list of the keys has to be kept. */
    boolean has(String key) {
      try {
        TomlSection empty = TomlSection.empty();
        reader.read(empty);
        return empty.knownKeys().contains(key);
      } catch (SettingsException impossible) {
        throw new IllegalStateException("an empty table was refused", impossible);
      }
    }

    static Optional<Table> of(String key) {
      return Stream.of(values()).filter(table -> table.has(key)).findFirst();
    }
  }

  /** Whether {@code --set} takes this key. */
  public static boolean isProfileKey(String key) {
    return Table.TNC.has(key);
  }

  /** Where a key of ours is written, such as "in the table [tnc]". */
  public static Optional<String> placeInSettings(String key) {
    return Table.of(key).map(table -> table.place);
  }

  /** The end of a sentence that begins with {@code key}, or empty if nothing is known about it. */
  Optional<String> about(String key, Set<String> knownHere) {
    Optional<OtherNames.Key> ours = OtherNames.find(key);
    if (ours.isEmpty()) {
      return Table.of(key).map(table -> "is in the wrong place; it belongs " + place(table));
    }
    String name = ours.get().name();
    String advice =
        "is not a known key; hostbin's name for it is '%s', as in %s"
            .formatted(name, example(ours.get(), knownHere));
    if (!knownHere.contains(name)) {
      advice += ", which belongs " + place(Table.of(name).orElseThrow());
    }
    return Optional.of(
        Table.TOP.has(key)
            ? advice + ". If you mean its own '" + key + "', that belongs " + place(Table.TOP)
            : advice);
  }

  private String example(OtherNames.Key key, Set<String> knownHere) {
    if (this == SINGLE_KEY && knownHere.contains(key.name())) {
      return key.name() + "=" + key.example();
    }
    return (key.example().matches("\\d+") ? "%s = %s" : "%s = \"%s\"")
        .formatted(key.name(), key.example());
  }

  private String place(Table table) {
    if (this == SETTINGS_FILE) {
      return table.place;
    } else if (table == Table.TNC) {
      // In a profile, a key of the profile is unknown only inside [units].
      return Table.TOP.place;
    }
    return this == SINGLE_KEY && table == Table.TOP
        ? "in a flag of that name, or in the settings file"
        : "in the settings file, " + table.place;
  }
}
