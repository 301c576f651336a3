package org.hostbin;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.data.FileBytes;
import org.hostbin.files.NewFile;
import org.hostbin.files.Packer;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.Unpacker;

/**
 * Packs and unpacks MacBinary and Binary II, in which a Macintosh or Apple II file keeps its forks
 * and types on the way. On this system those are held by an AppleDouble file, {@code ._NAME}, or by
 * the end of the name, {@code NAME#ttaaaa}.
 *
 * <p>Any thread may use it. Each call waits for the disk, writes all of its files or none, and
 * replaces nothing. An exception's message names the fault, and may quote the container.
 */
public final class Containers {
  private static final int MAC_BINARY_VERSION = 2;

  private Containers() {}

  /**
   * What a call has written.
   *
   * @param paths the files and folders that were made
   * @param warnings what was odd or could not be kept, for the operator; the wording may change
   */
  public record Result(List<Path> paths, List<String> warnings) {
    /** Copies both lists. */
    public Result {
      paths = List.copyOf(paths);
      warnings = List.copyOf(warnings);
    }
  }

  /**
   * Writes one file as MacBinary II.
   *
   * @throws FileAlreadyExistsException if {@code target} exists
   * @throws IOException also if the file does not fit the format
   */
  public static Result packMacBinary(Path file, Path target) throws IOException {
    return pack(
        target, packer -> packer.macBinary(file, MAC_BINARY_VERSION, UnaryOperator.identity()));
  }

  /**
   * Writes files and folders as one Binary II archive, under names that ProDOS allows.
   *
   * @throws FileAlreadyExistsException if {@code target} exists
   * @throws IOException also if they do not fit the format
   * @throws IllegalArgumentException if {@code paths} is empty
   */
  public static Result packBinaryTwo(List<Path> paths, Path target) throws IOException {
    checkArgument(!paths.isEmpty(), "there is nothing to pack");
    return pack(target, packer -> packer.binaryTwo(paths));
  }

  private interface Packing {
    FileBytes with(Packer packer) throws IOException, ContainerException;
  }

  private static Result pack(Path target, Packing packing) throws IOException {
    List<String> warnings = new ArrayList<>();
    try (SourceFiles sources = new SourceFiles()) {
      NewFile.write(target, packing.with(new Packer(sources, warnings::add)));
      return new Result(List.of(target), warnings);
    } catch (ContainerException fault) {
      throw new IOException("cannot pack: " + fault.getMessage(), fault);
    }
  }

  /**
   * Takes the files out of either format, which is known by its content. A name that is taken in
   * {@code folder} gets a number.
   *
   * @return empty if the file is neither
   * @throws IOException also if it is damaged, or would expand past 256 MB
   */
  public static Optional<Result> unpack(Path file, Path folder) throws IOException {
    try (SourceFiles sources = new SourceFiles()) {
      Optional<Container> container = Container.read(sources.open(file));
      if (container.isEmpty()) {
        return Optional.empty();
      }
      List<String> names = new Unpacker(folder, Unpacker.Options.DEFAULT).unpack(container.get());
      return Optional.of(
          new Result(Lists.transform(names, folder::resolve), container.get().warnings()));
    } catch (ContainerException fault) {
      throw new IOException("cannot unpack " + file + ": " + fault.getMessage(), fault);
    }
  }
}
