package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.hostbin.base.IoErrors;
import org.hostbin.base.TextFiles;
import org.hostbin.data.Bytes;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * One table of a TOML file, read with checks that name the line and key. Keys match in any letter
 * case, and with {@code _} for {@code -}.
 */
final class TomlSection {
  private static final int MAX_FILE_BYTES = 256 * 1024;
  private static final int MAX_NESTING = 64;

  /** More would not fit into an error of two lines. */
  private static final int MAX_LISTED_KEYS = 16;

  private static final String BACKSLASH_ADVICE =
      "write a path with backslashes in single quotes, as in 'C:\\packet'";

  /**
   * Signs that a file decoded as Latin-1 is not: four high bytes in a row (a word in another
   * alphabet), or a UTF-8 sequence (in a file that one stray byte has made invalid UTF-8).
   */
  private static final Pattern NOT_LATIN_1 =
      Pattern.compile("^(?!\\s*#).*(?:[\\xa1-\\xff]{4}|[\\xc2\\xc3][\\x80-\\xbf])");

  private final String source;
  private final TomlTable table;
  private final boolean hasLineNumbers;
  private final Map<String, String> writtenKeys = new LinkedHashMap<>();
  private final Set<String> knownKeys = new TreeSet<>();
  private final Map<String, TomlSection> sections = new LinkedHashMap<>();

  private TomlSection(String source, TomlTable table, boolean hasLineNumbers)
      throws SettingsException {
    this.hasLineNumbers = hasLineNumbers;
    this.source = source;
    this.table = table;
    for (String written : table.keySet()) {
      String key = Ascii.toLowerCase(written).replace('_', '-');
      if (writtenKeys.put(key, written) != null) {
        throw error(key, "is given twice");
      }
    }
  }

