package org.hostbin.files;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hostbin.container.AppleDouble;
import org.hostbin.container.ContainerException;
import org.jspecify.annotations.Nullable;

/**
 * A hidden temporary folder whose files are moved to their real folder only when all are complete.
 */
final class StagingFolder implements Closeable {
  /** Writes one file's bytes. */
  interface Content {
    void writeTo(OutputStream out) throws IOException, ContainerException;
  }

  private final Path folder;
  private final Set<Path> entries = new LinkedHashSet<>();
  private final Map<Path, LocalDateTime> dates = new HashMap<>();
  private final Thread onExit = new Thread(this::removeOnExit);
  private @Nullable Path root;
  private boolean removed;

  StagingFolder(Path folder) {
    this.folder = folder;
  }

  /** Made at the first use, so that input which is refused earlier leaves no trace. */
  private synchronized Path root() throws IOException {
    if (removed) {
      throw new IOException("interrupted");
    } else if (root == null) {
      Runtime.getRuntime().addShutdownHook(onExit);
      root = Files.createTempDirectory(Files.createDirectories(folder), ".hostbin-");
    }
    return root;
  }

  /** The parts of {@code path} must already be safe names. Missing parents are made. */
  synchronized Path addFolder(List<String> path, Optional<LocalDateTime> modified)
      throws IOException {
    Path made = root();
    for (String part : path) {
      made = Files.createDirectories(made.resolve(part));
      entries.add(made);
    }
    if (modified.isPresent()) {
      dates.put(made, modified.get());
    }
    return made;
  }

  void addFile(List<String> path, Optional<LocalDateTime> modified, Content content)
      throws IOException, ContainerException {
    Path parent = addFolder(path.subList(0, path.size() - 1), Optional.empty());
    Path file = parent.resolve(path.get(path.size() - 1));
    // An archive may hold one name twice.
    for (int number = 1; Files.exists(file); number++) {
      file = parent.resolve(SafeNames.numbered(path.get(path.size() - 1), number));
    }
    try (FileChannel channel =
            FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel))) {
      content.writeTo(out);
      out.flush();
      channel.force(true);
    }
    entries.add(file);
    if (modified.isPresent()) {
      dates.put(file, modified.get());
    }
  }

  /**
   * Moves everything into the folder, under a numbered name where its own is taken. A folder is
   * never merged into one that exists, so no symbolic link in there can be followed.
   */
  synchronized List<String> moveIntoPlace() throws IOException {
    Map<String, String> finalNames = new LinkedHashMap<>();
    setDates();
    try {
      for (Path entry : entries) {
        if (root().equals(entry.getParent()) && !isSidecar(entry)) {
          moveIntoPlace(entry, finalNames);
        }
      }
    } catch (IOException failure) {
      for (String name : finalNames.values()) {
        MoreFiles.deleteRecursively(folder.resolve(name), RecursiveDeleteOption.ALLOW_INSECURE);
      }
      throw failure;
    }
    DurableFiles.forceFolder(folder);
    List<String> paths = new ArrayList<>();
    for (Path entry : entries) {
      List<String> parts = new ArrayList<>();
      root().relativize(entry).forEach(part -> parts.add(part.toString()));
      parts.set(0, requireNonNull(finalNames.get(parts.get(0))));
      paths.add(String.join("/", parts));
    }
    return paths;
  }

  /** Moves one file into the folder under exactly {@code name}. False if that name is taken. */
  boolean moveIntoPlaceAs(String name) throws IOException {
    return DurableFiles.tryName(root().resolve(name), folder.resolve(name));
  }

  private static boolean isSidecar(Path entry) {
    return String.valueOf(entry.getFileName()).startsWith(AppleDouble.PREFIX);
  }

  /** A data fork and its {@code ._} file take the same number. The fork goes last. */
  private void moveIntoPlace(Path entry, Map<String, String> finalNames) throws IOException {
    String name = String.valueOf(entry.getFileName());
    Path sidecar = entry.resolveSibling(AppleDouble.PREFIX + name);
    String free = name;
    for (int number = 1; isTaken(free) || isTaken(AppleDouble.PREFIX + free); number++) {
      free = SafeNames.numbered(name, number);
    }
    if (entries.contains(sidecar)) {
      move(sidecar, AppleDouble.PREFIX + free, finalNames);
    }
    move(entry, free, finalNames);
  }

  private boolean isTaken(String name) {
    return Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS);
  }

  private void move(Path entry, String name, Map<String, String> finalNames) throws IOException {
    if (!DurableFiles.tryName(entry, folder.resolve(name))) {
      throw new FileAlreadyExistsException(name);
    }
    finalNames.put(String.valueOf(entry.getFileName()), name);
  }

  private void setDates() {
    dates.forEach((path, time) -> DurableFiles.setDate(path, time.toInstant(ZoneOffset.UTC)));
  }

  /** Ctrl-C must not leave a hidden, half-written file. */
  private void removeOnExit() {
    try {
      remove();
    } catch (IOException failure) {
      // The process is ending, and there is nobody left to tell.
    }
  }

  @Override
  public void close() throws IOException {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException ending) {
      // The hook is running already, and finds nothing left to do.
    }
  }

  private synchronized void remove() throws IOException {
    boolean exists = !removed;
    removed = true;
    if (exists && root != null) {
      MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
