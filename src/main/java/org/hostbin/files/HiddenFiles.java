package org.hostbin.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.DosFileAttributes;
import java.util.regex.Pattern;

/** Knows the files that a system hides from its user, who therefore does not mean to send them. */
final class HiddenFiles {
  /** Windows and Office leave these in folders, and they stay when a folder is copied elsewhere. */
  private static final Pattern NAMES =
      Pattern.compile("(?is)~\\$.*|(?:eh)?thumbs\\.db|desktop\\.ini|Icon\\r");

  private HiddenFiles() {}

  static boolean hasHiddenName(String name) {
    return name.startsWith(".") || NAMES.matcher(name).matches();
  }

  static boolean isHidden(Path path) {
    return hasHiddenName(String.valueOf(path.getFileName())) || hasHiddenAttribute(path);
  }

  static boolean isHiddenBySystem(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".") || hasHiddenAttribute(path);
  }

  private static boolean hasHiddenAttribute(Path path) {
    try {
      return NameRules.isWindows(path)
          && Files.readAttributes(path, DosFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
              .isHidden();
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }
}
