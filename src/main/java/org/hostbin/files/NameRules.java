package org.hostbin.files;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.FileNames;

/** What a download folder's file system allows in a name, for paths from another hostbin. */
enum NameRules {
  UNIX,
  /** Also those of Windows' file systems when another system has mounted them. */
  WINDOWS;

  static NameRules of(Path folder) throws IOException {
    String type = Files.getFileStore(folder).type();
    return isWindows(folder) || type.matches("(?i).*(fat|msdos|ntfs|fuseblk|cifs|smb|9p|drvfs).*")
        ? WINDOWS
        : UNIX;
  }

  static boolean isWindows(Path path) {
    return path.getFileSystem().getSeparator().equals("\\");
  }

  /** Makes each part safe. Fails for a path that no hostbin sends, or that is past a limit. */
  String safePath(String path) throws IOException {
    Optional<String> excess = FileNames.limitExceededBy(path);
    if (excess.isPresent()) {
      throw new IOException(excess.get());
    }
    List<String> parts = new ArrayList<>();
    for (String part : Splitter.on('/').split(path)) {
      if (part.isEmpty() || part.equals(".") || part.equals("..")) {
        throw new IOException("its path is not that of a file inside a folder");
      }
      parts.add(this == WINDOWS ? SafeNames.partOnWindows(part) : SafeNames.partOnUnix(part));
    }
    return String.join("/", parts);
  }
}
