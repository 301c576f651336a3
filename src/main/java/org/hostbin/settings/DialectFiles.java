package org.hostbin.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hostbin.base.IoErrors;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.Dialects;
import org.hostbin.bbs.LineKind;
import org.hostbin.bbs.LinePatterns;

/** Finds dialects: those in the jar, and the operator's own in a folder. */
public final class DialectFiles {
  /** The folder for the operator's own, beside the settings file. */
  public static final String FOLDER = "dialects";

  /** The dialects in the jar. Where two would recognise the same line, the earlier wins. */
  public static final List<String> BUNDLED =
      List.of(
          "hostbin",
          "fbb",
          "linbpq-bbs",
          "openbcm",
          "dpbox",
          "tnt",
          "linpac",
          "ka-node",
          "linbpq-node",
          "thenet",
          Dialects.GENERAL);

  /** Read at first use, since many commands need none of them. */
  public static final Supplier<Dialects> ONLY_BUNDLED = Suppliers.memoize(DialectFiles::bundled);

  private static final String EXTENSION = ".toml";
  private static final int MAX_OWN_FILES = 50;

  private DialectFiles() {}

  private static Dialects bundled() {
    List<Dialect> dialects = new ArrayList<>();
    for (String name : BUNDLED) {
      try (InputStream in =
          DialectFiles.class.getResourceAsStream(FOLDER + "/" + name + EXTENSION)) {
        TomlSection toml = TomlSection.read("dialect " + name, requireNonNull(in));
        dialects.add(new DialectReader(toml, Optional.empty()).read(name));
      } catch (IOException | SettingsException failure) {
        throw new IllegalStateException(failure);
      }
    }
    return new Dialects(dialects);
  }

  /**
   * The bundled dialects and those in the folder, which need not exist. A file with the name of a
   * bundled dialect extends that one.
   */
  public static Supplier<Dialects> with(Path folder) throws SettingsException {
    List<Dialect> dialects = new ArrayList<>();
    for (Path file : filesIn(folder)) {
      Dialects bundled = ONLY_BUNDLED.get();
      String name = Ascii.toLowerCase(MoreFiles.getNameWithoutExtension(file));
      TomlSection toml = TomlSection.read(file);
      Optional<Dialect> parent =
          toml.parsed("extends", bundled::named)
              .or(() -> Optional.of(name).filter(BUNDLED::contains).map(bundled::named));
      Dialect own = new DialectReader(toml, parent).read(name);
      dialects.add(BUNDLED.contains(name) ? own : withoutParentsGreeting(own, parent));
    }
    if (dialects.isEmpty()) {
      return ONLY_BUNDLED;
    }
    dialects.addAll(ONLY_BUNDLED.get().all());
    Dialects all = new Dialects(dialects);
    return () -> all;
  }

  /** A variant under a new name must not be taken for every station that speaks its parent. */
  private static Dialect withoutParentsGreeting(Dialect own, Optional<Dialect> parent) {
    Map<LineKind, LinePatterns> lines = new EnumMap<>(own.lines());
    for (LineKind kind : List.of(LineKind.RECOGNISE, LineKind.TRANSFER_SIGN)) {
      int inherited = parent.map(one -> one.lines(kind).patterns().size()).orElse(0);
      int count = own.lines(kind).patterns().size() - inherited;
      lines.put(kind, new LinePatterns(own.lines(kind).patterns().subList(0, count)));
    }
    return new Dialect(
        own.name(),
        own.description(),
        own.kind(),
        lines,
        own.questions(),
        own.commands(),
        own.files());
  }

  private static List<Path> filesIn(Path folder) throws SettingsException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> files =
          entries
              .filter(path -> path.getFileName().toString().matches("(?i)[^.].*\\.toml"))
              .sorted()
              .toList();
      if (files.size() > MAX_OWN_FILES) {
        throw new SettingsException(folder + " has more than " + MAX_OWN_FILES + " dialects");
      }
      return files;
    } catch (IOException failure) {
      throw new SettingsException("cannot read " + folder + ": " + IoErrors.reason(failure));
    }
  }
}
