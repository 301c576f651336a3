package org.hostbin.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Reads a folder as a stream, since the upload quota allows more files than a list in the heap
 * could hold.
 */
final class Folders {
  private Folders() {}

  interface Reader<T> {
    T from(Stream<Path> entries) throws IOException;
  }

  static <T> T read(Path folder, Reader<T> reader) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return reader.from(entries);
    } catch (UncheckedIOException failure) {
      throw requireNonNull(failure.getCause());
    }
  }

  static long count(Path folder, String suffix) throws IOException {
    return read(folder, paths -> paths.filter(path -> path.toString().endsWith(suffix)).count());
  }
}
