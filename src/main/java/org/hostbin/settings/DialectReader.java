package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.re2j.Pattern;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hostbin.bbs.CommandKind;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.LineKind;
import org.hostbin.bbs.LinePatterns;
import org.hostbin.bbs.Login;
import org.hostbin.bbs.Question;

/** Reads one dialect file, on top of the dialect that it extends. */
final class DialectReader {
  private static final int DEFAULT_NAME_LENGTH = 60;
  private static final int MAX_PATTERNS_FOR_A_KEY = 200;
  private static final int MAX_COMMAND_LENGTH = 80;
  private static final Set<String> QUESTION_GROUPS = Set.of("positions", "md5", "text");

  private final TomlSection toml;
  private final Optional<Dialect> parent;

  DialectReader(TomlSection toml, Optional<Dialect> parent) {
    this.toml = toml;
    this.parent = parent;
  }

  /** Patterns are added to the parent's; any other value replaces the parent's. */
  Dialect read(String name) throws SettingsException {
    Dialect dialect =
        new Dialect(
            name,
            toml.text("description").or(() -> parent.map(Dialect::description)).orElse(name),
            toml.parsed("kind", text -> EnumNames.of(Dialect.Kind.values(), text))
                .or(() -> parent.map(Dialect::kind))
                .orElse(Dialect.Kind.BBS),
            lines(),
            questions(),
            commands(),
            fileArea());
    toml.rejectUnknownKeys();
    return dialect;
  }

  /** The table that holds a key such as {@code node.busy}, which is empty if the file has none. */
  private TomlSection tableOf(String key) throws SettingsException {
    int dot = key.indexOf('.');
    return dot < 0 ? toml : toml.section(key.substring(0, dot)).orElse(TomlSection.empty());
  }

  private static String lastPart(String key) {
    return key.substring(key.indexOf('.') + 1);
  }

  private Map<LineKind, LinePatterns> lines() throws SettingsException {
    Map<LineKind, LinePatterns> lines = new EnumMap<>(LineKind.class);
    for (LineKind kind : LineKind.values()) {
      List<Pattern> patterns =
          new ArrayList<>(patterns(tableOf(kind.key), lastPart(kind.key), kind.groups));
      parent.ifPresent(extended -> patterns.addAll(extended.lines(kind).patterns()));
      lines.put(kind, new LinePatterns(patterns));
    }
    return lines;
  }

  /** Between double quotes TOML reads a pattern's word boundary as a backspace. */
  private static String withoutBackspace(String pattern) {
    checkArgument(!pattern.contains("\b"), "write a pattern with \\b in single quotes");
    return pattern;
  }

  private static List<Pattern> patterns(TomlSection table, String key, Set<String> groups)
      throws SettingsException {
    List<Pattern> patterns =
        table
            .list(key, text -> LinePatterns.compile(withoutBackspace(text), groups))
            .orElse(List.of());
    if (patterns.size() > MAX_PATTERNS_FOR_A_KEY) {
      throw table.error(key, "has more than " + MAX_PATTERNS_FOR_A_KEY + " patterns");
    }
    return patterns;
  }

  private List<Question> questions() throws SettingsException {
    List<Question> questions = new ArrayList<>();
    for (Question.Kind kind : Question.Kind.values()) {
      for (TomlSection table : tableOf(kind.key).tables(lastPart(kind.key))) {

        questions.add(question(kind, table));
      }
    }
    parent.ifPresent(extended -> questions.addAll(extended.questions()));
    return List.copyOf(questions);
  }

  private static Question question(Question.Kind kind, TomlSection table) throws SettingsException {
    List<Pattern> patterns = patterns(table, "patterns", QUESTION_GROUPS);
    boolean mayHaveSetting = kind == Question.Kind.LOGIN || kind == Question.Kind.DEMAND;
    Optional<String> setting =
        mayHaveSetting ? table.parsed("setting", DialectReader::loginSetting) : Optional.empty();
    Optional<String> answer =
        table
            .parsed("answer", DialectReader::command)
            .or(() -> setting.filter(any -> kind == Question.Kind.LOGIN).map(any -> "{value}"));
    boolean endsTelnet = kind == Question.Kind.LOGIN && table.flag("ends-telnet").orElse(false);
    table.rejectUnknownKeys();
    if (patterns.isEmpty() || answer.isEmpty()) {
      throw table.error(
          table.keys().stream().findFirst().orElse(kind.key),
          "is in a table that needs both 'patterns' and 'answer'");
    } else if (kind == Question.Kind.DEMAND
        && setting.equals(Optional.of(Login.PASSWORD))
        && answer.get().contains("{value}")) {
      throw table.error("answer", "would send the whole password by radio");
    }
    return new Question(kind, new LinePatterns(patterns), setting, answer.get(), endsTelnet);
  }

  private static String loginSetting(String text) {
    String setting = Ascii.toLowerCase(text.strip()).replace('_', '-');
    checkArgument(Login.ASKED.contains(setting), "use one of %s", String.join(", ", Login.ASKED));
    return setting;
  }

  private Map<CommandKind, String> commands() throws SettingsException {
    Map<CommandKind, String> commands = new EnumMap<>(CommandKind.class);
    parent.ifPresent(extended -> commands.putAll(extended.commands()));
    for (CommandKind kind : CommandKind.values()) {
      tableOf(kind.key)
          .parsed(lastPart(kind.key), DialectReader::command)
          .ifPresent(line -> commands.put(kind, line));
    }
    return commands;
  }

  private static String command(String line) {
    checkArgument(
        line.length() <= MAX_COMMAND_LENGTH && CharMatcher.anyOf("\r\n").matchesNoneOf(line),
        "it must be one line of at most %s characters",
        MAX_COMMAND_LENGTH);
    checkArgument(
        !line.replaceAll("\\{(name|folder|call|port|value)}", "").contains("{"),
        "the placeholders are {name}, {folder}, {call}, {port} and {value}");
    return line;
  }

  private Dialect.FileArea fileArea() throws SettingsException {
    TomlSection table = tableOf("files.");
    Dialect.FileArea inherited =
        parent
            .map(Dialect::files)
            .orElse(new Dialect.FileArea("bin", List.of(), DEFAULT_NAME_LENGTH, Set.of()));
    Set<Dialect.Quirk> quirks = EnumSet.noneOf(Dialect.Quirk.class);
    for (Dialect.Quirk quirk : Dialect.Quirk.values()) {
      if (table
          .flag(Ascii.toLowerCase(quirk.name()).replace('_', '-'))
          .orElse(inherited.has(quirk))) {
        quirks.add(quirk);
      }
    }
    return new Dialect.FileArea(
        table.parsed("protocol", DialectReader::protocol).orElse(inherited.protocol()),
        table.list("enter", DialectReader::command).orElse(inherited.enter()),
        table.number("max-name-length", 8, 255).orElse(inherited.maxNameLength()),
        quirks);
  }

  private static String protocol(String text) {
    String label = Ascii.toLowerCase(text.strip());
    checkArgument(label.equals("bin") || label.equals("yapp"), "use bin or yapp, not '%s'", text);
    return label;
  }
}
