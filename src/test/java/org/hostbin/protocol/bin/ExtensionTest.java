package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.base.Crc16;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.PeerSettings;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;

class ExtensionTest extends TwoEngines {
  @Test
  void theExampleOfTheSpecification() {
    assertCompletes(Content.text("123456789"));
    assertThat(to.link.sent)
        .extracting(Bytes::latin1)
        .containsExactly("#OK#HB1.bmrdl.KR7NYlKW\r", "BIN-RX OK #48879\r");
    // The hash is the start of the well-known SHA-256 of these digits, 15e2b0d3c33891eb...
    assertThat(turns)
        .containsExactly(
            "\r#BIN#9#|48879#$1CBFAE74?#file\r",
            "#HB1#KR7NYlKW#0#FeKw08M4keuw8e9gnsQZQg#r\r"
                + Bytes.ofHex("03 00 00 00 09 00 00 06 99 ea 50 6b 03 aa").latin1()
                + "SP\\-#END#\r");
  }

  @Test
  void aReceiverThatKnowsNoChecksGetsTheStreamOfTheFirstRelease() {
    sendUnchecked();
    assertCompletes(Content.text("123456789"));
    assertThat(turns.get(1))
        .isEqualTo("#HB1#KR7NYlKW#0#FeKw08M4keuw8e9gnsQZQg\r\0\0\0\0\11\0\0\011123456789\r");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "text, true, true, 3",
    "text, true, false, 2",
    "text, false, true, 0",
    "short, true, false, 1",
    "random, true, true, 0"
  })
  void theSmallestCodingIsChosen(String kind, boolean compress, boolean takesModel, int method) {
    from.host.protocol = new BinProtocol(true, compress);
    alterReply = frame -> takesModel ? frame : frame.replace(".bmrdl.", ".brdl.");
    Bytes content =
        kind.equals("text")
            ? TEXT
            : kind.equals("short") ? Content.text("ab".repeat(20)) : Content.random(5000, 1);
    assertCompletes(content);
    assertThat((int) turns.get(1).charAt(turns.get(1).indexOf('\r') + 1)).isEqualTo(method);
    assertThat(deliveredBytes)
        .isLessThan((method >= 2 ? content.size() * 7 / 20 : content.size()) + 170);
  }

  @ParameterizedTest(name = "plain resume allowed: {0}")
  @ValueSource(booleans = {true, false})
  void aBreakCostsUnderAKilobyteEvenInAutomaticMode(boolean plainResume) {
    ExtensionTest unbroken = new ExtensionTest();
    unbroken.assertCompletes(TEXT);
    to.host.mayResume = plainResume;
    runLink(TEXT, unbroken.deliveredBytes / 2);
    assertThat(to.host.fragments().get(0).size()).isGreaterThan(TEXT.size() * 2 / 5);
    assertCompletes(TEXT);
    assertThat(to.link.sent.get(0).latin1().contains("#$")).isEqualTo(plainResume);
    assertThat(deliveredBytes - unbroken.deliveredBytes).isLessThan(1024);
  }

  @Test
  void whatIsDecodableIsOnDiskBeforeAnyBreakIsKnown() {
    List<Integer> sizes = new ArrayList<>();
    alterFrame =
        frame -> {
          to.host.fragments().forEach(held -> sizes.add(held.size()));
          return frame;
        };
    assertCompletes(TEXT);
    assertThat(sizes).hasSizeGreaterThan(30).doesNotHaveDuplicates();
  }

  @Test
  void aFileOfSeveralSegmentsResumesInAnyOfThem() {
    Bytes content =
        Content.prose(300_000, 1).concat(Content.random(270_000, 1)).concat(TEXT.take(9000));
    alterReply = frame -> frame.replace(".bmrdl.", ".brdl.");
    runLink(content, 90_000);
    runLink(content, 200_001);
    assertCompletes(content);
    assertThat(to.host.attempts())
        .extracting(TransferResult::offset)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aFileThatIsThereAlreadyIsNotSentAgainButADifferentOneWithItsCrcIs() {
    Bytes content = Content.text("\0\0\0").concat(TEXT.take(5000));
    assertCompletes(content);
    deliveredBytes = 0;
    assertCompletes(content);
    assertThat(deliveredBytes).isLessThan(120);
    assertThat(from.host.lastAttempt().detail()).isEqualTo("it was there already");
    assertThat(to.host.textShown()).isBlank();

    // Adding the polynomial leaves the CRC as it was.
    Bytes twin = Bytes.of(0x01, 0x10, 0x21).concat(content.drop(3));
    assertThat(Crc16.BIN.of(twin)).isEqualTo(Crc16.BIN.of(content));
    runLink(twin, Long.MAX_VALUE);
    assertThat(to.host.files()).isEqualTo(Map.of("file", content, "file-1", twin));
  }

  @Test
  void withoutChecksDamageThatTheCrcCannotSeeFailsBothEnds() {
    sendUnchecked();
    from.host.protocol = new BinProtocol(true, false);
    alterFrame = frame -> frame.replace("\0\0\0x", "\1\020\041x");
    runLink(Content.text("a\0\0\0x").concat(TEXT.take(900)), Long.MAX_VALUE);
    assertThat(to.host.files()).isEmpty();
    assertThat(List.of(from.host.outcomes(), to.host.outcomes()))
        .containsOnly(List.of(Outcome.DAMAGED));
  }

  @ParameterizedTest(name = "damaged {0} bytes before its end")
  @CsvSource({"100, 1024", "2000, 8192", "9000, 1000000"})
  void aDamagedFragmentCostsItsTailOrItselfButNoTurn(int fromEnd, int lost) throws IOException {
    runLink(TEXT, 9000);
    int held = to.host.fragments().get(0).size();
    try (DirectoryStream<Path> parts =
        Files.newDirectoryStream(to.host.folder.resolve(".hostbin"), "*.part")) {
      Files.write(
          Iterables.getOnlyElement(parts),
          TEXT.take(held - fromEnd)
              .concat(Bytes.of(0))
              .concat(TEXT.slice(held - fromEnd + 1, held))
              .toArray());
    }
    assertCompletes(TEXT);
    assertThat(to.host.lastAttempt().offset()).isEqualTo(Math.max(0, held - lost));
    assertThat(String.join("", turns)).doesNotContain("#ABORT#");
  }

  @ParameterizedTest(name = "text {index}")
  @ValueSource(
      strings = {
        "\r*** reconnected to N0NODE\rN0NODE de N0CALL-1, type ? for help, or B to leave =>",
        "\1\1\1\1\1\1\1\1\1\1\1\1"
      })
  void whatANodeOrFillerDecodesToIsNotKept(String foreign) {
    alterFrame = frame -> deliveredBytes > 5000 ? foreign : frame;
    runLink(TEXT, 5300);
    Bytes held = to.host.fragments().get(0);
    assertThat(held.size()).isGreaterThan(8000);
    assertThat(held).isEqualTo(TEXT.take(held.size()));
  }

  @ParameterizedTest(name = "chat {0}")
  @EnumSource
  void chatIsOnByItselfAndSurvivesReframing(ChatMode mode) {
    sendUncompressed();
    from.host.peers = new PeerSettings(mode, false);
    Stream.of("hello", "#ABORT#", "#END#").forEach(from.host::type);
    StringBuilder node = new StringBuilder();
    alterFrame =
        frame -> {
          // Each frame loses its last two bytes to the next, except at the end of a turn.
          int keep = frame.endsWith("\r") ? 0 : 2;
          String passed = node.append(frame).substring(0, node.length() - keep);
          node.delete(0, passed.length());
          return passed;
        };
    assertCompletes(TEXT);
    assertThat(to.host.chat())
        .isEqualTo(mode == ChatMode.OFF ? List.of() : List.of("hello", " #ABORT#", " #END#"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BIN-RX ERROR is what I got",
        "was it BIN-RX INTERRUPTED?",
        "#ABORT#",
        "#OK#1",
        "BIN-RX AGAIN HB1.bmrdl.AAAAAAAA"
      })
  void whatTheReceivingOperatorTypesIsNoReply(String line) {
    sendUncompressed();
    alterFrame =
        frame -> {
          if (deliveredBytes > 1000 && deliveredBytes < 1200) {
            to.type(line);
          }
          return frame;
        };
    assertCompletes(TEXT);
    assertThat(from.host.textShown()).contains(line);
  }

  /** The opening for {@code content}, after offering it to the receiver. */
  private String open(Bytes content) throws IOException {
    to.receive();
    to.link.says(ScriptedPeer.header(content, "file"));
    ExtensionTag tag = ExtensionTag.in(to.link.take().get(0).strip()).orElseThrow();
    String hash = OpeningLine.hashOf(FileViews.of(content).sha256(content.size()));
    return new OpeningLine(0, hash, false, "").format(tag).latin1();
  }

  @Test
  void anEndMarkerAsLiblzmaWritesItIsHarmless() throws IOException {
    Bytes content = TEXT.take(9999);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new LZMAOutputStream(packed, new LZMA2Options(0), true)) {
      out.write(content.toArray());
    }
    Bytes head = Bytes.of(2, 93, 0, 0x27, 0x0f, 0, packed.size() >> 8, packed.size());
    to.link.says(open(content) + head.concat(Bytes.copyOf(packed.toByteArray())).latin1() + "\r");
    assertThat(to.host.files()).isEqualTo(Map.of("file", content));
  }

  @Test
  void chatIsNoProgress() throws IOException {
    to.link.says(open(TEXT));
    for (int minute = 0; minute < 5; minute++) {
      to.link.says("SP\\-still here\r");
      to.waitSeconds(60);
    }
    assertThat(to.host.outcomes()).containsExactly(Outcome.BROKEN);
  }

  @Test
  void withoutAVerdictThereIsNoSuccess() {
    from.send(Content.file("file", TEXT.take(99)));
    from.link.says("#OK#HB1.dl.AAAAAAAA\r");
    from.waitSeconds(299);
    assertThat(from.host.attempts()).isEmpty();
    from.link.ends(LinkEvent.Cause.CLOSED);
    assertThat(from.host.outcomes()).containsExactly(Outcome.BROKEN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"#OK#HB2.dl.AAAAAAAA\r", "#OK#HB1.TXT\r", "#OK#\r"})
  void aReplyThatIsNotOurTagGetsThePlainFile(String reply) {
    from.send(Content.file("file", TEXT.take(99)));
    from.link.take();
    from.link.says(reply);
    assertThat(from.link.take()).containsExactly(TEXT.take(99).latin1());
  }

  @ParameterizedTest(name = "plain resume allowed: {0}")
  @ValueSource(booleans = {true, false})
  void aForeignSenderResumesOnlyWhereTheSpecificationAllowsIt(boolean plainResume) {
    from.host.protocol = BinProtocol.PLAIN;
    to.host.mayResume = plainResume;
    runLink(TEXT, 9000);
    int held = to.host.fragments().get(0).size();
    assertCompletes(TEXT);
    assertThat(to.link.sent.get(0).latin1())
        .matches("#OK#[\\w.-]+" + (plainResume ? "#\\$" + held + "#\\d+\r" : "\r"));
    assertThat(to.host.lastAttempt().offset()).isEqualTo(plainResume ? held : 0);
  }

  @Test
  void aSenderThatKnowsOnlyTheBareReplyGetsItAfterAWhile() {
    to.receive();
    to.link.says(ScriptedPeer.header(Content.text("#"), "file"));
    to.waitSeconds(45);
    assertThat(to.link.take()).hasSize(2).endsWith("#OK#\r");
    to.link.says("#");
    to.waitSeconds(255);
    assertThat(to.host.files()).isEqualTo(Map.of("file", Content.text("#")));
  }

  @Property(tries = 60, seed = "1")
  void whateverIsChangedInTheStreamTheOutputStaysInBoundsAndIsRightOrAbsent(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 1500) int size) {
    SplittableRandom random = new SplittableRandom(seed);
    Bytes content = random.nextBoolean() ? TEXT.take(size) : Content.text("a".repeat(size));
    ExtensionTest run = new ExtensionTest();
    run.alterFrame =
        frame -> {
          run.to
              .host
              .fragments()
              .forEach(held -> assertThat(held.size()).isLessThanOrEqualTo(size));
          StringBuilder changed = new StringBuilder(frame);
          if (run.turns.size() > 1 && random.nextBoolean()) {
            changed.setCharAt(random.nextInt(frame.length()), (char) random.nextInt(256));
          }
          return changed.toString();
        };
    run.runLink(content, Long.MAX_VALUE);
    assertThat(run.to.host.files().values()).allMatch(content::equals);
    assertThat(run.from.host.lastAttempt().outcome().isComplete())
        .isEqualTo(!run.to.host.files().isEmpty());
  }
}
