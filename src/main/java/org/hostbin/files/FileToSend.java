package org.hostbin.files;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.hostbin.base.FileNames;
import org.hostbin.transfer.OutgoingFile;
import org.jspecify.annotations.Nullable;

/** A file in the queue of transfers. It is opened for each attempt, as it is at that moment. */
public interface FileToSend {
  /** With its path, if it belongs in a folder. */
  String name();

  OutgoingFile open() throws IOException;

  /** Ends an attempt. */
  default void close() {}

  /** The file is open only during an attempt, so a long queue holds no files open. */
  static FileToSend of(Path path) {
    String name = String.valueOf(path.getFileName());
    return new FileToSend() {
      private @Nullable SourceFile opened;

      @Override
      public String name() {
        return name;
      }

      @Override
      public OutgoingFile open() throws IOException {
        opened = new SourceFile(path);
        return opened;
      }

      @Override
      public void close() {
        if (opened != null) {
          opened.close();
        }
      }
    };
  }

  /** It fails when its turn comes, like any file that cannot be read. */
  static FileToSend unreadable(Path path, IOException cause) {
    return new FileToSend() {
      @Override
      public String name() {
        return requireNonNullElse(path.getFileName(), path).toString();
      }

      @Override
      public OutgoingFile open() throws IOException {
        throw cause;
      }
    };
  }

  /** The caller remains responsible for closing {@code file}. */
  static FileToSend of(OutgoingFile file) {
    String name = requireNonNull(file.path());
    Optional<String> excess = FileNames.limitExceededBy(name).filter(any -> name.contains("/"));
    checkArgument(excess.isEmpty(), "%s: %s", file.name(), excess.orElse(""));
    return new FileToSend() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public OutgoingFile open() throws IOException {
        file.refresh();
        return file;
      }
    };
  }
}
