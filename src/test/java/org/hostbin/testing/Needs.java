package org.hostbin.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/**
 * Skips a test, saying why, if something outside the checkout is missing. In CI it fails instead.
 */
public final class Needs {
  private static final Set<String> TOLD = ConcurrentHashMap.newKeySet();

  private Needs() {}

  /** A file or folder of the reference material that lies beside the checkout. */
  public static Path shared(String name) {
    Path path = Path.of(System.getProperty("hostbin.shared", "../shared"), name).toAbsolutePath();
    require(Files.exists(path), "../shared/" + name.replaceFirst("/[^/]*\\.txt$", ""));
    return path.normalize();
  }

  public static String program(String name, String debianPackage) {
    Optional<Path> found =
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
            .map(folder -> Path.of(folder).resolve(name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " (Debian package " + debianPackage + ")");
    return found.orElseThrow().toString();
  }

  public static void require(boolean present, String what) {
    if (present) {
      return;
    } else if (Boolean.getBoolean("hostbin.noSkips")) {
      Assertions.fail("missing: " + what);
    }
    if (TOLD.add(what)) {
      System.out.println("SKIPPED: the tests that need " + what);
    }
    Assumptions.abort("needs " + what);
  }
}
