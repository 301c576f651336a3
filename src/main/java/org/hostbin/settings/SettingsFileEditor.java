package org.hostbin.settings;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.hostbin.base.TextFiles;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/** Writes what {@code setup} has found into a settings file, and keeps what else that holds. */
public final class SettingsFileEditor {
  private static final String HEADING =
      "# hostbin's settings. A flag of the same name wins over each of them.";

  /**
   * The values to write.
   *
   * @param baud empty for a TCP port
   * @param remark what was found on the port; may be empty, and may hold anything
   */
  public record Values(
      Callsign mycall, String port, OptionalInt baud, String profile, String remark) {}

  /** One key, with the comment that goes above it if it is new. With no value it is removed. */
  private record Entry(String key, Optional<String> value, String comment) {
    boolean isSetBy(String line) {
      return Pattern.matches("(?is)\\s*[\"']?" + key + "[\"']?\\s*=.*", line);
    }

    Optional<String> line() {
      return value.map(text -> key + " = " + text);
    }
  }

  private final Path file;

  public SettingsFileEditor(Path file) {
    this.file = file;
  }

  /** Fails as writing would, but changes nothing. It is for use before any question is asked. */
  public void requireWritable() throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException(Files.isDirectory(file) ? "it is a folder" : "it is not a plain file");
    }
    Path folder = target().getParent();
    while (folder != null && !Files.exists(folder)) {
      folder = folder.getParent();
    }
    if (folder == null || !Files.isDirectory(folder)) {
      throw new NotDirectoryException(String.valueOf(folder));
    } else if (!Files.isWritable(folder)
        || (Files.exists(file) && !(Files.isWritable(file) && Files.isReadable(file)))) {
      throw new AccessDeniedException(file.toString());
    }
  }

  /** A link is followed, so that a file which is kept elsewhere stays there. */
  private Path target() throws IOException {
    return Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
  }

  /**
   * Replaces the file in one step. Returns the copy of the earlier file, if there was one and it
   * has changed.
   *
   * @param keepsRest whether the earlier file is sound, so that its other lines can stay
   */
  public Optional<Path> write(Values values, boolean keepsRest) throws IOException {
    Path target = target();
    boolean exists = Files.exists(target);
    String before =
        exists && keepsRest ? TextFiles.decode(Bytes.copyOf(Files.readAllBytes(target))) : "";
    String after = edit(before, entries(values));
    if (after.equals(before)) {
      return Optional.empty();
    } else if (TomlSection.parse(after).map(TomlParseResult::hasErrors).orElse(true)) {
      throw new IOException("it has a value over several lines that setup cannot replace");
    }
    Path folder = Files.createDirectories(target.resolveSibling("."));
    Path next = Files.createTempFile(folder, "hostbin-", ".tmp");
    try {
      if (exists) {
        // The owner and the permissions carry over, since the file may hold passwords.
        Files.copy(
            target, next, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
      } else {
        // A temporary file is its owner's alone, and a service could not read it.
        Files.delete(next);
        Files.createFile(next);
      }
      Files.writeString(
          next,
          after.replace("\n", System.lineSeparator()),
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.SYNC);
      Optional<Path> copy = exists ? Optional.of(keepCopy(target)) : Optional.empty();
      Files.move(next, target, StandardCopyOption.ATOMIC_MOVE);
      return copy;
    } finally {
      Files.deleteIfExists(next);
    }
  }

  private static Path keepCopy(Path target) throws IOException {
    for (int number = 1; ; number++) {
      Path copy =
          target.resolveSibling(target.getFileName() + ".bak" + (number == 1 ? "" : number));
      if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
        return Files.copy(target, copy, StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }

  private static List<Entry> entries(Values values) {
    // The remark quotes the TNC. Only plain ASCII is sure to stay inside a comment.
    String remark = values.remark().replaceAll("[^ -~]", "?");
    return List.of(
        new Entry(
            "mycall",
            Optional.of(quoted(values.mycall().toString())),
            "Your callsign. Each station on the air needs its own, such as N0CALL-1 and N0CALL-2."),
        new Entry("port", Optional.of(quoted(values.port())), "A serial port, or tcp://HOST:PORT."),
        new Entry(
            "baud",
            values.baud().stream().mapToObj(Integer::toString).findFirst(),
            "The speed of the serial line, which is not the speed on the air."),
        new Entry(
            "profile",
            Optional.of(quoted(values.profile()) + (remark.isEmpty() ? "" : "  # " + remark)),
            "The kind of TNC; 'hostbin profiles' lists them. \"auto\" finds out at each start."));
  }

  private static String quoted(String text) {
    return "\"" + Toml.tomlEscape(text) + "\"";
  }

  /** A key that the file has is changed in its line. New ones go to the top, before any table. */
  private static String edit(String text, List<Entry> entries) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    List<String> added = new ArrayList<>();
    for (Entry entry : entries) {
      int index = indexBeforeTables(lines, entry);
      Optional<String> line = entry.line();
      if (index < 0) {
        line.ifPresent(value -> added.addAll(List.of("", "# " + entry.comment(), value)));
      } else if (line.isPresent()) {
        lines.set(index, line.get());
      } else {
        lines.remove(index);
        if (index > 0 && lines.get(index - 1).equals("# " + entry.comment())) {
          lines.remove(index - 1);
        }
      }
    }
    if (lines.isEmpty() || lines.get(0).equals(HEADING)) {
      lines.remove(HEADING);
      added.add(0, HEADING);
    } else if (!added.isEmpty()) {
      // The empty line belongs between the new lines and the operator's.
      added.add(added.remove(0));
    }
    lines.addAll(0, added);
    return String.join("\n", lines) + "\n";
  }

  private static int indexBeforeTables(List<String> lines, Entry entry) {
    for (int i = 0; i < lines.size() && !lines.get(i).strip().startsWith("["); i++) {
      if (entry.isSetBy(lines.get(i))) {
        return i;
      }
    }
    return -1;
  }
}
