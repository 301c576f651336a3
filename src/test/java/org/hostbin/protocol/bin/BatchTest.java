package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several files, or one with its whole name, between two hostbin engines. */
class BatchTest extends TwoEngines {
  private final Map<String, Bytes> tree = new LinkedHashMap<>();

  private List<OutgoingFile> files() {
    return tree.entrySet().stream()
        .map(one -> Content.fileAt(one.getKey(), one.getValue()))
        .toList();
  }

  private void addMixedFiles() {
    tree.put("net/ICS 213 Message #4.txt", Content.prose(900, 1));
    tree.put("net/empty", Bytes.EMPTY);
    tree.put("net/a/log.txt", Content.awkward(700, 2));
    tree.put("net/a/b/noise.bin", Content.random(5000, 3));
    tree.put("net/last", Content.text("ends in SP"));
  }

  private void assertTreeArrives() {
    runLink(files(), Long.MAX_VALUE);
    assertThat(to.host.tree()).isEqualTo(tree);
    assertThat(to.host.fragments()).isEmpty();
    assertThat(from.host.result.succeeded()).as("%s", from.host.result).isTrue();
    assertThat(from.host.result.files())
        .map(TransferResult::name)
        .containsExactlyElementsOf(tree.keySet());
  }

  private static String hex(String digits) {
    return Bytes.copyOf(HexFormat.of().parseHex(digits.replace(" ", ""))).latin1();
  }

  @Test
  void theExampleOfTheSpecification() {
    sendUncompressed();
    List<String> replies = new ArrayList<>();
    alterReply = frame -> replies.add(frame) ? frame : "";
    tree.put("d/a b", Content.text("123456789"));
    tree.put("d/c", Content.text("abc"));
    assertTreeArrives();
    assertThat(turns)
        .containsExactly(
            "\r#BIN#9#|48879#$1CBFAE74?#a_b\r",
            "#HB1#pJG2RGxU#55#yto5FDII7LWd4wUqf8o8tA#b\r"
                + hex("00 00 00 00 37 00 00 37 00")
                + hex("15e2b0d3c33891eb beef 000000000009 002debb16c 0005")
                + "d/a b"
                + hex("ba7816bf8f01cfea 1ee4 000000000003 002debb16c 0003")
                + "d/cSP\\-#END#\r",
            "SP\\-#HB1#OwcaX6Qq#0#2#0#\r"
                + hex("00 00 00 00 0c 00 00 0c")
                + "123456789abcSP\\-#END#\r");
    assertThat(replies)
        .containsExactly(
            "#OK#HB1.bmrdl.pJG2RGxU\r",
            "\rBIN-RX FILES HB1.bmrdl.OwcaX6Qq .. 8QOskKTL\r",
            "\rBIN-RX FILES HB1.bmrdl.OwcaX6Qq ++ gRGEQXTY\r");
  }

