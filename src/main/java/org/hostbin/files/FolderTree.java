package org.hostbin.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hostbin.base.FileNames;

/** The files of a folder that is to be sent, with paths that begin with the folder's name. */
public final class FolderTree {
  /** Both stations keep a result for each file, and this many fit a heap of 64 MB. */
  public static final int MAX_FILES = 20_000;

  private static final int MAX_NAMED = 20;

  private final List<FileOnDisk> files = new ArrayList<>();
  private final List<String> passedOver = new ArrayList<>();
  private final Function<Path, Optional<String>> reasonToPassOver;
  private final String name;

  private FolderTree(String name, Function<Path, Optional<String>> reasonToPassOver) {
    this.name = name;
    this.reasonToPassOver = reasonToPassOver;
  }

  /** Fails if a part cannot be listed, or is past a limit. */
  public static FolderTree of(Path folder) throws IOException {
    return of(folder, any -> Optional.empty());
  }

  static FolderTree of(Path folder, Function<Path, Optional<String>> reasonToPassOver)
      throws IOException {
    Path name = folder.toAbsolutePath().normalize().getFileName();
    if (name == null) {
      throw new IOException("it has no name; send the folders inside it");
    }
    FolderTree tree = new FolderTree(name.toString(), reasonToPassOver);
    tree.addFolder(folder, tree.name);
    return tree;
  }

  private void addFolder(Path folder, String path) throws IOException {
    List<Path> entries = Folders.read(folder, all -> all.limit(MAX_FILES + 1L).toList());
    if (entries.isEmpty()) {
      passOver(path, "an empty folder");
    }
    for (Path entry : entries.stream().sorted(Comparator.comparing(Path::toString)).toList()) {
      add(entry, path + "/" + entry.getFileName());
    }
  }

  private void add(Path entry, String path) throws IOException {
    BasicFileAttributes kind =
        Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    Optional<String> excess = FileNames.limitExceededBy(path);
    Optional<String> reason = reasonToPassOver.apply(entry);
    // Windows' junctions are links too, and count as both a folder and something else.
    if (kind.isSymbolicLink() || (kind.isDirectory() && kind.isOther())) {
      passOver(path, "a link");
    } else if (HiddenFiles.isHidden(entry)) {
      passOver(path, "hidden");
    } else if (reason.isPresent()) {
      passOver(path, reason.get());
    } else if (excess.isPresent()) {
      throw new IOException(path + ": " + excess.get());
    } else if (kind.isDirectory()) {
      addSubfolder(entry, path);
    } else if (kind.isRegularFile()) {
      files.add(new FileOnDisk(entry, path, kind.size(), kind.lastModifiedTime().toInstant()));
      requireWithinLimit();
    } else {
      passOver(path, "not a plain file");
    }
  }

  private void addSubfolder(Path folder, String path) throws IOException {
    if (!Files.isReadable(folder)) {
      throw new IOException(path + ": permission denied");
    }
    addFolder(folder, path);
  }

  private void passOver(String path, String why) throws IOException {
    passedOver.add(path + " (" + why + ")");
    requireWithinLimit();
  }

  private void requireWithinLimit() throws IOException {
    if (files.size() + passedOver.size() > MAX_FILES) {
      throw new IOException("it has over " + MAX_FILES + " files; send it in parts");
    }
  }

  public String name() {
    return name;
  }

  /** In the order of their paths. */
  public List<FileOnDisk> files() {
    return List.copyOf(files);
  }

  /** Like {@link #files}, for an operator who expects something to be sent. */
  public List<FileOnDisk> requireFiles() throws IOException {
    if (files.isEmpty()) {
      throw new IOException("it has no files to send");
    }
    return files();
  }

  /** A sentence that names what is not sent, if there is anything. */
  public Optional<String> passedOver() {
    String more =
        passedOver.size() > MAX_NAMED ? " and " + (passedOver.size() - MAX_NAMED) + " more" : "";
    List<String> named = passedOver.subList(0, Math.min(MAX_NAMED, passedOver.size()));
    return Optional.of("Passed over: " + String.join(", ", named) + more + ".")
        .filter(any -> !passedOver.isEmpty());
  }
}
