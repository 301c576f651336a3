package org.hostbin.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The files that an operator means by naming a folder: those in it and in its subfolders, in the
 * order of their names.
 *
 * @param passedOver links, hidden files and folders, and what is no plain file, such as a pipe
 */
public record FolderContents(List<Path> files, List<Path> passedOver) {
  /** Stops once it has more than {@code maxFiles}, so that a whole disk is not walked. */
  public static FolderContents of(Path folder, int maxFiles)
      throws SourceFiles.UnreadableException {
    FolderContents contents = new FolderContents(new ArrayList<>(), new ArrayList<>());
    contents.add(folder, maxFiles);
    return new FolderContents(List.copyOf(contents.files), List.copyOf(contents.passedOver));
  }

  private void add(Path folder, int maxFiles) throws SourceFiles.UnreadableException {
    for (Path entry : entries(folder)) {
      if (files.size() > maxFiles) {
        return;
      } else if (isHidden(entry)) {
        passedOver.add(entry);
      } else if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        add(entry, maxFiles);
      } else {
        (Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS) ? files : passedOver).add(entry);
      }
    }
  }

  private static List<Path> entries(Path folder) throws SourceFiles.UnreadableException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (IOException failure) {
      throw new SourceFiles.UnreadableException(folder, failure);
    }
  }

  /** Windows has an attribute for it, and other systems go by the dot. Here both count. */
  private static boolean isHidden(Path entry) throws SourceFiles.UnreadableException {
    try {
      return String.valueOf(entry.getFileName()).startsWith(".")
          || (!Files.isSymbolicLink(entry) && Files.isHidden(entry));
    } catch (IOException failure) {
      throw new SourceFiles.UnreadableException(entry, failure);
    }
  }
}
