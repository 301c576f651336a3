package org.hostbin.bbs;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The wording of one node, BBS or terminal program, as read from its file.
 * docs/reference/dialects.md has the format.
 *
 * @param commands lines to send, with placeholders such as <code>{name}</code>
 */
public record Dialect(
    String name,
    String description,
    Kind kind,
    Map<LineKind, LinePatterns> lines,
    List<Question> questions,
    Map<CommandKind, String> commands,
    FileArea files) {

  /** How the program treats a line that it is sent. */
  public enum Kind {
    /** It takes every line for a command, and prompts for the next. */
    BBS,
    /** It connects callers on to other stations, and need not prompt. */
    NODE,
    /** It shows lines to its operator, and obeys only remote commands. */
    TERMINAL
  }

  /** What a program does differently with files. Each is a key of {@code [files]}. */
  public enum Quirk {
    /** It takes only names of eight letters, a dot and three more. */
    DOS_NAMES,
    /** After a download command it awaits no {@code #OK#}, and would take one for a command. */
    SENDS_AT_ONCE,
    /** It takes the next command after a download without prompting. */
    NO_PROMPT_AFTER_DOWNLOAD
  }

  /**
   * How files are moved.
   *
   * @param protocol the label of the protocol that its commands start
   * @param enter the commands that lead from the first prompt to the files
   */
  public record FileArea(
      String protocol, List<String> enter, int maxNameLength, Set<Quirk> quirks) {
    private static final int DOS_STEM = 8;
    private static final int DOS_EXTENSION = 3;

    public boolean has(Quirk quirk) {
      return quirks.contains(quirk);
    }

    /** The name under which the program can store a file, as one word of a command. */
    public String uploadName(String name) {
      String plain = name.replaceAll("[^A-Za-z0-9._-]", "_").replaceFirst("^[.-]", "_");
      int dot = plain.lastIndexOf('.');
      String stem = dot < 0 ? plain : plain.substring(0, dot);
      String extension = dot < 0 ? "" : plain.substring(dot);
      if (has(Quirk.DOS_NAMES)) {
        stem = Ascii.truncate(stem.replace('.', '_'), DOS_STEM, "");
        extension = Ascii.truncate(extension, 1 + DOS_EXTENSION, "");
      }
      extension = Ascii.truncate(extension, maxNameLength / 2, "");
      return Ascii.truncate(stem, maxNameLength - extension.length(), "") + extension;
    }
  }

  public LinePatterns lines(LineKind kind) {
    return requireNonNull(lines.get(kind));
  }

  /**
   * The command with its placeholders filled in. One that gets no value vanishes with the space
   * before it.
   */
  public Optional<String> command(CommandKind kind, Map<String, String> values) {
    return Optional.ofNullable(commands.get(kind)).map(template -> fill(template, values));
  }

  static String fill(String template, Map<String, String> values) {
    return Pattern.compile("( ?)\\{(\\w+)}")
        .matcher(template)
        .replaceAll(
            place -> {
              String value = values.getOrDefault(place.group(2), "");
              return Matcher.quoteReplacement(value.isEmpty() ? "" : place.group(1) + value);
            });
  }
}
