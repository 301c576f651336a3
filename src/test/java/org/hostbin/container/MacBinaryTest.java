package org.hostbin.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.base.Crc16;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.Unpacker;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MacBinaryTest {
  private final List<String> warnings = new ArrayList<>();

  private Bytes pack(MacFile file, int version) throws Exception {
    return MacBinary.write(file, version, warnings::add).readAll();
  }

  private static Container.Mac read(Bytes bytes) throws Exception {
    return (Container.Mac) Container.read(FileViews.of(bytes)).orElseThrow();
  }

  private static Bytes changed(Bytes bytes, int offset, int... values) {
    return bytes.take(offset).concat(Bytes.of(values)).concat(bytes.drop(offset + values.length));
  }

  @Test
  void eachPartStartsOnItsBlock() throws Exception {
    Bytes packed = pack(Macs.file("Café/1", "d".repeat(128), "r"), 2);
    assertThat(packed.take(8).hex()).isEqualTo("00 06 43 61 66 8e 2f 31");
    assertThat(packed.slice(65, 102).hex())
        .isEqualTo(
            "41 50 50 4c 52 2a 63 20 21 00 00 01 00 02 00 03 01 00 00 00 00 80 00 00 00 01 e0 40 d4 e8 e0 40 df 09 00 11 0e");
    assertThat(packed.slice(120, 124).hex()).isEqualTo("00 09 81 81");
    assertThat(packed.split(128).stream().skip(1).map(block -> block.take(2).latin1()))
        .containsExactly("se", "dd", "r\0", "Gr");
  }

  @Property(tries = 150, seed = "1")
  void unpackingAndPackingAgainLosesNothing(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int version,
      @ForAll @IntRange(max = 300) int dataBytes,
      @ForAll @IntRange(max = 300) int resourceBytes)
      throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    Bytes name =
        Content.text(Content.random(random.nextInt(1, 64), seed).latin1().replace('\0', '/'));
    MacFile file =
        new MacFile(
            name,
            Content.random(32, seed + 1),
            random.nextBoolean(),
            random.nextLong(1L << 32),
            random.nextInt(4) == 0 ? 0 : random.nextLong(1L << 32),
            Content.random(random.nextInt(3) * 100, seed + 2),
            Content.random(random.nextInt(3) * 100, seed + 3),
            FileViews.of(Content.random(dataBytes, seed + 4)),
            FileViews.of(Content.random(resourceBytes, seed + 5)));
    Bytes packed = pack(file, version);
    Container.Mac container = read(packed);
    assertThat(container.version()).isEqualTo(version);

    Path dir = Jimfs.newFileSystem(Configuration.unix()).getPath("/out");
    List<String> made = new Unpacker(dir, Unpacker.Options.DEFAULT).unpack(container);
    assertThat(made).containsExactly(made.get(0), "._" + made.get(0));
    try (SourceFiles sources = new SourceFiles()) {
      assertThat(sources.open(dir.resolve(made.get(0))).readAll())
          .isEqualTo(file.dataFork().readAll());
      assertThat(pack(sources.asMacFile(dir.resolve(made.get(0)), warning -> {}), version).hex())
          .isEqualTo(packed.hex());
    }
  }

  @ParameterizedTest(name = "version {0}")
  @ValueSource(ints = {1, 2, 3})
  void everyCutBeforeTheLastForkByteIsAnErrorAndPaddingIsNot(int version) throws Exception {
    Bytes packed = pack(Macs.file("x", "d".repeat(130), "r".repeat(5)).withoutExtras(), version);
    int lastByte = 128 + 256 + 5;
    for (int size = 128; size < lastByte; size++) {
      Bytes cut = packed.take(size);
      assertThatThrownBy(() -> read(cut))
          .isInstanceOf(ContainerException.class)
          .hasMessageContaining("cut off");
    }
    for (Bytes whole :
        List.of(packed.take(lastByte), packed.concat(Content.text("\032".repeat(896))))) {
      assertThat(read(whole).file().resourceFork().readAll().latin1()).isEqualTo("rrrrr");
      assertThat(read(whole).warnings()).isEmpty();
    }
  }

  @Test
  void aCutCommentOrTrailingDataIsOnlyAWarning() throws Exception {
    Bytes packed = pack(Macs.file("x", "d", "r"), 2);
    assertThat(read(packed.take(packed.size() - 125)).warnings())
        .singleElement()
        .asString()
        .contains("comment is cut short");
    assertThat(read(packed.concat(Content.counting(5000))).warnings())
        .containsExactly("5000 bytes after its end were ignored");
  }

  @Test
  void aWrongCrcOrANewerVersionIsNamed() throws Exception {
    Bytes packed = pack(Macs.file("x", "d", "r"), 2);
    assertThatThrownBy(() -> read(changed(packed, 86, 2))).hasMessageContaining("the CRC is wrong");
    Bytes newer = changed(packed, 122, 131, 131);
    int crc = Crc16.XMODEM.of(newer.take(124));
    assertThatThrownBy(() -> read(changed(newer, 124, crc >> 8, crc)))
        .hasMessageContaining("newer than III");
  }

  @Test
  void plainFilesThatStartWithZerosAreNotMacBinary() throws Exception {
    Bytes zeros = Content.text("\0".repeat(4096));
    Bytes appleDouble = AppleDouble.write(Macs.file("x", "", "r".repeat(200))).readAll();
    for (Bytes plain :
        List.of(
            zeros,
            zeros.take(128),
            changed(zeros, 1, 1),
            changed(zeros.take(128), 1, 1, 'A'),
            changed(changed(zeros, 1, 1, 'A'), 66, 7),
            appleDouble,
            zeros.take(200).concat(Content.random(500, 1)))) {
      assertThat(Container.read(FileViews.of(plain))).isEmpty();
    }
  }

  @Test
  void versionOneRefusesAForkItCouldNotBeRecognisedWithAndWarnsOfWhatItDrops() throws Exception {
    pack(Macs.file("x", "d", "r"), 1);
    assertThat(warnings).hasSize(2).asString().contains("low Finder flags", "with a comment");
    assertThatThrownBy(() -> pack(Macs.file("x", "d".repeat(0x800000), ""), 1))
        .hasMessageContaining("at most 8388607 bytes");
  }

  @Test
  void aHostNameBecomesALegalMacintoshOne() {
    MacFile file =
        MacFile.plain(
            "Gru\u0308ße: 日本 and a name that is too long.txt", Content.DATE, FileViews.empty());
    assertThat(MacRoman.decode(file.name())).isEqualTo("Grüße_ __ and a name that i.txt");
    assertThat(file.type().latin1()).isEqualTo("TEXT");
  }

  @Test
  void readsTheAppleDoubleThatMacOsWritesAndRefusesACutOne() throws Exception {
    Bytes sidecar =
        Content.text(
            "\0\5\26\7\0\2\0\0Mac OS X        \0\2"
                + "\0\0\0\11\0\0\0\62\0\0\0\50"
                + "\0\0\0\2\0\0\0\132\0\0\0\3"
                + "PICT8BIM"
                + "\0".repeat(24)
                + "\0\0ATTR\0\0"
                + "rrr");
    MacFile plain = MacFile.plain("pic", Content.DATE, FileViews.empty());
    MacFile file = AppleDouble.read(FileViews.of(sidecar), plain, name -> true, false);
    assertThat(List.of(file.name(), file.type(), file.creator(), file.resourceFork().readAll()))
        .extracting(Bytes::latin1)
        .containsExactly("pic", "PICT", "8BIM", "rrr");
    assertThat(MacFile.wallClock(file.modified()))
        .contains(LocalDateTime.ofInstant(Content.DATE, ZoneOffset.UTC));
    assertThatThrownBy(
            () ->
                AppleDouble.read(
                    FileViews.of(sidecar.take(sidecar.size() - 1)), plain, name -> true, false))
        .hasMessageContaining("entry 2 should have 3 bytes");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aZeroCrcIsAWarningIfTheLengthsAccountForTheFile(int version) throws Exception {
    Bytes packed = changed(pack(Macs.file("x", "data", "rsrc"), version), 124, 0, 0);

    assertThat(read(packed).file().resourceFork().readAll().latin1()).isEqualTo("rsrc");
    assertThat(read(packed).warnings())
        .containsExactly("its MacBinary header has zero in place of a CRC");
    assertThatThrownBy(() -> read(packed.concat(Content.counting(300))))
        .hasMessageContaining("the CRC is wrong");
  }

  @ParameterizedTest
  @ValueSource(ints = {99, 101, 110, 120, 124})
  void rubbishInTheUnusedEndIsAWarningIfTheLengthsAccountForTheFile(int from) throws Exception {
    Bytes packed =
        changed(pack(Macs.file("x", "data", "rsrc").withoutExtras(), 1), from, 0x55, 0x66, 0x77);

    assertThat(read(packed).file().dataFork().readAll().latin1()).isEqualTo("data");
    assertThat(read(packed).warnings()).singleElement().asString().contains("unused end");
    assertThat(Container.read(FileViews.of(packed.concat(Content.counting(300))))).isEmpty();
  }

  @Test
  void versionOneWithOtherDataBehindItNeedsATypeToBeBelieved() throws Exception {
    Bytes packed =
        pack(Macs.file("x", "data", "rsrc").withoutExtras(), 1).concat(Content.counting(2048));

    assertThat(read(packed).warnings()).containsExactly("2048 bytes after its end were ignored");
    assertThat(Container.read(FileViews.of(changed(packed, 65, 1)))).isEmpty();
  }
}
