package org.hostbin.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.base.FileViews;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.files.MemberCollector;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.Unpacker;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryTwoTest {
  /** Name T; expands to five A, 0x90 and B. NuLib2 agrees. */
  private static final Bytes SQUEEZED =
      Bytes.ofHex(
          "76 ff 17 02 54 00 05 00 01 00 02 00 ff fe 6f ff 03 00 04 00 ff ff fa ff be ff bd ff b3 e6 00");

  private final Path dir = Jimfs.newFileSystem(Configuration.unix()).getPath("/out");

  private static Member member(String path, int type, int flags, Bytes content) {
    Optional<LocalDateTime> time = Optional.of(LocalDateTime.of(2022, 2, 23, 17, 24));
    return new Member(
        path,
        new Member.Attributes(0xe3, type, 0x2000, time, time),
        Member.Origin.PRODOS,
        flags,
        false,
        FileViews.of(content));
  }

  private static Bytes pack(Member... members) throws Exception {
    return BinaryTwo.write(List.of(members)).readAll();
  }

  private static Container.BinaryTwoArchive read(Bytes bytes) throws Exception {
    return (Container.BinaryTwoArchive) Container.read(FileViews.of(bytes)).orElseThrow();
  }

  private List<String> unpack(Bytes bytes) throws Exception {
    return new Unpacker(dir, Unpacker.Options.DEFAULT).unpack(read(bytes));
  }

  private static Bytes changed(Bytes bytes, int offset, int... values) {
    return bytes.take(offset).concat(Bytes.of(values)).concat(bytes.drop(offset + values.length));
  }

  private Bytes stored(String path) throws IOException {
    return Bytes.copyOf(Files.readAllBytes(dir.resolve(path)));
  }

  @Test
  void theHeaderHasEachFieldInItsPlace() throws Exception {
    Bytes packed =
        pack(member("D", 0x0f, 0, Bytes.EMPTY), member("D/F", 6, 0x40, Content.counting(513)));
    assertThat(packed.size()).isEqualTo(128 + 128 + 640);
    assertThat(packed.slice(117, 128).hex()).isEqualTo("04 00 00 00 00 00 00 00 00 01 01");
    assertThat(packed.slice(128, 155).hex())
        .isEqualTo(
            "0a 47 4c e3 06 00 20 02 03 00 57 2c 18 11 57 2c 18 11 02 00 01 02 00 03 44 2f 46");
    assertThat(packed.slice(245, 256).hex()).isEqualTo("00 00 00 00 00 00 00 00 40 01 00");
  }

  @ParameterizedTest
  @CsvSource({
    "57 2c 18 11, 2022-02-23T17:24",
    "57 f4 18 11, 2022-02-23T17:24",
    "21 50 00 00, 1940-01-01T00:00",
    "00 00 00 00, ",
    "57 2c 18 19, "
  })
  void readsProDosDates(String hex, LocalDateTime expected) {
    assertThat(ProDosTime.decode(Bytes.ofHex(hex))).isEqualTo(Optional.ofNullable(expected));
  }

  @Test
  void expandsOnlyWhatIsMarkedAsSqueezedAndStartsLikeIt() throws Exception {
    Bytes packed =
        pack(
            member("A.QQ", 4, 0, SQUEEZED),
            member("B", 4, 0x80, SQUEEZED),
            member("C", 4, 0, SQUEEZED),
            member("D.QQ", 4, 0, Content.text("plain")),
            member("E", 4, 0xc1, SQUEEZED));
    assertThat(unpack(packed))
        .containsExactly("A#042000", "B#042000", "C#042000", "D.QQ#042000", "E#042000");
    assertThat(List.of(stored("A#042000"), stored("B#042000")))
        .containsOnly(Bytes.ofHex("41 41 41 41 41 90 42"));
    assertThat(List.of(stored("C#042000"), stored("E#042000"))).containsOnly(SQUEEZED);
    assertThat(read(packed).warnings())
        .containsExactly("E is marked compressed, encrypted, sparse, and is left as it is");
  }

  /** One node, whose 0 is the run marker and whose 1 is the given symbol. */
  private static Bytes runs(int symbol, Bytes code) {
    return Bytes.of(0x76, 0xff, 0, 0, 0, 1, 0, ~0x90, 0xff, ~symbol, ~symbol >> 8).concat(code);
  }

  static Stream<Arguments> badSqueezes() {
    return Stream.of(
        arguments(changed(SQUEEZED, 2, 0x18), "the sum is 535, not 536"),
        arguments(SQUEEZED.take(29), "ends too early"),
        arguments(changed(SQUEEZED, 8, 5), "link to nowhere"),
        arguments(changed(SQUEEZED, 12, 0xfe), "link to nowhere"),
        arguments(changed(SQUEEZED, 6, 1, 1), "257 nodes"),
        arguments(runs(5, Bytes.of(0x02)), "run is incomplete"),
        arguments(
            runs(255, Content.text("\125".repeat(20_000))),
            "expands past the limit of 16777215 bytes"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badSqueezes")
  void aBadSqueezedMemberIsNamedAndNothingIsWritten(Bytes squeezed, String fault) throws Exception {
    Bytes packed =
        pack(member("GOOD", 4, 0, Content.text("good")), member("BAD.QQ", 4, 0, squeezed));
    assertThatThrownBy(() -> unpack(packed))
        .isInstanceOf(ContainerException.class)
        .hasMessageContaining("BAD.QQ")
        .hasMessageContaining(fault);
    assertThat(dir).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"../UP", "/ETC/PASSWD", "A/../../B", "A//B", ".", "A/"})
  void aPathThatClimbsOutIsRefused(String path) throws Exception {
    Bytes packed = pack(member(path, 4, 0, Content.text("x")));
    assertThatThrownBy(() -> read(packed)).hasMessageContaining("would lead out of the folder");
    Bytes highBits = changed(packed, 24, path.chars().map(c -> c | 0x80).toArray());
    assertThatThrownBy(() -> read(highBits)).hasMessageContaining("would lead out of the folder");
  }

  @Test
  void whatAHostForbidsIsEscaped() throws Exception {
    Bytes packed =
        pack(
            member("..\\UP", 4, 0, Bytes.EMPTY),
            member("C:100%", 4, 0, Bytes.EMPTY),
            member("NUL/.X\033", 4, 0, Bytes.EMPTY));
    assertThat(unpack(packed))
        .containsExactly("%2E.%5CUP#042000", "C%3A100%%#042000", "%4EUL", "%4EUL/%2EX%1B#042000");
  }

  @Test
  void aCountThatHidesOrLacksMembersGivesAWarning() throws Exception {
    Member one = member("A", 4, 0, Content.counting(3));
    Bytes three = pack(one, one, one);
    assertThat(read(three).warnings()).isEmpty();
    assertThat(read(changed(three, 127, 0)).warnings().toString()).contains("more members follow");
    assertThat(read(three.take(256).concat(three.drop(512))).warnings().toString())
        .contains("members are missing");
  }

  @Test
  void everyCutIsAnErrorButMissingLastPaddingIsNot() throws Exception {
    Bytes packed =
        pack(member("A", 4, 0, Content.counting(128)), member("B", 4, 0, Content.counting(3)));
    for (int size = 19; size < 128 * 3 + 3; size++) {
      Bytes cut = packed.take(size);
      assertThatThrownBy(() -> read(cut))
          .isInstanceOf(ContainerException.class)
          .hasMessageContaining("cut off");
    }
    assertThat(read(packed.take(128 * 3 + 3)).members()).hasSize(2);
    assertThatThrownBy(() -> read(changed(packed, 256 + 18, 0)))
        .hasMessage("the header of member 2 is damaged");
  }

  @Test
  void aPhantomIsSkippedAndItsTextCanBeRead() throws Exception {
    Bytes packed = pack(Member.ofNote("Read me\nfirst"), member("A", 4, 0, Content.text("a")));
    assertThat(read(packed).members().get(0).note()).contains("Read me\rfirst");
    assertThat(unpack(packed)).containsExactly("A#042000");
  }

  @Test
  void nothingIsOverwrittenAndNoLinkIsFollowed() throws Exception {
    Files.createDirectories(dir.resolveSibling("elsewhere"));
    Files.createSymbolicLink(
        Files.createDirectories(dir).resolve("D"), dir.resolveSibling("elsewhere"));
    Files.writeString(dir.resolve("A#042000"), "mine");
    Bytes packed =
        pack(
            member("D/F.S", 4, 0, Content.text("1")),
            member("D/F.S", 4, 0, Content.text("2")),
            member("A", 4, 0, Content.text("3")));
    assertThat(unpack(packed))
        .containsExactly("D-1", "D-1/F.S#042000", "D-1/F-1.S#042000", "A-1#042000");
    assertThat(stored("A#042000").latin1()).isEqualTo("mine");
    assertThat(dir.resolveSibling("elsewhere")).isEmptyDirectory();
  }

  @Test
  void aFullDiskLeavesNothingBehind() throws Exception {
    Path small = new TestHost(new VirtualScheduler(), 4096).folder;
    Container archive =
        read(
            pack(
                member("A", 4, 0, Content.counting(1000)),
                member("B", 4, 0, Content.counting(5000))));
    assertThatThrownBy(() -> new Unpacker(small, Unpacker.Options.DEFAULT).unpack(archive))
        .hasMessageContaining("disk space");
    assertThat(small).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "README#040000, README, 4, 0",
    "HP.CDA#B90100, HP.CDA, 185, 256",
    "SAMPLE.SHK#e08002.SHK, SAMPLE.SHK, 224, 32770",
    "a#b%2F%%#000001b312345678, a#b/%, 435, 305419896",
    "notes#12, notes#12, 0, 0"
  })
  void readsTypesFromHostNames(String hostName, String name, long type, long aux)
      throws ContainerException {
    assertThat(TypedName.parse(hostName))
        .isEqualTo(new TypedName(name, type, aux, Optional.empty()));
  }

  @Test
  void hostNamesBecomeDistinctProDosNames() {
    ProDosNames names = new ProDosNames();
    assertThat(
            Stream.of("my file.txt", "My_File.txt", "1984", "Größenwahnsinnige.bas")
                .map(name -> names.pathFor("D/", name)))
        .containsExactly("D/MY.FILE.TXT", "D/MY.FILE.TXT.2", "D/A1984", "D/GRO.ENWAHNS.BAS");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "T, 61 62 63, e3 04 00 00, 00",
    "*I, 03 00 61 62 63, 21 fa 00 0c, 81",
    "A, 03 00 61 62 63, e3 fc 01 08, 02",
    "*B, 00 03 03 00 61 62 63, 21 06 00 03, 84",
    "S, 61 62 63, e3 06 00 00, 08",
    "R, 61 62 63, e3 fe 00 00, 10",
    "*AA, 61 62 63, 21 06 00 00, a0",
    "BB, 61 62 63, e3 06 00 00, 40"
  })
  void aDosFileLosesItsPrefixAndGetsItBack(
      String type, String onDisk, String attributes, String code) throws Exception {
    // What has a length in its prefix may be followed by the rest of its last sector.
    Bytes sector = Bytes.ofHex(onDisk + (onDisk.length() > 8 ? " ee ee" : ""));
    Bytes packed =
        pack(DosType.parse(type).toMember("MY.GAME", "MY GAME", 0, FileViews.of(sector)));
    assertThat(packed.slice(3, 23).hex())
        .isEqualTo(attributes + " 01" + " 00".repeat(10) + " 02 00 03 00 00");
    assertThat(packed.slice(121, 124).hex()).isEqualTo("01 " + code + " 00");
    assertThat(packed.slice(128, 132).latin1()).isEqualTo("abc\0");

    String name = new Unpacker(dir, new Unpacker.Options(false, true)).unpack(read(packed)).get(0);
    assertThat(name).isEqualTo("MY GAME#dos" + code);
    assertThat(stored(name).hex()).isEqualTo(onDisk);
    assertThat(repack(List.of(name))).isEqualTo(packed);
  }

  private Bytes repack(List<String> names) throws Exception {
    try (SourceFiles sources = new SourceFiles()) {
      List<Path> paths =
          names.stream().filter(name -> !name.contains("/")).map(dir::resolve).toList();
      return BinaryTwo.write(
              new MemberCollector(sources, Optional.empty(), 0, notice -> {}).collect(paths))
          .readAll();
    }
  }

  @Test
  void theLimitsOfTheFormatAreRefused() {
    Member one = member("A", 4, 0, Bytes.EMPTY);
    assertThatThrownBy(() -> BinaryTwo.write(Collections.nCopies(257, one)))
        .hasMessageContaining("at most 256");
    assertThatThrownBy(() -> pack(member("A/".repeat(32) + "B", 4, 0, Bytes.EMPTY)))
        .hasMessageContaining("over 64");
    assertThatThrownBy(() -> pack(member("A", 4, 0, Bytes.copyOf(new byte[1 << 24]))))
        .hasMessageContaining("larger than ProDOS allows");
  }

  @Property(tries = 100, seed = "1")
  void unpackingAndPackingAgainGivesTheSameArchive(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int count) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    List<Member> members = new ArrayList<>();
    String folder = "";
    for (int i = 0; i < count; i++) {
      Optional<LocalDateTime> time =
          Optional.of(LocalDateTime.of(1970, 1, 1, 0, 0).plusMinutes(random.nextInt(36_000_000)));
      boolean directory = random.nextInt(4) == 0;
      int type = directory ? 0x0f : 0x10 + random.nextInt(0x200);
      long aux = directory ? 0 : random.nextLong(1L << (random.nextBoolean() ? 16 : 32));
      Bytes content =
          Content.random(directory ? 0 : random.nextInt(4) * 128 + random.nextInt(2), seed + i);
      String path = folder + (char) ('A' + i) + ".X";
      members.add(
          new Member(
              path,
              new Member.Attributes(0xe3, type, aux, time, time),
              Member.Origin.PRODOS,
              0,
              false,
              FileViews.of(content)));
      folder = directory ? path + "/" : folder;
    }
    Bytes packed = BinaryTwo.write(members).readAll();
    BinaryTwoTest fresh = new BinaryTwoTest();
    assertThat(fresh.repack(fresh.unpack(packed)).hex()).isEqualTo(packed.hex());
  }

  @Property(tries = 1500, seed = "2")
  void aChangedByteInEitherContainerIsReadOrRefusedButNeverACrash(
      @ForAll long seed, @ForAll boolean mac) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    Bytes bytes =
        mac
            ? MacBinary.write(Macs.file("x", "d", "r"), 1, warning -> {}).readAll()
            : pack(
                member("D", 0x0f, 0, Bytes.EMPTY),
                member("D/A.QQ", 4, 0, SQUEEZED),
                DosType.parse("B").toMember("B", "b", 0, FileViews.of(Bytes.of(0, 3, 1, 0, 9))));
    for (int i = random.nextInt(3); i >= 0; i--) {
      bytes = changed(bytes, random.nextInt(bytes.size()), random.nextInt(256));
    }
    Path folder = Jimfs.newFileSystem(Configuration.windows()).getPath("C:\\out");
    try {
      for (Container container : Container.read(FileViews.of(bytes)).stream().toList()) {
        assertThat(new Unpacker(folder, new Unpacker.Options(false, true)).unpack(container))
            .allSatisfy(
                made -> assertThat(folder.resolve(made).toRealPath()).startsWithRaw(folder));
      }
    } catch (ContainerException refused) {
      assertThat(Files.exists(folder) && Files.list(folder).count() > 0)
          .as(refused.getMessage())
          .isFalse();
    }
  }
}
