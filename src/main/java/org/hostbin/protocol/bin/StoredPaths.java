package org.hostbin.protocol.bin;

import java.util.HashMap;
import java.util.Map;
import org.hostbin.base.FileNames;

/**
 * What the notes of one list have said about where its files are stored. A folder that has another
 * name at the receiver therefore needs a note for only the first of its files.
 */
final class StoredPaths {
  private final Map<String, String> folders = new HashMap<>();

  /** Where a file is stored if no note says otherwise. */
  String expected(String listed) {
    return folders.getOrDefault(folderOf(listed), folderOf(listed)) + FileNames.lastPart(listed);
  }

  /** Returns whether the stored path was not the expected one. */
  boolean learn(String listed, String stored) {
    boolean isNews = !stored.equals(expected(listed));
    folders.put(folderOf(listed), folderOf(stored));
    return isNews;
  }

  private static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
