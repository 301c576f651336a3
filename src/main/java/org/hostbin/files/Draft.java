package org.hostbin.files;

import com.google.common.io.ByteStreams;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.base.FileNames;
import org.hostbin.transfer.OutgoingFile;

/**
 * Files that an operator has handed in and not yet sent. They lie in a folder of their own under
 * numbers, and get their paths only when they are put into the outbox. One thread at a time.
 */
public final class Draft {
  private final Path folder;
  private final Map<String, FileOnDisk> files = new LinkedHashMap<>();

  /** What goes in place of a file, such as a smaller copy of a photo. */
  private final Map<String, FileOnDisk> replacements = new LinkedHashMap<>();

  private boolean wantsReplacements;
  private boolean awaitsReplacements;
  private long bytes;
  private int filesWritten;

  private Draft(Path folder) {
    this.folder = folder;
  }

  /** {@code drafts} should be on the outbox's disk, so that no file has to be copied. */
  public static Draft createIn(Path drafts) throws IOException {
    return new Draft(Files.createTempDirectory(Files.createDirectories(drafts), null));
  }

  /** The path as the outbox can hold it. Fails for a file that the outbox would never send. */
  public String safePath(String path) throws IOException {
    String safe = NameRules.of(folder).safePath(path);
    Optional<String> reason = OutboxFolder.reasonToLeaveAlone(path);
    if (reason.isPresent()) {
      throw new IOException("it is " + reason.get());
    }
    return safe;
  }

  /** Stores exactly {@code length} bytes, or nothing. It replaces a file of the same path. */
  public void add(String safePath, Instant modified, InputStream content, long length)
      throws IOException {
    Path stored = folder.resolve("" + filesWritten++);
    try (OutputStream out = Files.newOutputStream(stored)) {
      if (ByteStreams.copy(ByteStreams.limit(content, length), out) < length) {
        throw new IOException("it was cut off");
      }
    } catch (IOException failure) {
      Files.deleteIfExists(stored);
      throw failure;
    }
    FileOnDisk earlier = files.put(safePath, new FileOnDisk(stored, safePath, length, modified));
    bytes += length;
    if (earlier != null) {
      bytes -= earlier.size();
      Files.delete(earlier.location());
    }
    beginReplacing(wantsReplacements);
  }

  public long bytes() {
    return bytes;
  }

  public Collection<FileOnDisk> originals() {
    return files.values();
  }

  /** {@code content} goes in the original's folder, under its own name. */
  public FileOnDisk replace(FileOnDisk original, OutgoingFile content) throws IOException {
    Path stored = folder.resolve("" + filesWritten++);
    try (OutputStream out = Files.newOutputStream(stored)) {
      content.copyTo(out);
    }
    String path = FileInFolder.like(original, content).path();
    FileOnDisk copy = new FileOnDisk(stored, path, content.size(), content.modified());
    replacements.put(original.path(), copy);
    return copy;
  }

  /** Goes back to the originals. {@code isWanted} says that they are not to be sent as they are. */
  public void beginReplacing(boolean isWanted) throws IOException {
    wantsReplacements = isWanted;
    awaitsReplacements = isWanted;
    List<FileOnDisk> copies = List.copyOf(replacements.values());
    replacements.clear();
    for (FileOnDisk copy : copies) {
      Files.delete(copy.location());
    }
  }

  public void finishReplacing() {
    awaitsReplacements = false;
  }

  /** Replacing has failed, or a file has been added since. */
  public boolean awaitsReplacements() {
    return awaitsReplacements;
  }

  public List<FileOnDisk> toSend() {
    return files.values().stream()
        .map(file -> replacements.getOrDefault(file.path(), file))
        .toList();
  }

  /**
   * Gives each file its path under {@code target}, numbered if that is taken. A file appears there
   * whole or not at all, and leaves the draft then. Returns where they are.
   */
  public List<Path> moveInto(Path target) throws IOException {
    Subfolders subfolders = new Subfolders(Files.createDirectories(target), List.of(), false);
    List<Path> placed = new ArrayList<>();
    for (FileOnDisk original : List.copyOf(files.values())) {
      FileOnDisk file = replacements.getOrDefault(original.path(), original);
      DurableFiles.setDate(file.location(), file.modified());
      DurableFiles.force(file.location());
      Path inside = subfolders.create(file.path());
      String name = FileNames.lastPart(file.path());
      placed.add(inside.resolve(DurableFiles.giveFinalName(file.location(), inside, name)));
      files.remove(original.path());
    }
    return placed;
  }

  public void delete() throws IOException {
    files.clear();
    deleteAll(folder);
  }

  /** Also what a program that was killed has left behind. */
  public static void deleteAll(Path drafts) throws IOException {
    if (Files.exists(drafts)) {
      MoreFiles.deleteRecursively(drafts, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
