package org.hostbin.tnc.port;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps jSerialComm's native code private. Left alone, the library unpacks it under a fixed name,
 * makes it writable for everyone and loads it again in later runs.
 */
final class NativeCodeFolder {
  /**
   * The folders that the library unpacks into. It reads both properties once, and uses the second
   * if code cannot be run from the first.
   */
  private static final List<String> PROPERTIES = List.of("java.io.tmpdir", "user.home");

  private NativeCodeFolder() {}

  /**
   * Runs {@code load} with both properties pointing at new folders that only this user can enter.
   */
  static void during(Runnable load) {
    Map<String, String> originals = new HashMap<>();
    List<Path> folders = new ArrayList<>();
    for (String property : PROPERTIES) {
      originals.put(property, System.getProperty(property));
      createIn(System.getProperty(property)).ifPresent(folders::add);
    }
    try {
      for (int i = 0; i < PROPERTIES.size() && !folders.isEmpty(); i++) {
        System.setProperty(PROPERTIES.get(i), folders.get(i % folders.size()).toString());
      }
      load.run();
    } finally {
      originals.forEach(System::setProperty);
      folders.forEach(NativeCodeFolder::remove);
    }
  }

  private static Optional<Path> createIn(String parent) {
    try {
      return Optional.of(Files.createTempDirectory(Path.of(parent), ".hostbin-"));
    } catch (IOException | InvalidPathException unusable) {
      return Optional.empty();
    }
  }

  /** Code that has been loaded no longer needs its file. */
  private static void remove(Path folder) {
    try {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException stillInUse) {
      // It is private, so it does no harm where it is.
    }
  }
}