  static TomlSection read(Path file) throws SettingsException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(file.toString(), in);
    } catch (IOException failure) {
      throw new SettingsException("cannot read " + file + ": " + IoErrors.reason(failure));
    }
  }

  static TomlSection read(String source, InputStream in) throws IOException, SettingsException {
    byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
    if (bytes.length > MAX_FILE_BYTES) {
      throw new SettingsException(source + " is over 256 KB, too large to be settings");
    }
    String text = TextFiles.decode(Bytes.copyOf(bytes));
    if (TextFiles.isTakenForLatin1(Bytes.copyOf(bytes))) {
      rejectOtherCodePage(source, text);
    }
    if (Pattern.compile("(?:[\\[{]\\s*){" + MAX_NESTING + "}").matcher(text).find()) {
      throw new SettingsException(source + " has brackets nested too deeply to be settings");
    }
    TomlParseResult parsed =
        parse(text).orElseThrow(() -> new SettingsException(source + " is not valid TOML"));
    if (parsed.hasErrors()) {
      throw syntaxError(source, text, parsed.errors().get(0));
    }
    return new TomlSection(source, parsed, true);
  }

  /**
   * Empty if the parser itself fails. With assertions enabled, some syntax errors make it do that.
   */
  static Optional<TomlParseResult> parse(String text) {
    try {
      return Optional.of(Toml.parse(text));
    } catch (RuntimeException | AssertionError failure) {
      return Optional.empty();
    }
  }

  /** Refuses text in another code page, except in comments, where it does no harm. */
  private static void rejectOtherCodePage(String source, String text) throws SettingsException {
    List<String> lines = text.lines().map(line -> line.replaceFirst("#[^\"']*$", "")).toList();
    int index = Iterables.indexOf(lines, line -> NOT_LATIN_1.matcher(line).find());
    if (index >= 0) {
      throw new SettingsException(
          "%s, line %s: its letters are neither UTF-8 nor Latin-1; save the file as UTF-8"
              .formatted(source, index + 1));
    }
  }

  /** A table for a value that was given on a command line or by a program. */
  static TomlSection ofOneKey(String source, String key, String value) throws SettingsException {
    String line = "\"%s\" = \"%s\"".formatted(Toml.tomlEscape(key.strip()), Toml.tomlEscape(value));
    return new TomlSection(source, Toml.parse(line), false);
  }

  private static SettingsException syntaxError(String source, String text, TomlParseError error) {
    int number = error.position().line();
    String line = text.lines().skip(number - 1L).findFirst().orElse("").strip();
    String advice = String.valueOf(error.getMessage());
    if (Ascii.toLowerCase(line).contains("passw")) {
      // Neither the line nor the parser's message may be shown, since both quote the password.
      String form =
          Ascii.toLowerCase(line).matches("[^=]*agw.?passw.*")
              ? "agw-password = 'text', once"
              : "password = 'text', once for a station";
      return new SettingsException(
          "%s, line %d: cannot read the password. Write it as %s".formatted(source, number, form));
    }
    if (line.matches(".*\"(?:[A-Za-z]:|~|\\.{0,2})\\\\.*") && !line.contains("\\u00")) {
      advice = BACKSLASH_ADVICE;
    } else if (line.matches("[\\w-]+\\s*=\\s*[^\"'\\[\\s].*") && advice.startsWith("Unexpected")) {
      advice = "text needs straight quotes, as in key = \"value\"";
    } else if (line.matches("[\\w-]+\\s+[^=]+")) {
      // As in the files of Dire Wolf, and at a TNC's prompt.
      advice =
          "write it as key = value"
              + OtherNames.find(line.replaceFirst("\\s.*", ""))
                  .map(ours -> "; hostbin's name for it is '" + ours.name() + "'")
                  .orElse("");
    } else if (line.codePoints().anyMatch(c -> c >= 0x80 && c < 0xa0)) {
      advice = "save the file as UTF-8";
    } else if (line.contains("\\") && advice.contains("escape")) {
      advice = BACKSLASH_ADVICE;
    }
    return new SettingsException(
        "%s, line %d: cannot read '%s': %s"
            .formatted(source, number, Ascii.truncate(line, 60, "..."), advice));
  }

  Optional<String> text(String key) throws SettingsException {
    // People quote numbers, and leave the quotes off words that happen to be TOML values.
    Optional<Object> value = value(key, Object.class, "");
    if (value.filter(v -> v instanceof TomlArray || v instanceof TomlTable).isPresent()) {
      throw error(key, "must be a single value");
    }
    return value.map(Object::toString);
  }

  /** {@code parser} throws {@link IllegalArgumentException} with a message for the operator. */
  <T> Optional<T> parsed(String key, Function<String, T> parser) throws SettingsException {
    try {
      return text(key).map(parser);
    } catch (IllegalArgumentException invalid) {
      throw error(key, "is wrong: " + invalid.getMessage());
    }
  }

  /**
   * Like {@link #parsed}, for the name of a file or device. Between double quotes TOML reads the
   * backslash and letter in {@code C:\temp} as a tab, and the name would silently be another.
   */
  <T> Optional<T> path(String key, Function<String, T> parser) throws SettingsException {
    if (text(key).filter(CharMatcher.javaIsoControl()::matchesAnyOf).isPresent()) {
      throw error(
          key,
          "has a control character, because \\t, \\n and the like are escapes between double quotes; "
              + BACKSLASH_ADVICE);
    }
    return parsed(key, parser);
  }

  Optional<Boolean> flag(String key) throws SettingsException {
    return parsed(
        key,
        text -> {
          checkArgument(
              text.matches("(?i)true|on|yes|false|off|no"), "use true or false, not '%s'", text);
          return text.matches("(?i)true|on|yes");
        });
  }

  Optional<Integer> number(String key, int min, int max) throws SettingsException {
    String expected = "a whole number from " + min + " to " + max;
    Optional<String> written = text(key).map(String::strip);
    Optional<Integer> number = written.map(Ints::tryParse).filter(n -> n >= min && n <= max);
    if (written.isPresent() && number.isEmpty()) {
      throw error(key, "must be " + expected + ", not " + written.get());
    }
    return number;
  }

  /** One value may stand for a list of one. */
  <T> Optional<List<T>> list(String key, Function<String, T> parser) throws SettingsException {
    Optional<List<Object>> items =
        value(key, Object.class, "")
            .map(v -> v instanceof TomlArray array ? array.toList() : List.of(v));
    if (items.orElse(List.of()).stream()
        .anyMatch(v -> v instanceof TomlArray || v instanceof TomlTable)) {
      throw error(key, "must be a list of single values");
    }
    List<T> parsed = new ArrayList<>();
    for (Object item : items.orElse(List.of())) {
      try {
        parsed.add(parser.apply(item.toString()));
      } catch (IllegalArgumentException invalid) {
        throw new SettingsException(
            describe(key, positionOfItem(key, parsed.size()), "is wrong: " + invalid.getMessage()));
      }
    }
    return items.map(any -> List.copyOf(parsed));
  }

  /** Reads a list as one text with commas, which is how the operator may write it too. */
  <T> Optional<T> joined(String key, Function<String, T> parser) throws SettingsException {
    Optional<List<String>> items = list(key, Function.identity());
    try {
      return items.map(list -> parser.apply(String.join(",", list)));
    } catch (IllegalArgumentException invalid) {
      throw error(key, "is wrong: " + invalid.getMessage());
    }
  }

  /** The tables that are each written {@code [[key]]}. */
  List<TomlSection> tables(String key) throws SettingsException {
    String expected = "tables, each written [[" + key + "]]";
    List<TomlSection> tables = new ArrayList<>();
    for (Object item :
        value(key, TomlArray.class, expected).map(TomlArray::toList).orElse(List.of())) {
      if (!(item instanceof TomlTable inner)) {
        throw error(key, "must be " + expected);
      }
      tables.add(new TomlSection(source, inner, hasLineNumbers));
      sections.put(key + "." + tables.size(), Iterables.getLast(tables));
    }
    return tables;
  }

  /** Stands in for a table that the file does not have. */
  static TomlSection empty() throws SettingsException {
    return new TomlSection("", Toml.parse(""), false);
  }

  Optional<TomlSection> section(String key) throws SettingsException {
    Optional<TomlTable> inner = value(key, TomlTable.class, "a table, written [name]");
    if (inner.isPresent() && !sections.containsKey(key)) {
      sections.put(key, new TomlSection(source, inner.get(), hasLineNumbers));
    }
    return Optional.ofNullable(sections.get(key));
  }

  /** Like {@link #section}, for a table whose keys are checked by whoever reads it later. */
  Optional<TomlSection> detachedSection(String key) throws SettingsException {
    Optional<TomlSection> inner = section(key);
    sections.remove(key);
    return inner;
  }

  Set<String> keys() {
    return writtenKeys.keySet();
  }

  /** The keys that have been asked for, whether the table has them or not. */
  Set<String> knownKeys() {
    return Collections.unmodifiableSet(knownKeys);
  }

  boolean isFromFile() {
    return hasLineNumbers;
  }

  boolean isTable(String key) {
    return rawValue(key) instanceof TomlTable;
  }

  boolean hasSameValue(String key, TomlSection other) {
    return comparable(rawValue(key)).equals(comparable(other.rawValue(key)));
  }

  private static String comparable(@Nullable Object value) {
    return String.valueOf(value instanceof TomlArray array ? array.toList() : value);
  }

  /**
   * Fails on any key that was never asked for, here or in a subtable. Call it after reading every
   * key that may appear.
   */
  void rejectUnknownKeys() throws SettingsException {
    rejectUnknownKeys((key, known) -> Optional.empty());
  }

  /** {@code advice} gets an unknown key and the known ones, and may say what is wrong with it. */
  void rejectUnknownKeys(BiFunction<String, Set<String>, Optional<String>> advice)
      throws SettingsException {
    for (String key : writtenKeys.keySet()) {
      if (!knownKeys.contains(key)) {
        throw error(key, advice.apply(key, knownKeys).orElseGet(() -> guessAt(key)));
      }
    }
    for (TomlSection inner : sections.values()) {
      inner.rejectUnknownKeys(advice);
    }
  }

  /** A key is offered only if at least half of its letters agree; any other would mislead. */
  private String guessAt(String key) {
    return knownKeys.stream()
        .filter(known -> 2 * editDistance(key, known) <= Math.max(key.length(), known.length()))
        .min(Comparator.comparingInt(known -> editDistance(key, known)))
        .map(nearest -> "is not a known key; the nearest is '" + nearest + "'")
        .orElseGet(
            () ->
                knownKeys.size() > MAX_LISTED_KEYS
                    ? "is not a known key"
                    : "is not a known key; here they are " + String.join(", ", knownKeys));
  }

  SettingsException error(String key, String problem) {
    return new SettingsException(describe(key, problem));
  }

  /** A sentence about a key, with its file and line. */
  String describe(String key, String problem) {
    return describe(
        key, table.inputPositionOf(List.of(writtenKeys.getOrDefault(key, key))), problem);
  }

  private @Nullable TomlPosition positionOfItem(String key, int index) {
    List<String> path = List.of(writtenKeys.getOrDefault(key, key));
    return table.get(path) instanceof TomlArray array
        ? array.inputPositionOf(index)
        : table.inputPositionOf(path);
  }

  private String describe(String key, @Nullable TomlPosition position, String problem) {
    String written = writtenKeys.getOrDefault(key, key);
    String line = position == null || !hasLineNumbers ? "" : ", line " + position.line();
    return source + line + ": '" + written + "' " + problem;
  }

  private @Nullable Object rawValue(String key) {
    String written = writtenKeys.get(key);
    return written == null ? null : table.get(List.of(written));
  }

  private <T> Optional<T> value(String key, Class<T> type, String expected)
      throws SettingsException {
    knownKeys.add(key);
    Object value = rawValue(key);
    if (value != null && !type.isInstance(value)) {
      throw error(key, "must be " + expected);
    }
    return Optional.ofNullable(type.cast(value));
  }

  /** Levenshtein's edit distance. */
  private static int editDistance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
