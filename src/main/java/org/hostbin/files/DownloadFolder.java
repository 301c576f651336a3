package org.hostbin.files;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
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
import org.jspecify.annotations.Nullable;

/** A folder of received files, with the unfinished ones in {@code .hostbin} inside it. */
public final class DownloadFolder implements Downloads {
  /** Where {@code serve} writes its log. */
  public static final String LOG = "log";

  static final String FRAGMENTS = ".hostbin";
  static final List<String> OWN_NAMES =
      List.of(FRAGMENTS, OutboxFolder.OUTBOX, OutboxFolder.SENT, LOG);

  /** Even an empty file or folder takes this much of a disk. */
  public static final int BLOCK_BYTES = 4096;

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
  private final Subfolders subfolders;

  /** Looking these up means reading the list of mounted file systems, so it is done once. */
  private volatile @Nullable FileStore store;

  private volatile @Nullable NameRules rules;

  public DownloadFolder(Path folder) {
    this(folder, PostProcessing.NONE);
  }

  public DownloadFolder(Path folder, PostProcessing postProcessing) {
    this(folder, postProcessing, List.of());
  }

  /** No received path leads into one of the {@code closed} folders. */
  public DownloadFolder(Path folder, PostProcessing postProcessing, List<Path> closed) {
    subfolders = new Subfolders(folder, List.copyOf(closed), true);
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
    Files.createDirectories(fragments);
    FragmentRecord record = recordOf(peer, nameToUse.orElse(nameFor(peer, offer)), offer);
    if (nameToUse.isPresent() && offer.checksum().isPresent()) {
      takeOverFragment(recordOf(peer, nameFor(peer, offer), offer), record);
    }
    FragmentFile file = open(record, mayResume);
    if (nameToUse.isPresent()) {
      file.requireOwnName();
    }
    return file;
  }

  /** An earlier attempt may have known the file only by the name in its header. */
  private void takeOverFragment(FragmentRecord earlier, FragmentRecord record) throws IOException {
    FragmentPaths from = new FragmentPaths(fragments, earlier.id());
    FragmentPaths to = new FragmentPaths(fragments, record.id());
    if (Files.exists(to.data()) || Files.notExists(from.data())) {
      return;
    }
    try (FragmentLock lock = FragmentLock.acquire(from)) {
      Optional<FragmentRecord> stored = from.readRecord();
      if (stored.isPresent() && lock.channel.size() > 0) {
        to.writeRecord(record.withResumeIgnored(stored.get().resumeIgnored()));
        Files.move(from.data(), to.data());
        from.delete();
      }
    } catch (IOException inUseOrNewer) {
      // It stays for whoever has it, and this file starts from its first byte.
    }
  }

  /** In a home folder a path could reach the folders from which programs start by themselves. */
  @Override
  public String safePath(String peer, String path) throws IOException {
    Files.createDirectories(fragments);
    NameRules known = rules == null ? NameRules.of(folder) : rules;
    rules = known;
    String safe = known.safePath(path);
    return safe.contains("/") && holdsHomeFolder()
        ? SafeNames.of("from-" + peer, "received") + "/" + safe
        : safe;
  }

  private boolean holdsHomeFolder() {
    try {
      Path home = folder.getFileSystem().getPath(System.getProperty("user.home"));
      return home.toRealPath().startsWith(folder.toRealPath());
    } catch (IOException | InvalidPathException noHome) {
      return false;
    }
  }

  /** Where hostbin keeps its own data. No path from the air or from a browser leads there. */
  public Path ownFolder() {
    return fragments;
  }

  /**
   * The finished file at a path that a result has given. Empty for anything else that the path may
   * lead to, such as a link, a hidden file, the outbox or a place outside.
   */
  public Optional<Path> receivedFile(String path) {
    try {
      Path found = folder;
      for (String part : Splitter.on('/').split(path)) {
        Path next = found.resolve(part);
        boolean isInside = part.equals(String.valueOf(next.getFileName())) && !part.isEmpty();
        if (!isInside
            || HiddenFiles.isHiddenBySystem(next)
            || (!found.equals(folder) && !subfolders.mayEnter(found))) {
          return Optional.empty();
        }
        found = next;
      }
      return Optional.of(found)
          .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS));
    } catch (IOException | InvalidPathException missing) {
      return Optional.empty();
    }
  }

  /** Whether hostbin keeps a folder of this name for itself. */
  public static boolean isOwnName(String name) {
    return OWN_NAMES.stream().anyMatch(name::equalsIgnoreCase);
  }

  public static String nameFor(String peer, Offer offer) {
    return SafeNames.of(offer.name(), "from-" + peer + ".bin");
  }

  private static FragmentRecord recordOf(String peer, String name, Offer offer) {
    return new FragmentRecord(
        peer, name, offer.length(), offer.checksum(), offer.modified(), false);
  }

  @Override
  public long heldBytes(String peer, Offer offer, Optional<String> nameToUse) {
    long held = sizeOf(recordOf(peer, nameToUse.orElse(nameFor(peer, offer)), offer));
    return held > 0 ? held : sizeOf(recordOf(peer, nameFor(peer, offer), offer));
  }

  private long sizeOf(FragmentRecord record) {
    try {
      return Files.size(new FragmentPaths(fragments, record.id()).data());
    } catch (IOException none) {
      return 0;
    }
  }

  private FragmentFile open(FragmentRecord record, boolean mayResume) throws IOException {
    FragmentPaths paths = new FragmentPaths(fragments, record.id());
    long held = Files.exists(paths.data()) ? Files.size(paths.data()) : 0;
    if (held == 0) {
      requireRoomForFragment(record.peer());
    }
    if (record.length() - held > freeBytes()) {
      throw new IOException("not enough free space for " + record.length() + " bytes");
    }
    FragmentFile file = FragmentFile.open(subfolders, paths, record, postProcessing);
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

  /** Empty ones do not count, since they are a batch's files that are waiting for their turn. */
  private long fragmentsOf(String peer) throws IOException {
    return fragments().stream()
        .filter(one -> one.heldBytes() > 0)
        .flatMap(one -> one.record().stream())
        .filter(one -> one.peer().equals(peer))
        .count();
  }

  /** What the received files and the fragments take together. It reads every folder. */
  public long usedBytes() throws IOException {
    Files.createDirectories(fragments);
    return usedBytes(folder, BLOCK_BYTES) + usedBytes(fragments, 0);
  }

  private long usedBytes(Path inside, int leastPerFile) throws IOException {
    return Folders.read(
        inside, paths -> paths.mapToLong(path -> roomTakenBy(path, leastPerFile)).sum());
  }

  private long roomTakenBy(Path path, int least) {
    try {
      BasicFileAttributes file =
          Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      if (file.isDirectory() && subfolders.mayEnter(path)) {
        return BLOCK_BYTES + usedBytes(path, least);
      }
      return file.isRegularFile() ? Math.max(least, file.size()) : 0;
    } catch (IOException justMoved) {
      return 0;
    }
  }

  /** The folders on a safe path that would have to be made for its file, each as a path. */
  public List<String> missingFolders(String path) throws IOException {
    List<String> missing = new ArrayList<>();
    for (int end = path.lastIndexOf('/');
        end > 0 && subfolders.find(path.substring(0, end + 1)).isEmpty();
        end = path.lastIndexOf('/', end - 1)) {
      missing.add(path.substring(0, end));
    }
    return missing;
  }

  public long freeBytes() throws IOException {
    FileStore known = store == null ? Files.getFileStore(fragments) : store;
    store = known;
    return known.getUsableSpace();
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
