package org.hostbin.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.UUID;

/**
 * Gives a finished file its final name atomically, never replacing another, and forces files to
 * disk.
 */
final class DurableFiles {
  private DurableFiles() {}

  /**
   * Returns the name given, numbered if {@code name} was taken. {@code finished} may still exist
   * afterwards, as a hard link to the same file or on another disk.
   */
  static String giveFinalName(Path finished, Path folder, String name) throws IOException {
    String encodable = SafeNames.encodableIn(folder, name);
    for (int number = 0; ; number++) {
      String candidate = SafeNames.numbered(encodable, number);
      if (tryName(finished, folder.resolve(candidate))) {
        forceFolder(folder);
        return candidate;
      }
    }
  }

  /**
   * False if {@code target} exists. Uses a hard link, which fails atomically if the name is taken;
   * a rename could replace a file created just after the check.
   */
  static boolean tryName(Path finished, Path target) throws IOException {
    try {
      try {
        Files.createLink(target, finished);
      } catch (UnsupportedOperationException | FileSystemException noLinks) {
        if (noLinks instanceof FileAlreadyExistsException) {
          return false;
        } else if (isOnAnotherDisk(finished, target)) {
          return tryNameForCopy(finished, target);
        }
        // FAT has no hard links, and a folder cannot have one. The move also fails if the name is
        // taken.
        Files.move(finished, target);
      }
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  private static boolean isOnAnotherDisk(Path finished, Path target) throws IOException {
    Path folder = requireNonNull(target.toAbsolutePath().getParent());
    return Files.isRegularFile(finished, LinkOption.NOFOLLOW_LINKS)
        && !Files.getFileStore(finished).equals(Files.getFileStore(folder));
  }

  /**
   * A move to another disk copies, and would show the file under its name while it is half there.
   */
  private static boolean tryNameForCopy(Path finished, Path target) throws IOException {
    Path copy = target.resolveSibling(".hostbin-" + UUID.randomUUID());
    try {
      Files.copy(finished, copy, StandardCopyOption.COPY_ATTRIBUTES);
      force(copy);
      return tryName(copy, target);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  /** A file system that cannot keep the date is no reason to lose the file. */
  static void setDate(Path path, Instant modified) {
    try {
      Files.setLastModifiedTime(path, FileTime.from(modified));
    } catch (IOException failure) {
      System.getLogger(DurableFiles.class.getName())
          .log(System.Logger.Level.DEBUG, "The file keeps today's date.", failure);
    }
  }

  static void force(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }

  static void forceFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a folder, and makes the new name durable by itself.
    }
  }
}
