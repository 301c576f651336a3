package org.hostbin.faults;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A disk in memory that can be full, and that loses in a power cut what was not forced. Programs
 * reach it through a {@link DiskView}.
 */
final class Disk {
  /** The underlying file system, which the checks use directly and so without faults. */
  final FileSystem files =
      Jimfs.newFileSystem(
          Configuration.unix().toBuilder().setAttributeViews("unix").setBlockSize(1024).build());

  final List<String> violations = new ArrayList<>();
  boolean full;

  /** For each file with unforced writes, how much of its start is safe. */
  private final Map<Object, Long> safeBytes = new HashMap<>();

  private final Set<Path> unforcedNames = new LinkedHashSet<>();

  static Object identity(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  void written(Object file, long position) {
    safeBytes.merge(file, position, Math::min);
  }

  void forced(Object file) {
    safeBytes.remove(file);
  }

  void folderForced(Path folder) {
    unforcedNames.removeIf(name -> name.getParent().equals(folder));
  }

  /** A file has been given a name by a link or a move. */
  void named(Path name) throws IOException {
    if (!name.toString().contains("/.hostbin/")) {
      unforcedNames.add(name);
      if (safeBytes.containsKey(identity(name))) {
        violations.add(name + " got its name before its data was forced");
      }
    }
  }

  /** Returns the names that were lost. An unforced tail is cut off, or is left as zeros. */
  Set<Path> cutPower(SplittableRandom random) {
    try (Stream<Path> all = Files.walk(files.getPath("/"))) {
      for (Path path : all.filter(Files::isRegularFile).toList()) {
        Long safe = safeBytes.remove(identity(path));
        byte[] content = Files.readAllBytes(path);
        if (safe != null && safe < content.length) {
          byte[] kept = Arrays.copyOf(content, (int) random.nextLong(safe, content.length + 1));
          Files.write(path, random.nextBoolean() ? kept : Arrays.copyOf(kept, content.length));
        }
      }
      Set<Path> lost = Set.copyOf(unforcedNames);
      for (Path name : lost) {
        Files.deleteIfExists(name);
      }
      unforcedNames.clear();
      return lost;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
