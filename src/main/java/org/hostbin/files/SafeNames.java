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

  /** What file systems allow. A number takes its room from the rest of such a name. */
  private static final int MAX_PART_BYTES = 255;

  private static final Pattern FOLDERS = Pattern.compile("(?s)^(?:.*[/\\\\]|\\p{Alpha}:)");
  private static final Pattern FORBIDDEN = Pattern.compile("[<>:\"|?*\\p{C}\\p{Zl}\\p{Zp}]");
  private static final Pattern FORBIDDEN_ON_UNIX = Pattern.compile("[\\\\\\p{C}\\p{Zl}\\p{Zp}]");
  private static final Pattern WINDOWS_DEVICE =
      Pattern.compile("(?i)(?:CON|CONIN\\$|CONOUT\\$|PRN|AUX|NUL|(?:COM|LPT)[\\d¹²³]) *(?:\\..*)?");

  private static final Pattern TYPE_SUFFIX = Pattern.compile("(?<=.)#(?:dos)?\\p{XDigit}+\\z");

  private SafeNames() {}

  /** A plain name with no folder, or {@code fallback} if nothing of {@code name} is left. */
  public static String of(String name, String fallback) {
    return portable(FOLDERS.matcher(name).replaceFirst(""), MAX_NAME_BYTES, fallback);
  }

  private static String portable(String name, int maxBytes, String fallback) {
    String base = FORBIDDEN.matcher(name).replaceAll("_").strip();
    // Windows drops dots and spaces at the end.
    String safe =
        withSafeStart(CharMatcher.anyOf(". ").trimTrailingFrom(FileNames.shorten(base, maxBytes)));
    if (safe.isEmpty()) {
      return fallback;
    }
    return WINDOWS_DEVICE.matcher(safe).matches() ? FileNames.shorten("_" + safe, maxBytes) : safe;
  }

  /** A leading dot hides, a leading dash is an option, and a shell expands a leading tilde. */
  private static String withSafeStart(String name) {
    return name.replaceFirst("^[.~-]", "_");
  }

  /** One part of a path, changed only as far as Windows needs it. */
  static String partOnWindows(String part) {
    return portable(part.replace('\\', '_'), MAX_PART_BYTES, "_");
  }

  /** One part of a path, changed only as far as Linux and macOS need it. */
  static String partOnUnix(String part) {
    return withSafeStart(
        FileNames.shorten(FORBIDDEN_ON_UNIX.matcher(part).replaceAll("_"), MAX_PART_BYTES));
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
    if (number == 0) {
      return name;
    }
    String suffix = "-" + number;
    String fitting = FileNames.shorten(name, MAX_PART_BYTES - suffix.length());
    // The number goes before a ProDOS type suffix such as #062000, which must stay last.
    String untyped = TYPE_SUFFIX.matcher(fitting).replaceFirst("");
    int dot = untyped.lastIndexOf('.');
    int stemEnd = dot > 0 ? dot : untyped.length();
    return fitting.substring(0, stemEnd) + suffix + fitting.substring(stemEnd);
  }
}
