package org.hostbin.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.Crc16;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.EarlierVersions;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.IncomingFile;
import org.jspecify.annotations.Nullable;

/**
 * A fragment that is being written. Writes are not buffered, so every frame survives if the process
 * is killed.
 */
final class FragmentFile implements IncomingFile, EarlierVersions {
  private static final System.Logger LOG = System.getLogger(FragmentFile.class.getName());

  private static final int MAX_NUMBERS_MISSING = 100;

  private final Subfolders downloads;
  private final FragmentPaths paths;
  private final FragmentLock lock;
  private final PostProcessing postProcessing;
  private FragmentRecord record;
  private long size;
  private boolean resumeForbidden;
  private boolean needsOwnName;
  private @Nullable List<Path> namesakes;

  private FragmentFile(
      Subfolders downloads,
      FragmentPaths paths,
      FragmentLock lock,
      FragmentRecord record,
      PostProcessing postProcessing) {
    this.postProcessing = postProcessing;
    this.downloads = downloads;
    this.paths = paths;
    this.lock = lock;
    this.record = record;
  }

  static FragmentFile open(
      Subfolders downloads,
      FragmentPaths paths,
      FragmentRecord wanted,
      PostProcessing postProcessing)
      throws IOException {
    FragmentLock lock = FragmentLock.acquire(paths);
    try {
      Optional<FragmentRecord> stored = paths.readRecord();
      if (lock.channel.size() > 0
          && (stored.isEmpty() || paths.mayHaveFinalName(wanted.length()))) {
        // After a crash the data file may be a hard link to a finished file, so it is deleted,
        // never overwritten.
        stored = Optional.empty();
        paths.delete();
        lock.close();
        lock = FragmentLock.acquire(paths);
      }
      boolean ignored = stored.filter(FragmentRecord::resumeIgnored).isPresent();
      FragmentFile file =
          new FragmentFile(
              downloads, paths, lock, wanted.withResumeIgnored(ignored), postProcessing);
      file.size = lock.channel.size();
      // Without a checksum only the date tells this file from an earlier one of its name and size.
      boolean isOther =
          wanted.checksum().isEmpty()
              && stored.filter(old -> !old.modified().equals(wanted.modified())).isPresent();
      if (isOther) {
        file.truncate(0);
      }
      if (stored.isEmpty() || isOther) {
        paths.writeRecord(wanted);
      }
      return file;
    } catch (IOException failure) {
      try (FragmentLock held = lock) {
        if (held.channel.isOpen() && held.channel.size() == 0) {
          Files.deleteIfExists(paths.data());
        }
      }
      throw failure;
    }
  }

  @Override
  public String name() {
    return record.name();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return ChannelBytes.read(lock.channel, position, count);
  }

