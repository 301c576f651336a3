package org.hostbin.cli.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.base.IoErrors;
import org.hostbin.cli.output.JsonLine;

/**
 * The log file of {@code serve}: one JSON object a line, rotated by size. If writing fails it warns
 * once and keeps trying, so that the station stays on the air.
 */
final class Logbook {
  /** At this size the log is renamed to {@code logbook.1.jsonl}, replacing the older one. */
  static final long MAX_BYTES = 2 * 1024 * 1024;

  private static final String OLDER = "logbook.1.jsonl";

  private final Path file;
  private final Consumer<String> warnings;
  private boolean lastWriteFailed;

  Logbook(Path folder, Consumer<String> warnings) {
    file = folder.resolve("logbook.jsonl");
    this.warnings = warnings;
  }

  /** The older one first. */
  List<Path> files() {
    return List.of(file.resolveSibling(OLDER), file);
  }

  /** The file is opened for each line, so it may be moved or deleted at any time. */
  void add(JsonLine line) {
    try {
      Files.createDirectories(file.getParent());
      if (Files.exists(file) && Files.size(file) >= MAX_BYTES) {
        Files.move(file, file.resolveSibling(OLDER), StandardCopyOption.ATOMIC_MOVE);
      }
      // A write that failed may have left half a line.
      String text = (lastWriteFailed && Files.exists(file) ? "\n" : "") + line + "\n";
      Files.writeString(file, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      lastWriteFailed = false;
    } catch (IOException failure) {
      if (!lastWriteFailed) {
        warnings.accept("Cannot write " + file + ": " + IoErrors.reason(failure) + ".");
      }
      lastWriteFailed = true;
    }
  }
}
