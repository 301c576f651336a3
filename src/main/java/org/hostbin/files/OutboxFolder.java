package org.hostbin.files;

import com.google.common.io.MoreFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.hostbin.base.IoErrors;
import org.hostbin.link.Route;

/** Files to deliver, in a folder for each station, and the folders they go to afterwards. */
public record OutboxFolder(Path outbox, Path sent) {
  public static final String OUTBOX = "outbox";
  public static final String SENT = "sent";

  /** Editors, browsers and copy programs give such names to files they have not finished. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?is)\\..*|.*(~|\\.(part|partial|filepart|tmp|crdownload))");

  public static OutboxFolder in(Path folder) {
    return new OutboxFolder(folder.resolve(OUTBOX), folder.resolve(SENT));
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
    for (Path folder : entries(outbox, problems)) {
      Optional<Route> route = Route.tryParse(String.valueOf(folder.getFileName()));
      if (route.isEmpty() || !Files.isDirectory(folder)) {
        problems.accept(folder + " is not a folder named after a callsign, and is left alone.");
      } else {
        for (Path path : entries(folder, problems)) {
          describe(route.get(), path)
              .ifPresentOrElse(
                  files::add,
                  () -> problems.accept(path + " is not a plain file, and is left alone."));
        }
      }
    }
    files.sort(Comparator.comparing(OutboxFile::modified).thenComparing(OutboxFile::path));
    return files;
  }

  private static List<Path> entries(Path folder, Consumer<String> problems) {
    try {
      return MoreFiles.listFiles(folder).stream()
          .filter(path -> !UNFINISHED.matcher(String.valueOf(path.getFileName())).matches())
          .toList();
    } catch (IOException failure) {
      problems.accept("Cannot read " + folder + ": " + IoErrors.reason(failure) + ".");
      return List.of();
    }
  }

  private static Optional<OutboxFile> describe(Route route, Path path) {
    try {
      return Optional.of(Files.readAttributes(path, BasicFileAttributes.class))
          .filter(BasicFileAttributes::isRegularFile)
          .map(
              file ->
                  new OutboxFile(
                      route,
                      path,
                      file.size(),
                      file.lastModifiedTime().toInstant(),
                      String.valueOf(file.fileKey())));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  /** False if the file is no longer the one that was delivered; it then stays. */
  public boolean moveToSent(OutboxFile entry) throws IOException {
    Optional<OutboxFile> now = describe(entry.route(), entry.path());
    if (now.equals(Optional.of(entry))) {
      Path folder = Files.createDirectories(sent.resolve(entry.route().destination().toString()));
      DurableFiles.giveFinalName(entry.path(), folder, String.valueOf(entry.path().getFileName()));
      Files.deleteIfExists(entry.path());
    }
    return now.filter(other -> !other.equals(entry)).isEmpty();
  }
}
