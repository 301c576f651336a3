package org.hostbin.files;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.hostbin.container.BinaryTwo;
import org.hostbin.container.ContainerException;
import org.hostbin.container.DosType;
import org.hostbin.container.MacBinary;
import org.hostbin.container.MacFile;
import org.hostbin.container.Member;
import org.hostbin.transfer.OutgoingFile;

/** Makes containers from files on disk. They are views, so nothing is written or held in memory. */
public final class Packer {
  private final SourceFiles sources;
  private final Consumer<String> notices;

  public Packer(SourceFiles sources, Consumer<String> notices) {
    this.sources = sources;
    this.notices = notices;
  }

  public OutgoingFile macBinary(Path path, int version, UnaryOperator<MacFile> adjust)
      throws IOException, ContainerException {
    Consumer<String> warnings = warning -> notices.accept(path + ": " + warning + ".");
    MacFile file = adjust.apply(sources.asMacFile(path, warnings));
    return OutgoingFile.of(
        path.getFileName() + ".bin",
        Files.getLastModifiedTime(path).toInstant(),
        MacBinary.write(file, version, warnings));
  }

  /** Wraps a file that is not on disk, and so has no {@code ._} file beside it. */
  public OutgoingFile macBinary(OutgoingFile data, int version)
      throws IOException, ContainerException {
    Consumer<String> warnings = warning -> notices.accept(data.name() + ": " + warning + ".");
    MacFile file = MacFile.plain(data.name(), data.modified(), data);
    return OutgoingFile.of(
        data.name() + ".bin", data.modified(), MacBinary.write(file, version, warnings));
  }

  public List<Member> members(List<Path> paths, Optional<DosType> dosType, int dataFlags)
      throws IOException, ContainerException {
    return new MemberCollector(sources, dosType, dataFlags, text -> notices.accept(text + "."))
        .collect(paths);
  }

  /** One archive of all the paths, named after the first. */
  public OutgoingFile binaryTwo(List<Path> paths) throws IOException, ContainerException {
    List<Member> members = members(paths, Optional.empty(), 0);
    return OutgoingFile.of(
        Ascii.truncate(members.get(0).path(), 11, "") + ".BNY",
        Files.getLastModifiedTime(paths.get(0)).toInstant(),
        BinaryTwo.write(members));
  }
}
