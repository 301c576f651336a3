package org.hostbin.terminal;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Streams;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Expands {@code *} and {@code ?} in the last part of a typed path, as a shell would. */
final class PathWildcards {
  private PathWildcards() {}

  /** A file that has the very name wins. Hidden files match only once their dot is typed. */
  static List<Path> expand(String word, Function<String, Path> paths) {
    int lastPart = Math.max(word.lastIndexOf('/'), word.lastIndexOf(File.separator)) + 1;
    String pattern = word.substring(lastPart);
    if (!pattern.contains("*") && !pattern.contains("?")) {
      return List.of(paths.apply(word));
    }
    // Brackets and braces are common in names, so they stand for themselves.
    String glob = pattern.replaceAll("[\\[\\]{}\\\\]", "\\\\$0");
    List<Path> found;
    try (DirectoryStream<Path> entries =
        Files.newDirectoryStream(paths.apply(word.substring(0, lastPart)), glob)) {
      found =
          Streams.stream(entries)
              .filter(path -> pattern.startsWith(".") || !nameOf(path).startsWith("."))
              .sorted()
              .toList();
    } catch (IOException | DirectoryIteratorException noSuchFolder) {
      found = List.of();
    }
    checkArgument(!found.isEmpty(), "no file matches %s", word);
    return found.stream()
        .filter(path -> nameOf(path).equals(pattern))
        .findFirst()
        .map(List::of)
        .orElse(found);
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
