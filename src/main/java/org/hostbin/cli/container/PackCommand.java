package org.hostbin.cli.container;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.container.BinaryTwo;
import org.hostbin.container.ContainerException;
import org.hostbin.container.DosType;
import org.hostbin.container.MacRoman;
import org.hostbin.container.Member;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.files.NewFile;
import org.hostbin.files.Packer;
import org.hostbin.files.SourceFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin pack}: writes a MacBinary file or a Binary II archive. */
@Command(
    name = "pack",
    description = "Make a MacBinary file, or a Binary II archive of files and folders.",
    customSynopsis = "hostbin pack FILE... --format FORMAT --output FILE [OPTIONS]")
public final class PackCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "What to pack.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--format",
      required = true,
      paramLabel = "FORMAT",
      description = "macbinary (version II), macbinary1, macbinary3 or binary2.")
  private @Nullable ContainerFormat format;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      description = "The file to make. It must not exist.")
  private @Nullable Path target;

  @Option(names = "--type", paramLabel = "CODE", description = "MacBinary: the file type, as TEXT.")
  private @Nullable String type;

  @Option(
      names = "--creator",
      paramLabel = "CODE",
      description = "MacBinary: the creator, as ttxt.")
  private @Nullable String creator;

  @Option(
      names = "--dos33",
      paramLabel = "TYPE",
      description =
          "Binary II: the files are as DOS 3.3 stores this type: T, I, A, B, S, R; *B if locked.")
  private @Nullable DosType dosType;

  @Option(
      names = "--mark",
      split = ",",
      paramLabel = "FLAG",
      description = "Binary II: mark the files as already compressed, encrypted or sparse.")
  private List<Member.Flag> flags = new ArrayList<>();

  @Option(
      names = "--note",
      paramLabel = "TEXT",
      description = "Binary II: a note for whoever unpacks it, as a phantom member.")
  private @Nullable String note;

  public PackCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() {
    Path outputFile = requireNonNull(target);
    try (SourceFiles sources = new SourceFiles()) {
      Packer packer = new Packer(sources, global.output()::warn);
      int version = requireNonNull(format).macVersion;
      FileBytes packed = version == 0 ? binaryTwo(packer) : macBinary(packer, version);
      NewFile.write(outputFile, packed);
      global.output().result("Wrote " + outputFile + ": " + packed.size() + " bytes.");
      return global
          .output()
          .done(JsonLine.result().with("path", outputFile.toString()).with("bytes", packed.size()));
    } catch (ContainerException invalid) {
      throw new CommandFailure(ExitStatus.FAILED, "cannot pack: " + invalid.getMessage() + ".");
    } catch (FileAlreadyExistsException exists) {
      throw new CommandFailure(
          ExitStatus.FAILED, outputFile + " exists. Remove it, or choose another name.");
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot write " + outputFile, failure);
    }
  }

  private FileBytes macBinary(Packer packer, int version) throws IOException, ContainerException {
    if (paths.size() > 1) {
      throw CommandFailure.usage("MacBinary holds one file. Pack them one by one, or use binary2.");
    } else if (dosType != null || !flags.isEmpty() || note != null) {
      throw CommandFailure.usage("--dos33, --mark and --note are for --format binary2.");
    }
    Optional<Bytes> typeCode = fourCharacterCode("--type", type);
    Optional<Bytes> creatorCode = fourCharacterCode("--creator", creator);
    return packer.macBinary(
        paths.get(0),
        version,
        file -> file.withCodes(typeCode.orElse(file.type()), creatorCode.orElse(file.creator())));
  }

  private static Optional<Bytes> fourCharacterCode(String flag, @Nullable String text) {
    Optional<Bytes> code =
        Optional.ofNullable(text).map(t -> MacRoman.encode(Strings.padEnd(t, 4, ' ')));
    if (code.isPresent() && code.get().size() != 4) {
      throw CommandFailure.usage(flag + " takes up to four characters, not '" + text + "'.");
    }
    return code;
  }

  private FileBytes binaryTwo(Packer packer) throws IOException, ContainerException {
    if (type != null || creator != null) {
      throw CommandFailure.usage(
          "--type and --creator are for MacBinary. Name the file NAME#ttaaaa instead.");
    } else if (note != null && (note.length() > 4000 || !note.matches("[ -~\\n]*"))) {
      throw CommandFailure.usage("--note takes up to 4000 ASCII characters.");
    }
    int dataFlags = flags.stream().distinct().mapToInt(flag -> flag.bit).sum();
    List<Member> members =
        new ArrayList<>(packer.members(paths, Optional.ofNullable(dosType), dataFlags));
    if (note != null) {
      members.add(0, Member.ofNote(note));
    }
    return BinaryTwo.write(members);
  }
}