  @Test
  void eachFileHasItsPathDateAndResult() throws IOException {
    addMixedFiles();
    assertTreeArrives();
    assertThat(to.host.attempts())
        .allMatch(result -> result.outcome() == Outcome.VERIFIED)
        .map(TransferResult::name)
        .containsExactlyElementsOf(tree.keySet());
    assertThat(Files.getLastModifiedTime(to.host.folder.resolve("net/a/log.txt")).toInstant())
        .isEqualTo(Content.DATE);
    assertThat(from.host.all(TransferEvent.Started.class))
        .map(TransferEvent.Started::name)
        .containsExactlyElementsOf(tree.keySet());
    assertThat(from.host.textShown() + to.host.textShown()).isBlank();
    assertThat(from.host.notices()).doesNotContain("paths are lost");
    assertThat(from.host.airBytes).allMatch(bytes -> bytes > 0);
    assertThat(from.host.airBytes.stream().mapToLong(bytes -> bytes).sum())
        .isBetween(deliveredBytes, deliveredBytes + 300);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ICS 213 Message #4.txt", "12:30 what?.txt", "a*b", "Grüße 日本.txt", "end. "})
  void aSingleFileKeepsItsWholeName(String name) {
    tree.put(name, Content.prose(100, 1));
    assertTreeArrives();
    assertThat(from.host.lastAttempt().detail()).isEmpty();
  }

  @Test
  void longNamesThatDifferAtTheEndStayApart() {
    tree.put("x".repeat(240) + " Status A.txt", Content.text("same"));
    tree.put("x".repeat(240) + " Status B.txt", Content.text("same"));
    assertTreeArrives();
  }

  @Test
  void aFolderOfEmptyFilesKeepsItsPaths() {
    tree.put("a/__init__.py", Bytes.EMPTY);
    tree.put("a/b/__init__.py", Bytes.EMPTY);
    assertTreeArrives();
  }

  @Test
  void oneFileWithAPlainNameNeedsNoList() {
    assertCompletes(Content.text("123456789"));
    assertThat(turns).hasSize(2);
  }

  @Test
  void theSameFileTwiceIsStoredOnce() {
    runLink(List.of(Content.file("a", TEXT.take(99)), Content.file("a", TEXT.take(99))), 9999);
    assertThat(from.host.outcomes()).containsExactly(Outcome.VERIFIED, Outcome.VERIFIED);
    assertThat(to.host.tree()).containsOnlyKeys("a");
  }

  @Test
  void moreFilesThanOneListHoldsTakeTwoTurnsOfTheSenderForEachList() {
    sendUncompressed();
    IntStream.range(0, 150).forEach(i -> tree.put("d/" + i, Content.text("file " + i)));
    assertTreeArrives();
    assertThat(turns).hasSize(1 + 2 * 3);
  }

  @Test
  void theModelCarriesFromFileToFile() {
    Bytes form = Content.prose(1000, 7);
    IntStream.range(0, 20).forEach(i -> tree.put("m" + i, form.concat(Content.text("no. " + i))));
    assertTreeArrives();
    assertThat(deliveredBytes).isLessThan(1500);
  }

  @Test
  void sendingAgainMovesOnlyWhatIsNewOrChangedAndReplacesNothing() {
    addMixedFiles();
    assertTreeArrives();
    Map<String, Bytes> expected = new LinkedHashMap<>(tree);
    tree.put("net/last", Content.text("changed"));
    tree.put("net/new", Content.text("new"));
    tree.put("net/a/b/noise.bin", Content.random(5000, 3).concat(Content.text("more")));
    deliveredBytes = 0;
    runLink(files(), Long.MAX_VALUE);

    expected.put("net/last-1", tree.get("net/last"));
    expected.put("net/new", tree.get("net/new"));
    expected.put("net/a/b/noise-1.bin", tree.get("net/a/b/noise.bin"));
    assertThat(to.host.tree()).isEqualTo(expected);
    assertThat(deliveredBytes).isLessThan(500);
    assertThat(from.host.result.files())
        .map(TransferResult::detail)
        .containsExactly(
            "it was there already",
            "it was there already",
            "it was there already",
            "it is stored as net/a/b/noise-1.bin",
            "it is stored as net/last-1",
            "");
  }

  @ParameterizedTest(name = "compressed: {0}")
  @ValueSource(booleans = {true, false})
  void afterABreakItGoesOnInTheFileWhereItStopped(boolean compress) {
    from.host.protocol = new BinProtocol(true, compress);
    IntStream.range(0, 4).forEach(i -> tree.put("d/" + i, Content.prose(6000, i)));
    runLink(files(), compress ? 3500 : 9000);
    assertThat(to.host.outcomes()).containsExactly(Outcome.VERIFIED, Outcome.BROKEN);
    long held = to.host.lastAttempt().position();
    assertThat(to.host.fragments()).containsExactly(tree.get("d/1").take(held));

    assertTreeArrives();
    assertThat(from.host.result.files())
        .map(TransferResult::offset)
        .containsExactly(6000L, held, 0L, 0L);
    assertThat(held).isPositive();
  }

  @Test
  void anEmptyFileBehindTheBreakWaitsForItsTurn() {
    tree.put("d/long", Content.random(9000, 1));
    tree.put("d/empty", Bytes.EMPTY);
    runLink(files(), 2000);
    assertThat(to.host.tree()).isEmpty();
    assertThat(to.host.outcomes()).containsExactly(Outcome.BROKEN);
    assertTreeArrives();
  }

  @Test
  void aBreakBetweenTwoListsIsAFailureAtBothEnds() {
    sendUncompressed();
    IntStream.range(0, 100).forEach(i -> tree.put("d/" + i, Content.text("file " + i)));
    alterFrame = frame -> turns.size() > 3 ? "" : frame;
    runLink(files(), 4000);
    assertThat(to.host.tree()).hasSize(64);
    assertThat(to.host.result.succeeded()).isFalse();
    assertThat(to.host.lastAttempt().detail()).endsWith("more files were to come");
  }

  @Test
  void filesWithEqualContentAndSimilarNamesAreAllStored() {
    Stream.of("d/a-1.txt", "d/a.txt", "d/_x", "d/-x").forEach(path -> tree.put(path, Bytes.EMPTY));
    runLink(files().subList(0, 1), Long.MAX_VALUE);
    runLink(files(), Long.MAX_VALUE);
    assertThat(from.host.result.succeeded()).isTrue();
    assertThat(to.host.tree()).containsOnlyKeys("d/a-1.txt", "d/a.txt", "d/_x");
  }

  @Test
  void aRenamedFolderIsToldOnceAndHoldsForAllItsFiles() {
    List<String> replies = new ArrayList<>();
    alterReply = frame -> replies.add(frame) ? frame : "";
    Stream.of("log/a", "log/b").forEach(path -> tree.put(path, Content.text(path)));
    runLink(files(), Long.MAX_VALUE);
    assertThat(String.join("", replies)).containsOnlyOnce("log-1/");
    assertThat(from.host.lastAttempt().detail()).isEqualTo("it is stored as log-1/b");
  }

  @Test
  void aFragmentThatIsKnownByItsNameInTheHeaderResumes() throws IOException {
    Bytes content = Content.random(5000, 1);
    Offer offer = new Offer("a_b", 5000, OptionalInt.of(Crc16.BIN.of(content)), Optional.empty());
    IncomingFile fragment = to.host.open(to.link.peer, offer);
    fragment.write(0, content.take(3000));
    fragment.keep();
    tree.put("d/first", Content.text("1"));
    tree.put("d/a b", content);
    assertTreeArrives();
    assertThat(from.host.lastAttempt().offset()).isEqualTo(3000);
  }

  /** Changes the byte with this number among all that pass. */
  private static UnaryOperator<String> damaging(int position, String replacement) {
    AtomicInteger passed = new AtomicInteger();
    return frame -> {
      int at = position - passed.getAndAdd(frame.length());
      return at < 0 || at >= frame.length()
          ? frame
          : frame.substring(0, at) + replacement + frame.substring(at + 1);
    };
  }

  @ParameterizedTest(name = "by ''{0}''")
  @ValueSource(strings = {"", "7", "+\r"})
  void anyDamagedByteAfterTheFirstReplyCostsAtMostAnotherCall(String replacement) {
    int secondCalls = 0;
    for (int position = -110; position < 400; position++) {
      BatchTest run = new BatchTest();
      run.sendUncompressed();
      run.tree.put("d/a b", Content.prose(60, 1));
      run.tree.put("d/c", Content.random(60, 2));
      run.tree.put("d/e", Content.prose(60, 3));
      run.alterFrame = damaging(position < 0 ? -1 : 32 + position, replacement);
      run.alterReply = damaging(position < 0 ? 24 - position : -1, replacement);
      run.runLink(run.files(), Long.MAX_VALUE);
      assertThat(run.tree).as("at %s", position).containsAllEntriesOf(run.to.host.tree());
      assertThat(run.from.host.attempts())
          .as("at %s", position)
          .allMatch(
              result ->
                  result.outcome() == Outcome.VERIFIED
                      ? run.to.host.tree().containsKey(result.name())
                      : result.outcome() == Outcome.BROKEN);
      if (!run.from.host.result.succeeded()) {
        secondCalls++;
        run.assertTreeArrives();
      }
    }
    // Only the last verdict, of 46 bytes, is not asked for again.
    assertThat(secondCalls).isBetween(1, 50);
  }

  @Test
  void damageInALongRunIsRepairedOnTheSameLink() {
    sendUncompressed();
    IntStream.range(0, 5).forEach(i -> tree.put("d/" + i, Content.prose(5000, i)));
    alterFrame = damaging(13_000, "\1");
    assertTreeArrives();
    assertThat(to.host.notices()).contains("Asking for the rest of the files again");
    assertThat(deliveredBytes).isLessThan(25_000 + 11_000);
  }

  @Test
  void aFileThatChangesAfterItWasListedIsSkippedAndTheOthersArrive() {
    AtomicReference<Bytes> content = new AtomicReference<>(TEXT.take(500));
    alterReply =
        frame -> {
          content.set(frame.contains("FILES") ? TEXT.drop(1).take(500) : content.get());
          return frame;
        };
    runLink(
        List.of(
            Content.file("a", TEXT.take(9)),
            Content.changingFile("b", content::get),
            Content.file("c", Content.random(20_000, 1))),
        Long.MAX_VALUE);
    assertThat(from.host.outcomes())
        .containsExactly(Outcome.VERIFIED, Outcome.FILE_ERROR, Outcome.VERIFIED);
    assertThat(to.host.outcomes())
        .containsExactly(Outcome.VERIFIED, Outcome.ABORTED, Outcome.VERIFIED);
    assertThat(to.host.tree()).containsOnlyKeys("a", "c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../x", "/etc/x", "a/../../x", "a//x", "./x"})
  void aPathThatLeavesItsFolderIsRefusedAndTheOthersArrive(String path) {
    tree.put("first", Content.text("1"));
    tree.put(path, Content.text("2"));
    tree.put("last", Content.text("3"));
    runLink(files(), Long.MAX_VALUE);
    assertThat(from.host.outcomes())
        .containsExactly(Outcome.VERIFIED, Outcome.REFUSED, Outcome.VERIFIED);
    assertThat(from.host.attempts().get(1).detail()).contains("not that of a file inside a folder");
    assertThat(TestHost.tree(to.host.folder.getRoot())).containsOnlyKeys("in/first", "in/last");
  }

  @ParameterizedTest(name = "by the sender: {0}")
  @ValueSource(booleans = {true, false})
  void anAbortKeepsWhatHasArrived(boolean bySender) {
    sendUncompressed();
    IntStream.range(0, 4).forEach(i -> tree.put("d/" + i, Content.random(9000, i)));
    alterFrame =
        frame -> {
          if (deliveredBytes > 12_000 && deliveredBytes <= 12_256) {
            (bySender ? from : to).interrupt();
          }
          return frame;
        };
    runLink(files(), Long.MAX_VALUE);
    assertThat(to.host.outcomes())
        .containsExactly(Outcome.VERIFIED, bySender ? Outcome.ABORTED : Outcome.CANCELLED);
    assertThat(from.host.lastAttempt().outcome())
        .isEqualTo(bySender ? Outcome.CANCELLED : Outcome.ABORTED);
    assertThat(to.host.fragments())
        .containsExactly(tree.get("d/1").take(to.host.lastAttempt().position()));
    assertThat(from.host.result.problem()).contains("d/2, d/3");
  }

  @Test
  void chatGoesBothWaysAndIsNeverTakenForALineOfTheBatch() {
    sendUncompressed();
    IntStream.range(0, 3).forEach(i -> tree.put("d/" + i, Content.random(5000, i)));
    alterFrame =
        frame -> {
          if (deliveredBytes > 2000 && deliveredBytes <= 2256) {
            from.type("#HB1#hello");
            to.type("BIN-RX 1 hello");
          }
          return frame;
        };
    assertTreeArrives();
    assertThat(to.host.chat()).containsExactly(" #HB1#hello");
    assertThat(from.host.textShown()).isEqualTo(": BIN-RX 1 hello\r");
  }

  @ParameterizedTest
  @ValueSource(strings = {"HB1.dl.", "foreign"})
  void aReceiverWithoutBatchesGetsTheFilesSinglyAndTheOperatorIsTold(String reply) {
    alterReply = frame -> frame.replace("HB1.bmrdl.", reply);
    tree.put("d/a b", Content.text("1"));
    tree.put("d/e/empty", Bytes.EMPTY);
    tree.put("d/e/c", Content.text("2"));
    to.host.protocol = reply.equals("foreign") ? BinProtocol.PLAIN : BinProtocol.DEFAULT;
    runLink(files(), Long.MAX_VALUE);
    assertThat(to.host.tree()).containsOnlyKeys("a_b", "empty", "c");
    assertThat(from.host.result.files())
        .map(TransferResult::detail)
        .containsExactly("it went as a_b", "it went as empty", "it went as c");
    assertThat(from.host.notices()).containsOnlyOnce("their paths are lost");
  }

  @Test
  void aListOfTooManyFilesOrWithACutEntryIsNoList() {
    FileList.Entry entry = new FileList.Entry("a/b", 5, Instant.ofEpochSecond(7), 9, TEXT.take(8));
    FileList full = new FileList(Collections.nCopies(64, entry), false);
    assertThat(FileList.decode(full.encode())).contains(full);
    assertThat(FileList.decode(full.encode().concat(full.encode().drop(1).take(26)))).isEmpty();
    assertThat(FileList.decode(full.encode().take(26))).isEmpty();
    assertThat(FileList.decode(Bytes.EMPTY)).isEmpty();
    assertThat(FileList.decode(Bytes.of(1))).as("empty, with more to follow").isEmpty();
  }
}
