package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.hostbin.container.Container;
import org.hostbin.container.MacFile;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.Unpacker;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the packaged jar writes, read back by programs that we did not write. */
class ContainersIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private String run(String... command) throws IOException {
    Processes.Running running = processes.start(dir, List.of(command));
    running.assertEnds(0);
    return running.output();
  }

  private void hostbin(String line) throws IOException {
    processes.hostbin(dir, line).assertEnds(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"macbinary1", "macbinary", "macbinary3"})
  void unarReadsOurMacBinaryAndWeReadItsAppleDouble(String format) throws Exception {
    String unar = Needs.program("unar", "unar");
    MacFile file =
        Macs.file("Doc", Content.random(1000, 1).latin1(), Content.random(300, 2).latin1());
    // unar takes no version I with a comment.
    MacFile packable = format.endsWith("1") ? file.withoutExtras() : file;
    new Unpacker(dir, Unpacker.Options.DEFAULT).unpack(new Container.Mac(2, packable, List.of()));
    hostbin("pack Doc --format " + format + " --output doc.bin");

    assertThat(run(Needs.program("lsar", "unar"), "-L", "-nr", "doc.bin"))
        .contains("MacBinary", "APPL", "R*c ", "2023-03-22");
    run(unar, "-nr", "-D", "-k", "hidden", "-o", "unar", "doc.bin");
    assertThat(dir.resolve("unar/Doc")).hasSameBinaryContentAs(dir.resolve("Doc"));
    try (SourceFiles sources = new SourceFiles()) {
      MacFile back = sources.asMacFile(dir.resolve("unar/Doc"), warning -> {});
      assertThat(back.resourceFork().readAll()).isEqualTo(file.resourceFork().readAll());
      assertThat(back.finderInfo().take(8)).isEqualTo(file.finderInfo().take(8));
    }
    // And it reads the AppleDouble that we wrote.
    assertThat(run(Needs.program("lsar", "unar"), "-L", "-nr", "._Doc"))
        .contains("APPL", "300 bytes");
  }

  @Test
  void nulibReadsOurBinaryTwo() throws IOException {
    String nulib = Needs.program("nulib2", "nulib2");
    Files.createDirectories(dir.resolve("ours/DISK/SUB"));
    Map<String, Integer> sizes =
        Map.of(
            "DISK/EMPTY#040000",
            0,
            "DISK/EXACT#062000",
            256,
            "DISK/SUB/TREE.S16#b3db07",
            140_001,
            "TOP#ff2000",
            513);
    for (Map.Entry<String, Integer> file : sizes.entrySet()) {
      Path path =
          Files.write(
              dir.resolve("ours").resolve(file.getKey()),
              Content.random(file.getValue(), 1).toArray());
      Files.setLastModifiedTime(path, FileTime.from(Content.DATE));
    }
    hostbin("pack ours/DISK ours/TOP#ff2000 --format binary2 --output a.bny");

    assertThat(run(nulib, "-vb", "a.bny")).contains("31-May-94 21:51");
    run(nulib, "-xbe", "a.bny");
    for (String name : sizes.keySet()) {
      assertThat(dir.resolve(name)).hasSameBinaryContentAs(dir.resolve("ours").resolve(name));
    }
  }

  @Test
  void aForkOfAHundredMegabytesPacksAndUnpacksInASmallHeap() throws IOException {
    try (RandomAccessFile big = new RandomAccessFile(dir.resolve("big").toFile(), "rw")) {
      for (int megabyte = 0; megabyte < 100; megabyte++) {
        big.write(Content.random(1 << 20, megabyte).toArray());
      }
    }
    hostbin("-Xmx32m pack big --format macbinary --output big.bin");
    hostbin("-Xmx32m unpack big.bin --dir out");
    assertThat(Files.mismatch(dir.resolve("big"), dir.resolve("out/big"))).isEqualTo(-1);
  }
}
