package org.hostbin.bbs;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Strings;
import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Patterns for one kind of line, such as a prompt. They run on RE2/J, whose time grows only with
 * the length of the text, so nothing that a peer sends can make one slow.
 */
public record LinePatterns(List<Pattern> patterns) {
  private static final int MAX_PATTERN_LENGTH = 300;

  /** The matcher's time for each letter grows with the size of the compiled pattern. */
  private static final int MAX_PROGRAM_SIZE = 2000;

  /** A count in braces, and the bracket before it if it repeats a group. */
  private static final Pattern REPEAT_COUNT = Pattern.compile("(\\))?\\{(?:\\d*,)?(\\d{1,9}),?\\}");

  /** A line that has matched, with the named groups of its pattern. */
  public record Match(String line, Map<String, String> groups) {
    /** Empty if the pattern has no such group, or the group matched nothing. */
    public Optional<String> group(String name) {
      return Optional.ofNullable(groups.get(name)).filter(text -> !text.isEmpty());
    }
  }

  public LinePatterns {
    patterns = List.copyOf(patterns);
  }

  /** Throws {@link IllegalArgumentException} with a message for the operator. */
  public static Pattern compile(String text, Set<String> allowedGroups) {
    checkArgument(
        text.length() <= MAX_PATTERN_LENGTH,
        "a pattern has at most %s characters",
        MAX_PATTERN_LENGTH);
    String tooLarge = "'" + text + "' repeats too much; use + or * in place of large counts";
    checkArgument(largestRepetition(text) <= 10 * MAX_PROGRAM_SIZE, "%s", tooLarge);
    Pattern pattern;
    try {
      pattern = Pattern.compile(text);
    } catch (PatternSyntaxException wrong) {
      throw new IllegalArgumentException(
          "'" + text + "' is no pattern: " + wrong.getDescription(), wrong);
    }
    checkArgument(pattern.programSize() <= MAX_PROGRAM_SIZE, "%s", tooLarge);
    for (String group : pattern.namedGroups().keySet()) {
      checkArgument(
          allowedGroups.contains(group),
          "'%s' has the group '%s', but here %s",
          text,
          group,
          allowedGroups.isEmpty()
              ? "none has a meaning"
              : "there are only " + String.join(", ", new TreeSet<>(allowedGroups)));
    }
    return pattern;
  }

  /** Counts within counts multiply, and compiling such a pattern would fill the memory. */
  private static double largestRepetition(String text) {
    double ofGroups = 1;
    double ofLetters = 1;
    for (Matcher repeat = REPEAT_COUNT.matcher(text); repeat.find(); ) {
      int count = Math.max(1, Integer.parseInt(repeat.group(2)));
      ofGroups *= repeat.group(1) == null ? 1 : count;
      ofLetters = Math.max(ofLetters, repeat.group(1) == null ? count : 1);
    }
    return ofGroups * ofLetters;
  }

  /** The first pattern that matches the whole line. */
  public Optional<Match> match(String line) {
    for (Pattern pattern : patterns) {
      Matcher matcher = pattern.matcher(line);
      if (matcher.matches()) {
        return Optional.of(matchOf(pattern, matcher));
      }
    }
    return Optional.empty();
  }

  public boolean matches(String line) {
    return patterns.stream().anyMatch(pattern -> pattern.matches(line));
  }

  /** The matches of the first pattern that covers the line, alone or repeated in columns. */
  public List<Match> matchColumns(String line) {
    Optional<Match> whole = match(line);
    if (whole.isPresent()) {
      return List.of(whole.get());
    }
    for (Pattern pattern : patterns) {
      List<Match> columns = new ArrayList<>();
      Matcher matcher = pattern.matcher(line);
      int end = 0;
      while (matcher.find() && line.substring(end, matcher.start()).isBlank()) {
        columns.add(matchOf(pattern, matcher));
        end = matcher.end();
      }
      if (line.substring(end).isBlank()) {
        return columns;
      }
    }
    return List.of();
  }

  /** Where the first match begins anywhere in the text, and where it ends. */
  public Optional<Range<Integer>> find(String text) {
    return patterns.stream()
        .map(pattern -> pattern.matcher(text))
        .filter(Matcher::find)
        .map(found -> Range.closedOpen(found.start(), found.end()))
        .min(Comparator.comparing(Range::lowerEndpoint));
  }

  private static Match matchOf(Pattern pattern, Matcher matcher) {
    return new Match(
        matcher.group(),
        Maps.toMap(
            pattern.namedGroups().keySet(), name -> Strings.nullToEmpty(matcher.group(name))));
  }

  public boolean isEmpty() {
    return patterns.isEmpty();
  }
}
