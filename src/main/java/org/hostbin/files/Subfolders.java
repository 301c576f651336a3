package org.hostbin.files;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the folder inside a download folder that a received path leads to. Where a part of the path
 * is taken by a file, a link, or a folder that callers must not write to, a numbered name is used
 * in its place. The same path therefore always leads to the same folder.
 *
 * @param closed folders that callers must not write to, besides hostbin's own
 * @param isDownloadFolder false for a folder of the outbox or of {@code sent}, where no name is
 *     special
 */
record Subfolders(Path root, List<Path> closed, boolean isDownloadFolder) {
  /** Empty if the file's folder does not exist yet. */
  Optional<Path> find(String filePath) throws IOException {
    return follow(filePath, false);
  }

  Path create(String filePath) throws IOException {
    return follow(filePath, true).orElseThrow();
  }

  private Optional<Path> follow(String filePath, boolean creates) throws IOException {
    List<String> parts = Splitter.on('/').splitToList(filePath);
    Path folder = root;
    for (String part : parts.subList(0, parts.size() - 1)) {
      Path parent = folder;
      folder = usableName(parent, SafeNames.encodableIn(parent, part));
      if (Files.notExists(folder, LinkOption.NOFOLLOW_LINKS)) {
        if (!creates) {
          return Optional.empty();
        }
        makeFolder(folder);
        DurableFiles.forceFolder(parent);
      }
    }
    return Optional.of(folder);
  }

  private void makeFolder(Path folder) throws IOException {
    try {
      Files.createDirectory(folder);
    } catch (FileAlreadyExistsException madeByAnotherProcess) {
      if (!mayEnter(folder)) {
        throw madeByAnotherProcess;
      }
    }
  }

  private Path usableName(Path parent, String name) throws IOException {
    for (int number = 0; ; number++) {
      Path folder = parent.resolve(SafeNames.numbered(name, number));
      try {
        if (!hasOwnName(folder) && mayEnter(folder)) {
          return folder;
        }
      } catch (NoSuchFileException free) {
        return folder;
      }
    }
  }

  /** Whether it exists or not: {@code serve} would take it over when it starts. */
  private boolean hasOwnName(Path folder) {
    return DownloadFolder.isOwnName(String.valueOf(folder.getFileName())) && isInStation(folder);
  }

  /** A folder further down may be another station's download folder. */
  private boolean isInStation(Path folder) {
    return (isDownloadFolder && root.equals(folder.getParent()))
        || Files.isDirectory(folder.resolveSibling(DownloadFolder.FRAGMENTS));
  }

  /** Whether received files may lie in an entry that exists. */
  boolean mayEnter(Path entry) throws IOException {
    BasicFileAttributes kind =
        Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (!kind.isDirectory() || kind.isOther() || HiddenFiles.isHiddenBySystem(entry)) {
      return false;
    }
    // By identity, since a folder has other names too: in another letter case, or as HOSTBI~1.
    Stream<Path> own =
        isInStation(entry)
            ? DownloadFolder.OWN_NAMES.stream().map(entry::resolveSibling)
            : Stream.of();
    return Streams.concat(own, closed.stream(), linksInOutbox().stream())
        .noneMatch(other -> isSame(entry, other));
  }

  /** The operator may have made a station's folder in the outbox a link to any other. */
  private List<Path> linksInOutbox() throws IOException {
    Path outbox = root.resolve(OutboxFolder.OUTBOX);
    return Files.isDirectory(outbox) && Files.isReadable(outbox)
        ? Folders.read(outbox, entries -> entries.filter(Files::isSymbolicLink).toList())
        : List.of();
  }

  private static boolean isSame(Path entry, Path other) {
    try {
      return Files.isSameFile(entry, other);
    } catch (IOException missing) {
      return false;
    }
  }

  /** The path of a stored file, as results give it. */
  String pathOf(Path file) {
    return Joiner.on('/').join(root.relativize(file));
  }
}
