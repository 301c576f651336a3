package org.hostbin.terminal;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A word of the input line. Double quotes join words; a backslash is only a part of a Windows path.
 *
 * @param start where it begins in the line, its quote included
 */
record Token(int start, int end, String text) {
  private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*+\"?|[^\\s\"]++)++");

  static List<Token> split(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> new Token(word.start(), word.end(), word.group().replace("\"", "")))
        .toList();
  }
}
