package org.hostbin.base;

import com.google.common.base.CharMatcher;
import com.google.re2j.Pattern;
import java.text.Normalizer;
import java.util.function.Predicate;

/** File names with {@code *} for any characters and {@code ?} for one, in any letter case. */
public final class Wildcards {
  private Wildcards() {}

  public static boolean areIn(String name) {
    return CharMatcher.anyOf("*?").matchesAnyOf(name);
  }

  /** RE2/J takes linear time, so no pattern from the air can make it slow. */
  public static Predicate<String> matcher(String pattern) {
    StringBuilder regex = new StringBuilder();
    // As in DOS, *.* also stands for names without a dot.
    composed(pattern.equals("*.*") ? "*" : pattern)
        .codePoints()
        .forEach(
            c ->
                regex.append(
                    c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c))));
    Pattern compiled = Pattern.compile(regex.toString(), Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    return name -> compiled.matches(composed(name));
  }

  /** macOS stores an accent apart from its letter. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
