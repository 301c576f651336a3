package org.hostbin.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.base.IoErrors;
import org.hostbin.container.AppleDouble;
import org.hostbin.container.ContainerException;
import org.hostbin.container.MacFile;
import org.hostbin.container.MacRoman;
import org.hostbin.container.TextMode;
import org.hostbin.transfer.OutgoingFile;

/** The files that one command reads, and what it makes of them. Closing this closes them all. */
public final class SourceFiles implements AutoCloseable {
  /** A file could not be read. */
  public static final class UnreadableException extends IOException {
    UnreadableException(Path path, IOException cause) {
      super("cannot read " + path + ": " + IoErrors.reason(cause) + adviceOn(path), cause);
    }

    private static String adviceOn(Path path) {
      return path.toString().contains("\ufffd")
          ? ". Java cannot spell a name in another encoding than the locale's, so rename it."
          : "";
    }
  }

  /**
   * A data fork and its {@code ._} file that were copied together have dates at most this far
   * apart.
   */
  private static final Duration COPY_TIME = Duration.ofSeconds(10);

  private final List<Runnable> closers = new ArrayList<>();

  public SourceFile open(Path path) throws UnreadableException {
    try {
      return closeLater(new SourceFile(path));
    } catch (IOException failure) {
      throw new UnreadableException(path, failure);
    }
  }

  /** The files of a folder, each of which can be read just now. They need no closing. */
  public static List<FileOnDisk> filesIn(Path folder, Consumer<String> warnings)
      throws UnreadableException {
    Path reading = folder;
    try {
      FolderTree tree = FolderTree.of(folder);
      tree.passedOver().ifPresent(warnings);
      for (FileOnDisk file : tree.requireFiles()) {
        reading = file.location();
        file.refresh();
      }
      return tree.files();
    } catch (IOException failure) {
      throw new UnreadableException(reading, failure);
    }
  }

  private SourceFile closeLater(SourceFile file) {
    closers.add(file::close);
    return file;
  }

  /** A file that {@code builder} makes from files on disk, now and again before each attempt. */
  public OutgoingFile derive(DerivedFile.Builder builder) throws IOException, ContainerException {
    DerivedFile file = new DerivedFile(builder);
    closers.add(file::close);
    return file;
  }

  /**
   * The file with CR LF at each line's end. Its length must be known, so it is written out first.
   */
  public OutgoingFile withCrLf(OutgoingFile file) throws IOException {
    Path converted = Files.createTempFile("hostbin-", ".txt");
    try {
      try (OutputStream out = Files.newOutputStream(converted)) {
        TextMode.convert(file, file.size(), "\r\n", out);
      }
      return OutgoingFile.of(file.name(), file.modified(), closeLater(new SourceFile(converted)));
    } finally {
      // The open file stays readable after deletion, and nothing is left behind even if the process
      // is killed.
      Files.delete(converted);
    }
  }

  /** The file together with the {@code ._} file beside it, if there is one. */
  public MacFile asMacFile(Path path, Consumer<String> warnings)
      throws IOException, ContainerException {
    SourceFile data = open(path);
    MacFile file = withSidecar(path, data);
    String name = MacRoman.decode(file.name());
    if (!SafeNames.isSame(data.name(), hostName(path, name))) {
      warnings.accept("its Macintosh name is " + name);
    }
    return file;
  }

  private static String hostName(Path beside, String macName) {
    return SafeNames.encodableIn(beside, Unpacker.hostName(macName));
  }

  private MacFile withSidecar(Path path, SourceFile data) throws IOException, ContainerException {
    MacFile plain = MacFile.plain(data.name(), data.modified(), data);
    Path sidecar = path.resolveSibling(AppleDouble.PREFIX + data.name());
    if (!Files.exists(sidecar)) {
      return plain;
    }
    SourceFile appleDouble = open(sidecar);
    try {
      return AppleDouble.read(
          appleDouble,
          plain,
          stored -> SafeNames.isNumberedFrom(data.name(), hostName(path, stored)),
          data.modified().isAfter(appleDouble.modified().plus(COPY_TIME)));
    } catch (ContainerException fault) {
      throw new ContainerException(sidecar + ": " + fault.getMessage());
    }
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