  @Override
  public void write(long position, Bytes bytes) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes.toArray());
    while (buffer.hasRemaining()) {
      lock.channel.write(buffer, position + buffer.position());
      size = Math.max(size, position + buffer.position());
    }
  }

  @Override
  public void truncate(long newSize) throws IOException {
    lock.channel.truncate(newSize);
    size = Math.min(size, newSize);
  }

  @Override
  public Optional<FinishedCopy> finishedCopy() {
    for (Path path : namesakes()) {
      Path own =
          path.resolveSibling(SafeNames.encodableIn(path, FileNames.lastPart(record.name())));
      if (needsOwnName && Files.notExists(own, LinkOption.NOFOLLOW_LINKS)) {
        return Optional.empty();
      }
      try (SourceFile copy = new SourceFile(path)) {
        if (copy.size() == record.length()
            && OptionalInt.of(Crc16.BIN.of(copy, copy.size())).equals(record.checksum())) {
          // A process that was killed just after naming this file has not forced the name to disk.
          DurableFiles.forceFolder(requireNonNull(path.toAbsolutePath().getParent()));
          return Optional.of(new FinishedCopy(downloads.pathOf(path), copy.sha256(copy.size())));
        }
      } catch (IOException unreadable) {
        LOG.log(System.Logger.Level.DEBUG, "The file is received again.", unreadable);
      }
    }
    return Optional.empty();
  }

  @Override
  public List<Version> earlierVersions() {
    Map<Path, Long> sizes = new LinkedHashMap<>();
    for (Path path : namesakes()) {
      try {
        sizes.put(path, Files.size(path));
      } catch (IOException justMoved) {
        LOG.log(System.Logger.Level.DEBUG, "The whole file is received.", justMoved);
      }
    }
    return sizes.entrySet().stream()
        .filter(one -> one.getValue() < record.length())
        .sorted(Map.Entry.<Path, Long>comparingByValue().reversed())
        .<Version>map(one -> new StoredVersion(one.getKey()))
        .toList();
  }

  /**
   * The finished files with this name, numbered or not. There are none while post-processing is on,
   * since what is stored then differs from what is offered.
   */
  private List<Path> namesakes() {
    try {
      if (namesakes == null && postProcessing == PostProcessing.NONE) {
        namesakes = downloads.find(record.name()).map(this::namesakesIn).orElse(List.of());
      }
    } catch (IOException unreadable) {
      LOG.log(System.Logger.Level.DEBUG, "The whole file is received.", unreadable);
    }
    return namesakes == null ? List.of() : namesakes;
  }

  private List<Path> namesakesIn(Path folder) {
    String name = SafeNames.encodableIn(folder, FileNames.lastPart(record.name()));
    List<Path> found = new ArrayList<>();
    int missing = 0;
    for (int number = 0; missing < MAX_NUMBERS_MISSING; number++) {
      Path path = folder.resolve(SafeNames.numbered(name, number));
      // The first test is the quicker for a name that is missing, as most are.
      if (Files.isRegularFile(path) && !Files.isSymbolicLink(path)) {
        found.add(path);
      } else {
        missing++;
      }
    }
    return found;
  }

  /** While a.txt is free, a-1.txt is then another file of the sender's and no copy of this one. */
  void requireOwnName() {
    needsOwnName = true;
  }

  void forbidResume() {
    resumeForbidden = true;
  }

  @Override
  public boolean mayResume() {
    return !resumeForbidden && !record.resumeIgnored();
  }

  @Override
  public void noteResumeIgnored() throws IOException {
    record = record.withResumeIgnored(true);
    paths.writeRecord(record);
  }

  @Override
  public String commit() throws IOException {
    Path postProcessed = paths.postProcessed();
    try {
      // Deleted first, since after a crash it may be a hard link to a finished file.
      Files.deleteIfExists(postProcessed);
      if (!postProcessing.write(this, postProcessed)) {
        lock.channel.force(true);
        return giveFinalName(paths.data());
      }
      DurableFiles.force(postProcessed);
      return giveFinalName(postProcessed);
    } finally {
      Files.deleteIfExists(postProcessed);
    }
  }

  private String giveFinalName(Path finished) throws IOException {
    Path folder = downloads.create(record.name());
    Path stored =
        folder.resolve(
            DurableFiles.giveFinalName(finished, folder, FileNames.lastPart(record.name())));
    // The date is set only after naming: a fragment left by a crash would expire at once if it had
    // the sender's old date.
    record.modified().ifPresent(modified -> DurableFiles.setDate(stored, modified));
    discard();
    return downloads.pathOf(stored);
  }

  @Override
  public void keep() {
    if (size == 0) {
      discard();
      return;
    }
    try (FragmentLock held = lock) {
      held.channel.force(true);
    } catch (IOException failure) {
      LOG.log(System.Logger.Level.DEBUG, "The fragment may not survive a power cut.", failure);
    }
  }

  @Override
  public void discard() {
    try (lock) {
      paths.delete();
    } catch (IOException failure) {
      LOG.log(System.Logger.Level.DEBUG, "A used fragment stays behind.", failure);
    }
  }
}
