package org.hostbin.files;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.container.AppleDouble;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.container.DosType;
import org.hostbin.container.MacFile;
import org.hostbin.container.MacRoman;
import org.hostbin.container.Member;
import org.hostbin.container.Squeeze;
import org.hostbin.container.SqueezeCheck;
import org.hostbin.container.TypedName;
import org.hostbin.data.Bytes;

/**
 * Writes the files of a container into a folder: all of them or none, and never over an existing
 * file.
 */
public final class Unpacker {
  /**
   * How Binary II members are written.
   *
   * @param keepSqueezed leave squeezed members as they are stored
   * @param asDos33 write members from DOS 3.3 as that system stores them
   */
  public record Options(boolean keepSqueezed, boolean asDos33) {
    public static final Options DEFAULT = new Options(false, false);
  }

  private final Path folder;
  private final Options options;

  public Unpacker(Path folder, Options options) {
    this.folder = folder;
    this.options = options;
  }

  /** Returns the paths of the files and folders that were made, relative to the folder. */
  public List<String> unpack(Container container) throws IOException, ContainerException {
    try (StagingFolder staging = new StagingFolder(folder)) {
      if (container instanceof Container.Mac mac) {
        stage(mac.file(), staging);
      } else if (container instanceof Container.BinaryTwoArchive archive) {
        stage(archive.members(), staging);
      }
      return staging.moveIntoPlace();
    }
  }

  /** A Macintosh name may hold slashes, and is never a path. */
  static String hostName(String macName) {
    return SafeNames.of(macName.replaceAll("[/\\\\:]", "_"), "unnamed");
  }

  private void stage(MacFile file, StagingFolder staging) throws IOException, ContainerException {
    String name = SafeNames.encodableIn(folder, hostName(MacRoman.decode(file.name())));
    Optional<LocalDateTime> modified = MacFile.wallClock(file.modified());
    staging.addFile(List.of(name), modified, file.dataFork()::copyTo);
    staging.addFile(List.of(AppleDouble.PREFIX + name), modified, AppleDouble.write(file)::copyTo);
  }

  private void stage(List<Member> members, StagingFolder staging)
      throws IOException, ContainerException {
    SqueezeCheck squeezeCheck = new SqueezeCheck();
    List<Long> sizes = new ArrayList<>();
    for (Member member : members) {
      sizes.add(options.keepSqueezed() ? member.content().size() : squeezeCheck.sizeOf(member));
    }
    for (int i = 0; i < members.size(); i++) {
      if (!members.get(i).isPhantom()) {
        stage(members.get(i), sizes.get(i), staging);
      }
    }
  }

  private void stage(Member member, long size, StagingFolder staging)
      throws IOException, ContainerException {
    boolean expand = member.isSqueezed() && !options.keepSqueezed();
    List<String> parts =
        Splitter.on('/').splitToList(expand ? member.expandedPath() : member.path());
    List<String> path = new ArrayList<>(Lists.transform(parts, TypedName::escape));
    Member.Attributes attributes = member.attributes();
    if (member.isDirectory()) {
      staging.addFolder(path, attributes.modified());
      return;
    }
    Optional<DosType> dos = DosType.of(member).filter(any -> options.asDos33());
    String nativeName = member.origin().nativeName();
    String name =
        dos.isPresent() && !nativeName.isEmpty() ? nativeName : parts.get(parts.size() - 1);
    path.set(
        path.size() - 1,
        new TypedName(name, attributes.fileType(), attributes.auxType(), dos).hostName());
    Bytes prefix = dos.isPresent() ? dos.get().prefix(member, size) : Bytes.EMPTY;
    staging.addFile(
        path,
        attributes.modified(),
        out -> {
          out.write(prefix.toArray());
          if (expand) {
            Squeeze.expand(member.content(), out, size);
          } else {
            member.content().copyTo(out);
          }
        });
  }
}
