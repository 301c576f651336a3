package org.hostbin.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * Remembers the files that were delivered and could not be moved out of the outbox, so that they do
 * not go again after a restart. The record has one line for each; docs/reference/unattended.md
 * gives its form.
 */
public record UnmovedFiles(Path record) {
  public void add(OutboxFile entry) throws IOException {
    Files.createDirectories(requireNonNull(record.getParent()));
    // The line end comes first too, in case a power cut has left half a line.
    Files.writeString(
        record, "\n" + lineFor(entry) + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    DurableFiles.force(record);
  }

  /** Those of {@code present} that are on record. If there are none, the record is deleted. */
  public List<OutboxFile> among(Collection<OutboxFile> present) throws IOException {
    if (Files.notExists(record)) {
      return List.of();
    }
    Set<String> lines = Set.copyOf(Files.readAllLines(record, ISO_8859_1));
    List<OutboxFile> found = present.stream().filter(one -> lines.contains(lineFor(one))).toList();
    if (found.isEmpty()) {
      Files.delete(record);
    }
    return found;
  }

  private static String lineFor(OutboxFile entry) {
    String identity =
        String.join(
            "/",
            entry.route().destination().toString(),
            entry.pathOnAir(),
            "" + entry.bytes(),
            "" + entry.modified().toEpochMilli());
    return Hashing.sha256().hashString(identity, UTF_8).toString();
  }
}
