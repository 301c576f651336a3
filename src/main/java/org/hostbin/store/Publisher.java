package org.hostbin.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Gives a finished file its name in one step, and never takes the name of another. */
final class Publisher {
  private Publisher() {}

  /** Returns the name given. {@code finished} may still exist afterwards, as a second name. */
  static String publish(Path finished, Path folder, String name) throws IOException {
    String spelled = SafeNames.spelledFor(folder, name);
    for (int number = 0; ; number++) {
      String candidate = SafeNames.numbered(spelled, number);
      if (tryName(finished, folder.resolve(candidate))) {
        forceFolder(folder);
        return candidate;
      }
    }
  }

  /** A link fails if the name is taken, where a rename would replace it after a racy check. */
  private static boolean tryName(Path finished, Path target) throws IOException {
    try {
      try {
        Files.createLink(target, finished);
      } catch (UnsupportedOperationException | FileSystemException noLinks) {
        // FAT has no links. If the name is taken, this fails as well.
        Files.move(finished, target);
      }
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  private static void forceFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a folder, and records the name by itself.
    }
  }
}
