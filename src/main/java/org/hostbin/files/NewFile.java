package org.hostbin.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.hostbin.container.ContainerException;
import org.hostbin.data.FileBytes;

/** Writes a file that appears only when it is complete. */
public final class NewFile {
  private NewFile() {}

  /** Throws {@link FileAlreadyExistsException} instead of replacing anything. */
  public static void write(Path path, FileBytes content) throws IOException, ContainerException {
    Path absolute = path.toAbsolutePath();
    String name = String.valueOf(absolute.getFileName());
    if (Files.exists(absolute, LinkOption.NOFOLLOW_LINKS)) {
      throw new FileAlreadyExistsException(name);
    }
    try (StagingFolder staging = new StagingFolder(requireNonNull(absolute.getParent()))) {
      staging.addFile(List.of(name), Optional.empty(), content::copyTo);
      if (!staging.moveIntoPlaceAs(name)) {
        throw new FileAlreadyExistsException(name);
      }
    }
  }
}
