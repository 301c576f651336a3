package org.hostbin.files;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hostbin.base.FileViews;
import org.hostbin.container.BinaryTwo;
import org.hostbin.container.ContainerException;
import org.hostbin.container.DosType;
import org.hostbin.container.Member;
import org.hostbin.container.ProDosNames;
import org.hostbin.container.TypedName;
import org.hostbin.data.FileBytes;

/** Turns files and folders on disk into the members of a Binary II archive. */
public final class MemberCollector {
  private final SourceFiles sources;
  private final Optional<DosType> dosType;
  private final int dataFlags;
  private final Consumer<String> notices;
  private final ProDosNames names = new ProDosNames();
  private final List<Member> members = new ArrayList<>();

  /** {@code dosType} applies to every file whose name does not give one. */
  public MemberCollector(
      SourceFiles sources, Optional<DosType> dosType, int dataFlags, Consumer<String> notices) {
    this.sources = sources;
    this.dosType = dosType;
    this.dataFlags = dataFlags;
    this.notices = notices;
  }

  /** The same files always give the same members, so a transfer of the archive can resume. */
  public List<Member> collect(List<Path> paths) throws IOException, ContainerException {
    for (Path path : paths) {
      add(path, "");
    }
    return List.copyOf(members);
  }

  private void add(Path path, String parent) throws IOException, ContainerException {
    BinaryTwo.checkCount(members.size() + 1);
    String hostName = String.valueOf(path.toAbsolutePath().normalize().getFileName());
    if (!Files.isDirectory(path)) {
      try {
        addFile(sources.open(path), TypedName.parse(hostName), parent);
      } catch (ContainerException fault) {
        throw new ContainerException(path + ": " + fault.getMessage());
      }
      return;
    }
    String folder = pathFor(parent, TypedName.unescape(hostName));
    Instant modified = Files.getLastModifiedTime(path).toInstant();
    members.add(member(folder, Member.DIRECTORY_TYPE, 0, modified, 0, FileViews.empty()));
    for (Path child : children(path)) {
      add(child, folder + "/");
    }
  }

  private static List<Path> children(Path folder) throws SourceFiles.UnreadableException {
    try (Stream<Path> children = Files.list(folder)) {
      return children.limit(BinaryTwo.MAX_MEMBERS).sorted().toList();
    } catch (IOException failure) {
      throw new SourceFiles.UnreadableException(folder, failure);
    }
  }

  private void addFile(SourceFile file, TypedName typed, String parent)
      throws IOException, ContainerException {
    String path = pathFor(parent, typed.name());
    Optional<DosType> dos = typed.dosType().or(() -> dosType);
    members.add(
        dos.isPresent()
            ? dos.get().toMember(path, typed.name(), dataFlags, file)
            : member(path, typed.fileType(), typed.auxType(), file.modified(), dataFlags, file));
  }

  private String pathFor(String parent, String name) throws ContainerException {
    String path = names.pathFor(parent, name);
    BinaryTwo.checkPath(path);
    if (!Ascii.equalsIgnoreCase(path, parent + name)) {
      notices.accept("'" + name + "' is stored as " + path + ", a name that ProDOS allows");
    }
    return path;
  }

  private static Member member(
      String path, long type, long aux, Instant modified, int flags, FileBytes content) {
    Optional<LocalDateTime> time = Optional.of(LocalDateTime.ofInstant(modified, ZoneOffset.UTC));
    Member.Attributes attributes =
        new Member.Attributes(Member.Attributes.UNLOCKED, type, aux, time, time);
    return new Member(path, attributes, Member.Origin.PRODOS, flags, false, content);
  }
}
