package org.hostbin.container;

import com.google.common.base.Ascii;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.Set;
import org.hostbin.base.FileNames;

/** Gives files the names ProDOS allows: a letter, then letters, digits and periods, 15 in all. */
public final class ProDosNames {
  static final int MAX_NAME = 15;

  private final Set<String> taken = new HashSet<>();

  /** {@code folder} is empty or ends in a slash. No path is given out twice. */
  public String pathFor(String folder, String name) {
    String legal = legal(name);
    String path = folder + legal;
    for (int number = 2; !taken.add(path); number++) {
      String suffix = "." + number;
      path = folder + Ascii.truncate(legal, MAX_NAME - suffix.length(), "") + suffix;
    }
    return path;
  }

  public static String legal(String name) {
    String unaccented = Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
    String plain = Ascii.toUpperCase(unaccented).replaceAll("[^A-Z0-9]", ".");
    return FileNames.shorten(plain.matches("[A-Z].*") ? plain : "A" + plain, MAX_NAME);
  }
}
