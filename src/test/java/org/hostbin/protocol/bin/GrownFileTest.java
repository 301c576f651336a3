package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;

class GrownFileTest extends TwoEngines {
  private static final Bytes OLD = Content.random(20_000, 1);
  private static final Bytes GROWN = OLD.concat(Content.random(3000, 2));

  private void store(String name, Bytes content) throws IOException {
    Files.write(Files.createDirectories(to.host.folder).resolve(name), content.toArray());
  }

  private void assertArrivesAs(String name, Bytes content, long offset) {
    runLink(content, Long.MAX_VALUE);
    assertThat(to.host.files()).containsEntry(name, content);
    assertThat(from.host.lastAttempt().outcome()).isEqualTo(Outcome.VERIFIED);
    assertThat(from.host.lastAttempt().offset()).isEqualTo(offset);
    assertThat(to.host.lastAttempt().offset()).isEqualTo(offset);
  }

  @Test
  void aTenthMoreOfARealLogTakesUnder400BytesOnTheAir() throws IOException {
    Bytes log =
        Bytes.copyOf(
            Files.readAllBytes(Needs.shared("samples/operators").resolve("log-wsjtx.adi")));
    Bytes old = log.take(log.size() * 10 / 11);
    store("file", old);
    assertArrivesAs("file-1", log, old.size());
    assertThat(to.host.files()).isEqualTo(Map.of("file", old, "file-1", log));
    long replies = to.link.sent.stream().mapToInt(Bytes::size).sum();
    assertThat(deliveredBytes + replies).isLessThan(400);
    assertThat(from.host.airBytes).containsExactly(deliveredBytes + replies);
    assertThat(to.host.airBytes).isEqualTo(from.host.airBytes);
  }

  @Test
  void eachNewVersionBuildsOnTheOneBefore() throws IOException {
    store("file", OLD);
    assertArrivesAs("file-1", GROWN, OLD.size());
    assertArrivesAs("file-2", GROWN.concat(Bytes.of(1)), GROWN.size());
    assertThat(to.host.lastAttempt().detail()).contains("earlier version");
  }

  @Test
  void closingLinesThatHaveMovedCostLittle() throws IOException {
    Bytes closing = Content.text("</trkseg></trk></gpx>\n");
    store("file", OLD.concat(closing));
    assertArrivesAs("file-1", GROWN.concat(closing), OLD.size() + closing.size() - 256);
  }

  @Test
  void anotherStationsFileOfThatNameDoesNotHideOurs() throws IOException {
    store("file", OLD);
    store("file-1", Content.random(22_000, 3));
    assertArrivesAs("file-2", GROWN, OLD.size());
  }

  @Test
  void aFileThatHasChangedInsideIsSentWhole() throws IOException {
    store("file", Bytes.of(OLD.at(0) ^ 1).concat(OLD.drop(1)));
    assertArrivesAs("file-1", GROWN, 0);
  }

  @Test
  void theNewEndResumesAfterABreak() throws IOException {
    store("file", OLD);
    runLink(GROWN, 2000);
    int held = to.host.fragments().get(0).size();
    assertThat(held).isGreaterThan(OLD.size() + 1500);
    assertArrivesAs("file-1", GROWN, held);
  }

  @Test
  void aDamagedOpeningForgetsNeitherAnEarlierVersionNorAFinishedCopy() throws IOException {
    store("file", OLD);
    alterFrame =
        frame ->
            to.link.sent.size() == 1
                ? frame.replaceFirst("^(#HB1#.{8}#\\d+#)...", "$1AAA").replace("#20000#", "#2000x#")
                : frame;
    assertArrivesAs("file-1", GROWN, OLD.size());
    assertArrivesAs("file-1", GROWN, GROWN.size());
    assertThat(to.host.files()).hasSize(2);
    assertThat(to.link.sent.get(1).latin1()).contains("AGAIN");
  }

  @Test
  void anOverheardProofIsWorthNothingLater() throws IOException {
    store("file", OLD);
    runLink(GROWN, 1);
    String token = to.link.sent.get(0).latin1();
    to.waitSeconds(1);
    runLink(GROWN, 1);
    assertThat(to.link.sent.get(0).latin1()).isNotEqualTo(token);
    PrefixHash old = PrefixHash.of(FileViews.of(OLD), OLD.size());
    assertThat(old.proof(ExtensionTag.in(token.strip()).orElseThrow()))
        .isNotEqualTo(
            old.proof(ExtensionTag.in(to.link.sent.get(0).latin1().strip()).orElseThrow()));
  }

  @Test
  void theLongestOfManyVersionsIsFound() throws IOException {
    for (int number = 2; number < 150; number++) {
      store("file-" + number, OLD.take(2000 + number));
    }
    assertArrivesAs("file", OLD.take(3000), 2149);
    assertArrivesAs("file-1", OLD.take(4000), 3000);
  }

  @Test
  void aSenderWithoutChecksSendsTheWholeFile() throws IOException {
    sendUnchecked();
    store("file", OLD);
    assertArrivesAs("file-1", GROWN, 0);
  }

  @Test
  void aCallerThatCannotProveItHasTheStartGetsNoCopyOfIt() throws IOException {
    store("file", OLD);
    to.receive();
    to.link.says(ScriptedPeer.header(GROWN, "file"));
    ExtensionTag tag = ExtensionTag.in(to.link.take().get(0).strip()).orElseThrow();
    assertThat(tag.held())
        .contains(PrefixHash.of(FileViews.of(OLD), OLD.size()).asEarlierVersion());
    to.link.says(
        new OpeningLine(OLD.size(), "A".repeat(22), true, tag.held().get(0).hash()).format(tag));
    assertThat(to.link.take()).singleElement().asString().matches("\rBIN-RX AGAIN .*\r");
    assertThat(to.host.fragments()).allMatch(Bytes::isEmpty);
  }
}
