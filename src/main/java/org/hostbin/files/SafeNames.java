package org.hostbin.files;

import com.google.common.base.CharMatcher;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.FileNames;

/** Makes file names received from a peer safe on Linux, macOS and Windows. */
public final class SafeNames {
  /** Leaves room under the usual 255 for a number that tells two files apart. */
  private static final int MAX_NAME_BYTES = 200;

  private static final Pattern FOLDERS = Pattern.compile("(?s)^(?:.*[/\\\\]|\\p{Alpha}:)");
  private static final Pattern FORBIDDEN = Pattern.compile("[<>:\"|?*\\p{C}\\p{Zl}\\p{Zp}]");
  private static final Pattern WINDOWS_DEVICE =
      Pattern.compile("(?i)(?:CON|CONIN\\$|CONOUT\\$|PRN|AUX|NUL|(?:COM|LPT)[\\d¹²³]) *(?:\\..*)?");

  private SafeNames() {}

  /** A plain name with no folder, or {@code fallback} if nothing of {@code name} is left. */
  public static String of(String name, String fallback) {
    String base = FORBIDDEN.matcher(FOLDERS.matcher(name).replaceFirst("")).replaceAll("_").strip();
    // Windows drops dots and spaces at the end; a leading dot hides, a leading dash is an option.
    String safe =
        CharMatcher.anyOf(". ")
            .trimTrailingFrom(FileNames.shorten(base, MAX_NAME_BYTES))
            .replaceFirst("^[.~-]", "_");
    if (safe.isEmpty()) {
      return fallback;
    }
    return WINDOWS_DEVICE.matcher(safe).matches() ? "_" + safe : safe;
  }

  /**
   * The name itself, or an ASCII form if the file system cannot encode it, as under {@code LANG=C}.
   */
  public static String encodableIn(Path folder, String name) {
    try {
      return String.valueOf(folder.resolve(name).getFileName());
    } catch (InvalidPathException unencodable) {
      String unaccented = Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
      return of(unaccented.replaceAll("[^ -~]", "_"), "_");
    }
  }

  /**
   * Compares names after composing the accents in {@code actual}, since macOS stores them
   * decomposed.
   */
  static boolean isSame(String actual, String name) {
    return Normalizer.normalize(actual, Normalizer.Form.NFC).equals(name);
  }

  /**
   * Whether {@code actual} is {@code name}, or probably came from it by {@link #numbered}. At most
   * three digits count, so that a year does not.
   */
  static boolean isNumberedFrom(String actual, String name) {
    Matcher number = Pattern.compile("-(\\d{1,3})").matcher(actual);
    return isSame(actual, name)
        || number
            .results()
            .anyMatch(n -> isSame(actual, numbered(name, Integer.parseInt(n.group(1)))));
  }

  /** {@code name} for 0, then {@code stem-1.ext}, {@code stem-2.ext} and so on. */
  static String numbered(String name, int number) {
    // The number goes before a ProDOS type suffix such as #062000, which must stay last.
    String untyped = name.replaceFirst("(?<=.)#(?:dos)?\\p{XDigit}+\\z", "");
    int dot = untyped.lastIndexOf('.');
    int stemEnd = dot > 0 ? dot : untyped.length();
    return number == 0 ? name : name.substring(0, stemEnd) + "-" + number + name.substring(stemEnd);
  }
}
