package org.hostbin.store;

import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The one folder that callers may read. A name is never made into a path: it is compared with what
 * a folder lists, and nothing hidden, private or outside is ever listed.
 */
public final class SharedFolder {
  /** One file or folder. */
  public record Entry(String name, boolean isFolder, long bytes, Instant modified) {}

  private final Path root;
  private final List<Path> closed = new ArrayList<>();

  /** {@code privatePaths} stay closed even if they lie inside. */
  public SharedFolder(Path root, List<Path> privatePaths) throws IOException {
    this.root = root.toRealPath();
    if (!Files.isDirectory(root)) {
      throw new IOException("it is not a folder");
    }
    for (Path path : privatePaths) {
      Path real = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      // Sharing such a folder by name, as opposed to one above it, is the operator's decision.
      if (!this.root.startsWith(real)) {
        closed.add(real);
      }
    }
  }

  public List<Entry> list(String name) throws IOException {
    Path found = find(name);
    List<Entry> entries = new ArrayList<>();
    for (Path path : Files.isDirectory(found) ? visibleIn(found) : List.of(found)) {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      entries.add(
          new Entry(
              nameOf(path), file.isDirectory(), file.size(), file.lastModifiedTime().toInstant()));
    }
    return entries;
  }

  public SourceFile open(String name) throws IOException {
    if (name.isEmpty()) {
      throw new IOException("a file name is needed");
    }
    return new SourceFile(find(name));
  }

  /** Letter case counts only where it tells two names apart. */
  private Path find(String name) throws IOException {
    Path found = root;
    for (String part : Splitter.onPattern("[/\\\\]").omitEmptyStrings().split(name)) {
      List<Path> here = Files.isDirectory(found) ? visibleIn(found) : List.of();
      found =
          here.stream()
              .filter(path -> SafeNames.isSame(nameOf(path), part))
              .findFirst()
              .or(() -> here.stream().filter(p -> nameOf(p).equalsIgnoreCase(part)).findFirst())
              .orElseThrow(() -> new IOException("no such file"));
    }
    return found;
  }

  private List<Path> visibleIn(Path folder) throws IOException {
    return MoreFiles.listFiles(folder).stream()
        .filter(this::isVisible)
        .sorted(Comparator.comparing(SharedFolder::nameOf, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  private boolean isVisible(Path path) {
    try {
      Path real = path.toRealPath();
      return real.startsWith(root)
          && !isHidden(path)
          && Streams.stream(root.relativize(real)).noneMatch(SharedFolder::isHidden)
          && closed.stream().noneMatch(real::startsWith)
          && (Files.isRegularFile(real) || Files.isDirectory(real));
    } catch (IOException brokenLink) {
      return false;
    }
  }

  private static boolean isHidden(Path path) {
    return nameOf(path).startsWith(".");
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
