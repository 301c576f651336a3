package org.hostbin.files;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hostbin.base.Wildcards;

/**
 * The one folder that callers may read. A name is never made into a path: it is compared with what
 * a folder lists, and nothing hidden, private or outside is ever listed.
 */
public final class SharedFolder {
  /** One file or folder. */
  public record Entry(String name, boolean isFolder, long bytes, Instant modified) {}

  /** The first entries in the order of their names, and how many {@code more} there are. */
  public record Listing(List<Entry> entries, long more) {}

  private static final int MAX_MATCHES = 1000;

  private static final Comparator<Path> BY_NAME =
      Comparator.comparing(SharedFolder::nameOf, String.CASE_INSENSITIVE_ORDER)
          .thenComparing(SharedFolder::nameOf);

  private final Path root;
  private final List<Path> excluded = new ArrayList<>();

  /** {@code privatePaths} are not shared even if they lie inside {@code root}. */
  public SharedFolder(Path root, List<Path> privatePaths) throws IOException {
    this.root = root.toRealPath();
    if (!Files.isDirectory(root)) {
      throw new IOException("it is not a folder");
    }
    for (Path path : privatePaths) {
      Path real = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      // A private folder is shared after all if the operator has chosen it, or a folder inside it,
      // as the root.
      if (!this.root.startsWith(real)) {
        excluded.add(real);
      }
    }
  }

  public Listing list(String name, int maxEntries) throws IOException {
    Path found = find(name);
    if (!Files.isDirectory(found)) {
      return new Listing(describe(List.of(found)), 0);
    }
    return Folders.read(
        found,
        paths -> {
          Queue<Path> first = new PriorityQueue<>(BY_NAME.reversed());
          long more = 0;
          for (Iterator<Path> each = paths.filter(this::isVisible).iterator(); each.hasNext(); ) {
            first.add(each.next());
            if (first.size() > maxEntries) {
              first.remove();
              more++;
            }
          }
          return new Listing(describe(first.stream().sorted(BY_NAME).toList()), more);
        });
  }

  private static List<Entry> describe(List<Path> paths) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (Path path : paths) {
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

  /**
   * The file of that name, the files in that folder, or those that the wildcards in its last part
   * stand for. {@code notices} is told what a folder has that is not sent; a caller is not.
   */
  public List<FileOnDisk> filesMatching(String name, Consumer<String> notices) throws IOException {
    List<FileOnDisk> files = new ArrayList<>();
    for (Path path : pathsMatching(name)) {
      if (Files.isDirectory(path)) {
        FolderTree tree =
            FolderTree.of(
                path, entry -> Optional.of("not shared").filter(any -> !isVisible(entry)));
        tree.passedOver().ifPresent(notices);
        files.addAll(tree.requireFiles());
      } else {
        files.add(FileOnDisk.of(path));
      }
    }
    return files;
  }

  private List<Path> pathsMatching(String name) throws IOException {
    int lastPart = Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1;
    String pattern = name.substring(lastPart);
    if (name.isEmpty()) {
      throw new IOException("a file name is needed");
    } else if (!Wildcards.areIn(pattern)) {
      return List.of(find(name));
    }
    Path folder = find(name.substring(0, lastPart));
    if (!Files.isDirectory(folder)) {
      throw new IOException("no such folder");
    }
    List<Path> literal = entriesNamed(pattern, folder);
    Predicate<String> matches = Wildcards.matcher(pattern);
    List<Path> found =
        !literal.isEmpty()
            ? literal.subList(0, 1)
            : Folders.read(
                folder,
                paths ->
                    paths
                        .filter(path -> matches.test(nameOf(path)))
                        .filter(path -> isVisible(path) && Files.isRegularFile(path))
                        .limit(MAX_MATCHES + 1)
                        .sorted(BY_NAME)
                        .toList());
    if (found.isEmpty() || found.size() > MAX_MATCHES) {
      throw new IOException(
          found.isEmpty() ? "no file matches" : "over " + MAX_MATCHES + " files match");
    }
    return found;
  }

  /** Letter case counts only where it tells two names apart. */
  private Path find(String name) throws IOException {
    Path found = root;
    for (String part : Splitter.onPattern("[/\\\\]").omitEmptyStrings().split(name)) {
      List<Path> here = Files.isDirectory(found) ? entriesNamed(part, found) : List.of();
      found =
          here.stream()
              .filter(path -> SafeNames.isSame(nameOf(path), part))
              .findFirst()
              .or(() -> here.stream().min(BY_NAME))
              .orElseThrow(() -> new IOException("no such file"));
    }
    return found;
  }

  private List<Path> entriesNamed(String name, Path folder) throws IOException {
    Predicate<Path> matchesName =
        path -> SafeNames.isSame(nameOf(path), name) || nameOf(path).equalsIgnoreCase(name);
    return Folders.read(
        folder, paths -> paths.filter(matchesName).filter(this::isVisible).toList());
  }

  private boolean isVisible(Path path) {
    try {
      Path real = path.toRealPath();
      return real.startsWith(root)
          && !HiddenFiles.isHidden(path)
          && Stream.iterate(real, part -> !part.equals(root), Path::getParent)
              .noneMatch(HiddenFiles::isHidden)
          && excluded.stream().noneMatch(real::startsWith)
          && (Files.isRegularFile(real) || Files.isDirectory(real));
    } catch (IOException brokenLink) {
      return false;
    }
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
