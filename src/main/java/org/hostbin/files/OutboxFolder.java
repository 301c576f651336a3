package org.hostbin.files;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.io.MoreFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.hostbin.base.FileNames;
import org.hostbin.base.IoErrors;
import org.hostbin.link.Route;

/** Files to deliver, in a folder for each station, and the folders they go to afterwards. */
public record OutboxFolder(Path outbox, Path sent, UnmovedFiles unmoved) {
  public static final String OUTBOX = "outbox";
  public static final String SENT = "sent";

  /** Editors, browsers and copy programs give such names to files they have not finished. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?is).*(~|\\.(part|partial|filepart|tmp|crdownload))");

  public static OutboxFolder in(Path folder) {
    return new OutboxFolder(
        folder.resolve(OUTBOX),
        folder.resolve(SENT),
        new UnmovedFiles(folder.resolve(DownloadFolder.FRAGMENTS).resolve("delivered")));
  }

  public void prepare() throws IOException {
    Files.createDirectories(outbox);
    Files.createDirectories(sent);
  }

  /**
   * Locks the outbox until the result is closed, so that only one program delivers from it. Empty
   * if another has the lock.
   */
  public Optional<Closeable> claim() throws IOException {
    FileChannel channel =
        FileChannel.open(
            outbox.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean locked = false;
    try {
      locked = channel.tryLock() != null;
    } finally {
      if (!locked) {
        channel.close();
      }
    }
    return locked ? Optional.of(channel) : Optional.empty();
  }

  /**
   * The files to deliver, oldest first. Each misplaced or unreadable entry is reported to {@code
   * problems}.
   */
  public List<OutboxFile> files(Consumer<String> problems) {
    List<OutboxFile> files = new ArrayList<>();
    try {
      prepare();
    } catch (IOException failure) {
      problems.accept("Cannot make " + outbox + ": " + IoErrors.reason(failure) + ".");
    }
    for (Path folder :
        Iterables.filter(entries(outbox, problems), one -> !HiddenFiles.isHidden(one))) {
      Optional<Route> route = Route.tryParse(String.valueOf(folder.getFileName()));
      if (route.isEmpty() || !Files.isDirectory(folder)) {
        problems.accept(folder + " is not a folder named after a callsign, and is left alone.");
      } else {
        for (Path path : entries(folder, problems)) {
          files.addAll(filesAt(route.get(), path, problems));
        }
      }
    }
    files.sort(Comparator.comparing(OutboxFile::modified).thenComparing(OutboxFile::path));
    return files;
  }

  /** A link to a file is followed here, where the operator has put it, but not inside a folder. */
  private static List<OutboxFile> filesAt(Route route, Path path, Consumer<String> problems) {
    if (HiddenFiles.isHidden(path)) {
      problems.accept(path + " is hidden, and is left alone.");
      return List.of();
    } else if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      Optional<OutboxFile> file = describe(route, path, String.valueOf(path.getFileName()));
      if (file.isEmpty()) {
        problems.accept(path + " is not a plain file, and is left alone.");
      }
      return file.stream().toList();
    }
    try {
      FolderTree tree =
          FolderTree.of(
              path, entry -> Optional.of("unfinished").filter(any -> isUnfinished(entry)));
      tree.passedOver().ifPresent(problems);
      return tree.files().stream()
          .flatMap(file -> describe(route, file.location(), file.path()).stream())
          .toList();
    } catch (IOException failure) {
      problems.accept("Cannot send " + path + ": " + IoErrors.reason(failure) + ".");
      return List.of();
    }
  }

  /** Why a file at this path, with {@code /} between its parts, would never be sent. */
  static Optional<String> reasonToLeaveAlone(String path) {
    List<String> parts = Splitter.on('/').splitToList(path);
    if (parts.stream().anyMatch(HiddenFiles::hasHiddenName)) {
      return Optional.of("hidden");
    }
    return Optional.of("named like an unfinished file")
        .filter(any -> parts.stream().anyMatch(UNFINISHED.asMatchPredicate()));
  }

  public Path folderFor(Route route) {
    return outbox.resolve(route.toString());
  }

  private static boolean isUnfinished(Path path) {
    return UNFINISHED.matcher(String.valueOf(path.getFileName())).matches();
  }

  private static List<Path> entries(Path folder, Consumer<String> problems) {
    try {
      return MoreFiles.listFiles(folder).stream().filter(path -> !isUnfinished(path)).toList();
    } catch (IOException failure) {
      problems.accept("Cannot read " + folder + ": " + IoErrors.reason(failure) + ".");
      return List.of();
    }
  }

  private static Optional<OutboxFile> describe(Route route, Path path, String pathOnAir) {
    try {
      return Optional.of(Files.readAttributes(path, BasicFileAttributes.class))
          .filter(BasicFileAttributes::isRegularFile)
          .map(
              file ->
                  new OutboxFile(
                      route,
                      path,
                      pathOnAir,
                      file.size(),
                      file.lastModifiedTime().toInstant(),
                      String.valueOf(file.fileKey())));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  /** False if the file is no longer the one that was delivered; it then stays. */
  public boolean moveToSent(OutboxFile entry) throws IOException {
    Optional<OutboxFile> now = describe(entry.route(), entry.path(), entry.pathOnAir());
    if (now.equals(Optional.of(entry))) {
      move(entry, sent);
    }
    return now.filter(other -> !other.equals(entry)).isEmpty();
  }

  /** It is not deleted, since it may be the operator's only copy. */
  public void moveToCancelled(OutboxFile entry) throws IOException {
    move(entry, outbox.resolve(".cancelled"));
  }

  private static void move(OutboxFile entry, Path target) throws IOException {
    Path station = Files.createDirectories(target.resolve(entry.route().destination().toString()));
    Path folder = new Subfolders(station, List.of(), false).create(entry.pathOnAir());
    String name =
        DurableFiles.giveFinalName(entry.path(), folder, FileNames.lastPart(entry.pathOnAir()));
    try {
      Files.deleteIfExists(entry.path());
    } catch (IOException stays) {
      // Otherwise each later try would leave another copy.
      Files.deleteIfExists(folder.resolve(name));
      throw stays;
    }
    deleteEmptiedFolders(entry);
  }

  private static void deleteEmptiedFolders(OutboxFile entry) {
    Path folder = entry.path();
    try {
      for (int depth = CharMatcher.is('/').countIn(entry.pathOnAir()); depth > 0; depth--) {
        folder = requireNonNull(folder.getParent());
        Files.delete(folder);
      }
    } catch (IOException notEmpty) {
      // It goes with its last file.
    }
  }
}
