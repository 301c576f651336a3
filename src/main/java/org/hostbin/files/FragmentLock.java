package org.hostbin.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Sole use of a fragment's data file, against other links and other processes. */
final class FragmentLock implements Closeable {
  /**
   * Checked before the file is opened, since closing a second channel to it would release this
   * process's lock.
   */
  private static final Set<Path> HELD_BY_THIS_PROCESS = ConcurrentHashMap.newKeySet();

  final FileChannel channel;
  private final Path key;

  private FragmentLock(FileChannel channel, Path key) {
    this.channel = channel;
    this.key = key;
  }

  /** Creates the data file if there is none. */
  static FragmentLock acquire(FragmentPaths paths) throws IOException {
    Path key = paths.folder().toRealPath().resolve(paths.id());
    if (!HELD_BY_THIS_PROCESS.add(key)) {
      throw inUse();
    }
    FragmentLock lock = null;
    boolean locked = false;
    try {
      lock =
          new FragmentLock(
              FileChannel.open(
                  paths.data(),
                  StandardOpenOption.CREATE,
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  LinkOption.NOFOLLOW_LINKS),
              key);
      locked = lock.channel.tryLock() != null;
      if (!locked) {
        throw inUse();
      }
      return lock;
    } finally {
      if (lock == null) {
        HELD_BY_THIS_PROCESS.remove(key);
      } else if (!locked) {
        lock.close();
      }
    }
  }

  private static IOException inUse() {
    return new IOException("that file is being received just now");
  }

  @Override
  public void close() throws IOException {
    if (channel.isOpen()) {
      try {
        channel.close();
      } finally {
        HELD_BY_THIS_PROCESS.remove(key);
      }
    }
  }
}
