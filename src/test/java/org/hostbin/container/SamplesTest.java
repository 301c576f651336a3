package org.hostbin.container;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ascii;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hostbin.base.FileViews;
import org.hostbin.data.FileBytes;
import org.hostbin.files.SourceFile;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.Unpacker;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real files, against what unar, macsave and NuLib2 make of them. */
class SamplesTest {
  @TempDir Path dir;

  private static List<List<String>> table(String folder, String name) throws IOException {
    return Files.readAllLines(Needs.shared("samples/" + folder).resolve(name)).stream()
        .skip(1)
        .map(line -> List.of(line.split("\t", -1)))
        .toList();
  }

  private static List<String> sizeAndHash(FileBytes content) throws IOException {
    return List.of(
        "" + content.size(), Hashing.sha256().hashBytes(content.readAll().toArray()).toString());
  }

  private static String time(Optional<LocalDateTime> time, String pattern) {
    return time.orElseThrow().format(DateTimeFormatter.ofPattern("uuuu-MM-dd " + pattern));
  }

  private static void assertCoversEverySample(String folder, List<List<String>> rows) {
    assertThat(
            Needs.shared("samples/" + folder)
                .toFile()
                .list((parent, name) -> !name.matches(".*\\.(tsv|md)")))
        .containsExactlyInAnyOrderElementsOf(
            rows.stream().map(row -> row.get(0)).distinct().toList());
  }

  @Test
  void everyMacBinarySampleUnpacksAsExpectedAndPacksBackToTheSameFile() throws Exception {
    List<List<String>> rows = table("macbinary", "expected.tsv");
    Iterator<List<String>> dates = table("macbinary", "dates.tsv").iterator();
    List<Integer> versions = new ArrayList<>();
    for (List<String> row : rows) {
      try (SourceFiles sources = new SourceFiles()) {
        SourceFile sample = sources.open(Needs.shared("samples/macbinary").resolve(row.get(0)));
        Container.Mac container = (Container.Mac) Container.read(sample).orElseThrow();
        versions.add(container.version());
        // All in one folder, so that later samples of one name get numbers.
        List<String> made = new Unpacker(dir, Unpacker.Options.DEFAULT).unpack(container);
        MacFile file = sources.asMacFile(dir.resolve(made.get(0)), warning -> {});

        assertThat(Stream.of(file.name(), file.type(), file.creator()).map(MacRoman::decode))
            .isEqualTo(row.subList(1, 4));
        assertThat(sizeAndHash(file.dataFork())).isEqualTo(row.subList(4, 6));
        assertThat(sizeAndHash(file.resourceFork())).isEqualTo(row.subList(6, 8));
        assertThat(
                List.of(
                    row.get(0),
                    row.get(1),
                    time(MacFile.wallClock(file.created()), "HH:mm:ss"),
                    time(MacFile.wallClock(file.modified()), "HH:mm:ss")))
            .isEqualTo(dates.next());
        FileBytes again = MacBinary.write(file, container.version(), warning -> {});
        assertThat(again.size()).isEqualTo(sample.size());
        assertThat(again.read(65, 57).hex()).as(row.get(0)).isEqualTo(sample.read(65, 57).hex());
      }
    }
    assertThat(versions).containsExactly(1, 2, 3, 3, 1, 1, 3, 3, 3, 2);
    assertCoversEverySample("macbinary", rows);
  }

  @Test
  void everyBinaryTwoSampleUnpacksAsExpected() throws Exception {
    List<List<String>> rows = table("binary2", "expected.tsv");
    Iterator<List<String>> expected = rows.iterator();
    Iterator<List<String>> dates = table("binary2", "dates.tsv").iterator();
    for (String name : rows.stream().map(row -> row.get(0)).distinct().toList()) {
      try (SourceFiles sources = new SourceFiles()) {
        Container.BinaryTwoArchive archive =
            (Container.BinaryTwoArchive)
                Container.read(sources.open(Needs.shared("samples/binary2").resolve(name)))
                    .orElseThrow();
        assertThat(new Unpacker(dir, Unpacker.Options.DEFAULT).unpack(archive))
            .hasSameSizeAs(archive.members());
        for (Member member : archive.members()) {
          List<String> row = expected.next();
          Member.Attributes attributes = member.attributes();
          String suffix =
              member.isDirectory() ? "" : Ascii.toLowerCase("#" + row.get(2) + row.get(3));
          Path file = dir.resolve(row.get(1) + suffix);
          assertThat(Files.isDirectory(file)).isEqualTo(row.get(2).equals("0F"));
          assertThat(sizeAndHash(member.isDirectory() ? FileViews.empty() : sources.open(file)))
              .isEqualTo(row.subList(4, 6));
          Optional<LocalDateTime> onDisk =
              Optional.of(
                  LocalDateTime.ofInstant(
                      Files.getLastModifiedTime(file).toInstant(), ZoneOffset.UTC));
          assertThat(
                  List.of(
                      name,
                      member.expandedPath(),
                      time(attributes.created(), "HH:mm"),
                      time(onDisk, "HH:mm")))
              .isEqualTo(dates.next());
        }
      }
    }
    assertThat(expected).isExhausted();
    assertCoversEverySample("binary2", rows);
  }

  @Test
  void noFileOfTheCorpusIsTakenForAContainer() throws Exception {
    try (SourceFiles sources = new SourceFiles()) {
      for (String name : List.of("alice29.txt", "geo", "cp.html", "paper5", "fireworks.jpeg")) {
        assertThat(Container.read(sources.open(Needs.shared("samples/corpus").resolve(name))))
            .isEmpty();
      }
    }
  }
}
