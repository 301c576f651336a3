package org.hostbin.serve;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.files.DownloadFolder;
import org.hostbin.transfer.IncomingFile;

/**
 * Keeps account of the room that uploads may take. The folder is read once for each link that
 * brings files, and what arrives is added to that count. Room is set aside for each open file, so
 * that ten callers, or the files of one batch, cannot each be promised the same bytes.
 */
final class UploadRoom {
  /** The operator may have made room, so a count of this age is made again before a refusal. */
  private static final Duration TOO_OLD_TO_REFUSE = Duration.ofMinutes(1);

  private static final int BLOCK_BYTES = DownloadFolder.BLOCK_BYTES;

  private final ServerContext context;

  /** For each open file, how many of its bytes {@link #usedBytes} includes. */
  private final Map<LimitedFile, Long> open = new HashMap<>();

  /** For each open file, the folders that were missing for it when it was opened. */
  private final Map<LimitedFile, List<String>> newFolders = new HashMap<>();

  private long usedBytes;
  private Optional<Instant> countedAt = Optional.empty();

  UploadRoom(ServerContext context) {
    this.context = context;
  }

  /** The folder may have been changed by other means than an upload. */
  void forgetCount() {
    countedAt = Optional.empty();
  }

  /** Returns how much room there is, if that is at least {@code bytes}. */
  long require(long bytes) throws IOException {
    Instant now = context.calendar().instant();
    boolean isOld =
        countedAt
            .filter(at -> Duration.between(at, now).abs().compareTo(TOO_OLD_TO_REFUSE) < 0)
            .isEmpty();
    if (countedAt.isEmpty() || (isOld && roomInQuota() < bytes)) {
      usedBytes = context.downloads().usedBytes();
      open.replaceAll((file, counted) -> file.size());
      countedAt = Optional.of(now);
    }
    long promised = open.keySet().stream().mapToLong(LimitedFile::missingBytes).sum();
    long onDisk = context.downloads().freeBytes() - context.policy().minFreeBytes() - promised;
    if (roomInQuota() < bytes) {
      throw new IOException("the upload folder is full");
    } else if (onDisk < bytes) {
      throw new IOException("the disk is too full");
    }
    return Math.min(roomInQuota(), onDisk);
  }

  private long roomInQuota() {
    long promised =
        open.entrySet().stream()
            .mapToLong(one -> Math.max(BLOCK_BYTES, one.getKey().limit) - one.getValue())
            .sum();
    long folders = newFolders.values().stream().flatMap(List::stream).distinct().count();
    return context.policy().quotaBytes() - usedBytes - promised - folders * BLOCK_BYTES;
  }

  /** Sets room aside for a file of up to {@code limit} bytes, or fails if there is none. */
  IncomingFile reserve(IncomingFile file, long limit, boolean isResumable) throws IOException {
    List<String> folders = context.downloads().missingFolders(file.name());
    long unpromised =
        folders.stream()
            .filter(folder -> newFolders.values().stream().noneMatch(all -> all.contains(folder)))
            .count();
    require(limit - file.size() + unpromised * BLOCK_BYTES);
    LimitedFile limited = new LimitedFile(file, limit, isResumable, this::ended);
    open.put(limited, file.size());
    newFolders.put(limited, folders);
    return limited;
  }

  private void ended(LimitedFile file, LimitedFile.Fate fate) {
    Long counted = open.remove(file);
    List<String> folders = newFolders.remove(file);
    if (counted == null || folders == null) {
      return;
    }
    usedBytes -= counted;
    if (fate == LimitedFile.Fate.KEPT) {
      usedBytes += file.size();
    } else if (fate == LimitedFile.Fate.STORED) {
      usedBytes += Math.max(BLOCK_BYTES, file.size()) + (long) folders.size() * BLOCK_BYTES;
      newFolders.values().forEach(others -> others.removeAll(folders));
    }
  }
}
