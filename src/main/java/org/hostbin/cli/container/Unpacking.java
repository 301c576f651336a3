package org.hostbin.cli.container;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.IoErrors;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.Output;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.container.Member;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.Unpacker;

/** Unpacks containers, for {@code unpack} and for {@code receive --unwrap}. */
public final class Unpacking {
  /**
   * What came out of a container.
   *
   * @param lossless whether the container may be deleted: it caused no warning and has no phantom
   *     member (a Binary II entry that is not a file)
   */
  record Result(List<String> paths, boolean lossless) {}

  private Unpacking() {}

  /** Empty if the file is no container. Throws {@link CommandFailure} if it cannot be unpacked. */
  static Optional<Result> unpack(Path file, Path folder, Unpacker.Options options, Output output) {
    try (SourceFiles sources = new SourceFiles()) {
      Optional<Container> container = Container.read(sources.open(file));
      if (container.isEmpty()) {
        return Optional.empty();
      }
      List<String> paths = new Unpacker(folder, options).unpack(container.get());
      container.get().warnings().forEach(warning -> output.warn(file + ": " + warning + "."));
      boolean hasPhantoms = showNotes(container.get(), output);
      paths.forEach(path -> output.result("Unpacked " + folder + File.separator + path));
      return Optional.of(new Result(paths, container.get().warnings().isEmpty() && !hasPhantoms));
    } catch (ContainerException invalid) {
      throw new CommandFailure(
          ExitStatus.FAILED, "cannot unpack " + file + ": " + invalid.getMessage() + ".");
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot unpack " + file + " into " + folder, failure);
    }
  }

  private static boolean showNotes(Container container, Output output) throws IOException {
    List<Member> phantoms =
        container instanceof Container.BinaryTwoArchive archive
            ? archive.members().stream().filter(Member::isPhantom).toList()
            : List.of();
    for (Member phantom : phantoms) {
      phantom.note().ifPresent(note -> note.lines().forEach(line -> output.warn("Note: " + line)));
    }
    return !phantoms.isEmpty();
  }

  /**
   * Unpacks a received container and returns the paths of its files. The container is then deleted,
   * unless it holds more than was unpacked or was in the folder before this transfer. A file that
   * is no container is left as it is.
   */
  public static List<String> unwrap(Path folder, String name, boolean justReceived, Output output) {
    Path file = folder.resolve(name);
    String subfolder = name.substring(0, name.lastIndexOf('/') + 1);
    Optional<Result> result =
        unpack(file, folder.resolve(subfolder), Unpacker.Options.DEFAULT, output);
    if (result.isEmpty()) {
      output.warn(name + " is neither MacBinary nor Binary II, and stays as it is.");
    } else if (!result.get().lossless()) {
      output.warn(name + " is kept as well, since it holds more than was unpacked.");
    } else if (justReceived) {
      try {
        Files.delete(file);
      } catch (IOException failure) {
        output.warn("Cannot remove " + file + ": " + IoErrors.reason(failure) + ".");
      }
    }
    return result.stream().flatMap(made -> made.paths().stream()).map(subfolder::concat).toList();
  }

  static CommandFailure notContainer(Path file) {
    return new CommandFailure(
        ExitStatus.FAILED,
        file + " is neither MacBinary nor Binary II, or is cut off in its header.");
  }
}
