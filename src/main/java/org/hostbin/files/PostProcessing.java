package org.hostbin.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.base.FileViews;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.container.TextMode;
import org.hostbin.data.FileBytes;

/** What is done to a received file, on request, just before it gets its name. */
public enum PostProcessing {
  NONE,
  /** Removes the Ctrl-Z bytes at its end. */
  TRIM_PADDING,
  /**
   * Removes padding and what follows the Ctrl-Z that ends a text, and gives it this system's line
   * ends.
   */
  TEXT;

  /**
   * Writes the processed content to {@code target}. Returns false, having written nothing, if the
   * file is to stay as it is; a container always does, since it knows its own length.
   */
  boolean write(FileBytes received, Path target) throws IOException {
    if (this == NONE || isContainer(received)) {
      return false;
    }
    try (OutputStream out = Files.newOutputStream(target)) {
      if (this == TRIM_PADDING) {
        FileViews.slice(received, 0, TextMode.unpaddedLength(received)).copyTo(out);
      } else {
        long length = TextMode.textLength(received);
        TextMode.convert(received, length, System.lineSeparator(), out);
      }
    }
    return true;
  }

  private static boolean isContainer(FileBytes received) throws IOException {
    try {
      return Container.read(received).isPresent();
    } catch (ContainerException damaged) {
      return true;
    }
  }
}
