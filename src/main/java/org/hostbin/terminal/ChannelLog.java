package org.hostbin.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Appends the lines of one channel to a file, as they are shown, in UTF-8. */
final class ChannelLog {
  final Path file;

  /** Fails at once if the file cannot be written. */
  ChannelLog(Path file) throws IOException {
    this.file = file;
    write("");
  }

  void add(Line line) throws IOException {
    write(line.marked() + System.lineSeparator());
  }

  /**
   * Opens the file for each line, so nothing is lost if the process is killed. {@link
   * FileOutputStream} is used because its exceptions give the reason as well as the path.
   */
  private void write(String text) throws IOException {
    try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
