package org.hostbin.files;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;

/** A folder of received files, with the unfinished ones in {@code .hostbin} inside it. */
public final class DownloadFolder implements Downloads {
  private static final String FRAGMENTS = ".hostbin";

  private static final int BLOCK_BYTES = 4096;

  /**
   * A fragment takes two files however small it is, so a quota in bytes would not limit their
   * number.
   */
  private static final int MAX_FRAGMENTS_PER_PEER = 100;

  /**
   * The limit per peer is not enough, since a caller can use any callsign. A list of all fragments
   * must fit a small heap.
   */
  private static final int MAX_FRAGMENTS = 10_000;

  private final Path folder;
  private final Path fragments;

  private final PostProcessing postProcessing;

  public DownloadFolder(Path folder) {
    this(folder, PostProcessing.NONE);
  }

  public DownloadFolder(Path folder, PostProcessing postProcessing) {
    this.postProcessing = postProcessing;
    this.folder = folder;
    fragments = folder.resolve(FRAGMENTS);
  }

  /** Creates the folder if need be and proves it writable, so that no airtime is spent in vain. */
  public void prepare() throws IOException {
    Files.createDirectories(fragments);
    Files.delete(Files.createTempFile(folder, FRAGMENTS, null));
    Files.delete(Files.createTempFile(fragments, FRAGMENTS, null));
  }

  @Override
  public IncomingFile open(String peer, Offer offer, Optional<String> nameToUse, boolean mayResume)
      throws IOException {
    return open(recordOf(peer, nameToUse.orElse(nameFor(peer, offer)), offer), mayResume);
  }

  public static String nameFor(String peer, Offer offer) {
    return SafeNames.of(offer.name(), "from-" + peer + ".bin");
  }

  private static FragmentRecord recordOf(String peer, String name, Offer offer) {
    return new FragmentRecord(
        peer, name, offer.length(), offer.checksum(), offer.modified(), false);
  }

  @Override
  public long heldBytes(String peer, Offer offer) {
    try {
      return Files.size(
          new FragmentPaths(fragments, recordOf(peer, nameFor(peer, offer), offer).id()).data());
    } catch (IOException none) {
      return 0;
    }
  }

  private IncomingFile open(FragmentRecord record, boolean mayResume) throws IOException {
    Files.createDirectories(fragments);
    FragmentPaths paths = new FragmentPaths(fragments, record.id());
    long held = Files.exists(paths.data()) ? Files.size(paths.data()) : 0;
    if (held == 0) {
      requireRoomForFragment(record.peer());
    }
    if (record.length() - held > freeBytes()) {
      throw new IOException("not enough free space for " + record.length() + " bytes");
    }
    FragmentFile file = FragmentFile.open(folder, paths, record, postProcessing);
    if (!mayResume) {
      file.forbidResume();
    }
    return file;
  }

  private void requireRoomForFragment(String peer) throws IOException {
    long all = Folders.count(fragments, FragmentPaths.DATA_SUFFIX);
    if (all >= MAX_FRAGMENTS) {
      throw new IOException(MAX_FRAGMENTS + " files are unfinished already");
    } else if (all >= MAX_FRAGMENTS_PER_PEER && fragmentsOf(peer) >= MAX_FRAGMENTS_PER_PEER) {
      throw new IOException(
          MAX_FRAGMENTS_PER_PEER + " files from this station are unfinished already");
    }
  }

  private long fragmentsOf(String peer) throws IOException {
    return fragments().stream()
        .flatMap(one -> one.record().stream())
        .filter(one -> one.peer().equals(peer))
        .count();
  }

  /** What the received files and the fragments take together. Even an empty file takes a block. */
  public long usedBytes() throws IOException {
    Files.createDirectories(fragments);
    return usedBytes(folder, BLOCK_BYTES) + usedBytes(fragments, 0);
  }

  private static long usedBytes(Path folder, int leastPerFile) throws IOException {
    return Folders.read(
        folder, paths -> paths.mapToLong(path -> roomTakenBy(path, leastPerFile)).sum());
  }

  private static long roomTakenBy(Path path, int least) {
    try {
      BasicFileAttributes file =
          Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      return file.isRegularFile() ? Math.max(least, file.size()) : 0;
    } catch (IOException justMoved) {
      return 0;
    }
  }

  public long freeBytes() throws IOException {
    return Files.getFileStore(fragments).getUsableSpace();
  }

  /** Oldest first. */
  public List<Fragment> fragments() throws IOException {
    List<Fragment> found = new ArrayList<>();
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.toString());
    } else if (Files.notExists(fragments)) {
      return found;
    }
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(fragments, "*" + FragmentPaths.DATA_SUFFIX)) {
      for (Path data : files) {
        describe(new FragmentPaths(fragments, MoreFiles.getNameWithoutExtension(data)))
            .ifPresent(found::add);
      }
    }
    found.sort(Comparator.comparing(Fragment::updated).thenComparing(Fragment::id));
    return found;
  }

  private static Optional<Fragment> describe(FragmentPaths paths) throws IOException {
    Optional<FragmentRecord> record;
    try {
      record = paths.readRecord();
    } catch (IOException newerOrUnreadable) {
      record = Optional.empty();
    }
    try {
      Instant updated = Files.getLastModifiedTime(paths.data()).toInstant();
      return Optional.of(new Fragment(paths.id(), record, Files.size(paths.data()), updated));
    } catch (NoSuchFileException justFinished) {
      return Optional.empty();
    }
  }

  /** Fails for a fragment that is being received. */
  public void delete(Fragment fragment) throws IOException {
    FragmentPaths paths = new FragmentPaths(fragments, fragment.id());
    FragmentLock lock = FragmentLock.acquire(paths);
    try (lock) {
      paths.delete();
    }
  }
}
