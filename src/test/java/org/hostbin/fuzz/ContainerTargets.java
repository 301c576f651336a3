package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.FileViews;
import org.hostbin.container.AppleDouble;
import org.hostbin.container.BinaryTwo;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.container.DosType;
import org.hostbin.container.MacBinary;
import org.hostbin.container.MacFile;
import org.hostbin.container.Member;
import org.hostbin.container.Squeeze;
import org.hostbin.data.Bytes;
import org.hostbin.files.Unpacker;
import org.hostbin.testing.Macs;

/** The file formats. A damaged one may be refused, and nothing else. */
final class ContainerTargets {
  private static final MacFile MAC = Macs.file("Grüße", "data fork", "resource fork");

  /** A tree for A, a run and the end, and the code for AAAAA. */
  private static final Bytes SQUEEZED =
      Bytes.ofHex("76 ff 45 01 41 00 03 00 01 00 02 00 be ff 6f ff fa ff ff fe d8");

  private ContainerTargets() {}

  static List<Target> all() {
    return List.of(
        new Target("macbinary", ContainerTargets::unpack, ContainerTargets::macSeeds),
        new Target("binary2", ContainerTargets::unpack, ContainerTargets::archiveSeeds),
        new Target(
            "appledouble",
            ContainerTargets::sidecar,
            () -> List.of(AppleDouble.write(MAC).readAll())),
        new Target("squeeze", ContainerTargets::squeeze, ContainerTargets::squeezeSeeds));
  }

  private static void unpack(Bytes input) throws IOException {
    Configuration small =
        Configuration.unix().toBuilder().setBlockSize(512).setMaxSize(1 << 20).build();
    try (FileSystem disk = Jimfs.newFileSystem(small)) {
      Path folder = disk.getPath("/in");
      try {
        Optional<Container> container = Container.read(FileViews.of(input));
        if (container.isPresent()) {
          boolean raw = input.size() % 2 == 1;
          new Unpacker(folder, new Unpacker.Options(raw, raw)).unpack(container.get());
        }
      } catch (ContainerException | IOException refused) {
        assertThat(Files.exists(folder) ? MoreFiles.listFiles(folder) : List.of())
            .as("left behind")
            .isEmpty();
      }
      assertThat(MoreFiles.listFiles(disk.getPath("/"))).isSubsetOf(folder, disk.getPath("/work"));
    }
  }

  private static List<Bytes> macSeeds() throws Exception {
    List<Bytes> seeds = new ArrayList<>();
    for (int version = 1; version <= 3; version++) {
      seeds.add(MacBinary.write(MAC, version, warning -> {}).readAll());
    }
    return seeds;
  }

  private static Member member(String path, int type, Bytes content) {
    Member.Attributes attributes =
        new Member.Attributes(
            0xe3, type, 0, Optional.empty(), Optional.of(LocalDateTime.of(1988, 1, 2, 3, 4)));
    return new Member(path, attributes, Member.Origin.PRODOS, 0, false, FileViews.of(content));
  }

  private static List<Bytes> archiveSeeds() throws Exception {
    List<Member> members =
        List.of(
            Member.ofNote("a note"),
            member("DIR", Member.DIRECTORY_TYPE, Bytes.EMPTY),
            member("DIR/A.QQ", 4, SQUEEZED),
            DosType.parse("B")
                .toMember("DOS", "DOS FILE", 0, FileViews.of(Bytes.of(0, 8, 2, 0, 1, 2))));
    Bytes archive = BinaryTwo.write(members).readAll();
    return List.of(archive, archive.concat(Bytes.of(0)));
  }

  private static void sidecar(Bytes input) throws IOException {
    try {
      MacFile file = AppleDouble.read(FileViews.of(input), MAC, name -> true, false);
      assertThat(MacBinary.write(file, 3, warning -> {}).size() % 128).isZero();
    } catch (ContainerException refused) {
      assertThat(refused).message().isNotBlank();
    }
  }

  private static void squeeze(Bytes input) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      assertThat(Squeeze.expand(FileViews.of(input), out, 10_000)).isEqualTo(out.size());
    } catch (ContainerException refused) {
      assertThat(out.size()).isLessThanOrEqualTo(10_000);
    }
  }

  private static List<Bytes> squeezeSeeds() throws Exception {
    assertThat(Squeeze.expand(FileViews.of(SQUEEZED), OutputStream.nullOutputStream(), 10))
        .isEqualTo(5);
    return List.of(SQUEEZED);
  }
}
