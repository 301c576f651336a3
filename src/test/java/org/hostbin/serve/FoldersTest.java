package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.job.GetJob;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders and batches between whole stations, on the simulated channel. */
class FoldersTest {
  private static final Map<String, Bytes> TREE =
      new TreeMap<>(
          Map.of(
              "maps/a b.txt", Content.prose(500, 1),
              "maps/east/big.bin", Content.random(9000, 2),
              "maps/east/empty", Bytes.EMPTY,
              "maps/z", Content.random(2000, 3)));

  private final Air air = new Air();
  private final TestServer station = new TestServer(air, "N0CALL-1");
  private final TestStation other = air.station("N0CALL-2");

  private void putTree(String prefix) throws IOException {
    for (Map.Entry<String, Bytes> file : TREE.entrySet()) {
      station.put(prefix + file.getKey(), file.getValue());
    }
  }

  private List<Outcome> upload(List<OutgoingFile> files) {
    other.end = null;
    other.send("N0CALL-1", 0, files.toArray(OutgoingFile[]::new));
    air.runUntil(() -> other.end != null);
    return other.end.job().files().stream().map(TransferResult::outcome).toList();
  }

  @ParameterizedTest(name = "get ''{0}'', cut: {1}")
  @CsvSource({"maps, false", "maps/, true", "'', false", "'', true"})
  void aFolderIsFetchedFromTheShareOrTheOutbox(String name, boolean isCut) throws IOException {
    putTree(name.isEmpty() ? "outbox/N0CALL-2/" : "");
    station.start();
    Call call = Call.to(Route.parse("N0CALL-1")).withRetries(3);
    other.run(new GetJob(call, name.isEmpty() ? List.of() : List.of(name)));
    if (isCut) {
      air.runUntil(() -> other.host.position() > 4000);
      air.channel.setCut(true);
      air.waitSeconds(200);
      air.channel.setCut(false);
    }
    air.runUntil(() -> other.end != null);
    assertThat(other.end.job().succeeded()).as("%s", other.end).isTrue();
    assertThat(other.end.job().files()).hasSize(TREE.size());
    assertThat(other.host.tree()).isEqualTo(TREE);
    assertThat(other.host.attempts())
        .filteredOn(result -> result.name().endsWith("big.bin") && result.outcome().isComplete())
        .singleElement()
        .matches(result -> isCut == result.offset() > 4000);
  }

  @Test
  void theOutboxDeliversAFolderAndMovesItToSent() throws IOException {
    putTree("outbox/N0CALL-2/");
    other.receive(false);
    station.start();
    air.runUntil(() -> other.end != null);
    assertThat(other.host.tree()).isEqualTo(TREE);
    assertThat(TestHost.tree(station.folder.resolve("sent/N0CALL-2"))).isEqualTo(TREE);
    assertThat(station.folder.resolve("outbox/N0CALL-2")).isEmptyDirectory();
  }

  @Test
  void aDeliveredFileThatCannotBeMovedGoesOnlyOnce() throws IOException {
    station.put("outbox/N0CALL-2/one", Content.text("1"));
    station.put("sent/N0CALL-2", Content.text("a file in the way"));
    other.receive(false);
    station.start();
    air.runUntil(() -> other.end != null);
    station.stop();
    station.start();
    air.waitSeconds(600);
    assertThat(station.all(LogEntry.Connected.class)).hasSize(1);
    assertThat(station.log.toString()).contains("Cannot move");
    assertThat(air.channel.totals().frames()).isLessThan(20);

    station.stop();
    Files.delete(station.folder.resolve("sent/N0CALL-2"));
    station.start();
    assertThat(station.folder.resolve("sent/N0CALL-2/one")).hasContent("1");
  }

  @Test
  void anUploadCannotMakeTheStationTransmit() throws IOException {
    station.start();
    assertThat(upload(List.of(Content.fileAt("outbox/N0CALL-3/x", Content.text("1")))))
        .containsExactly(Outcome.VERIFIED);
    long frames = air.channel.totals().frames();
    air.waitSeconds(600);
    assertThat(air.channel.totals().frames()).isEqualTo(frames);
    assertThat(other.host.lastAttempt().detail()).isEqualTo("it is stored as outbox-1/N0CALL-3/x");
  }

  @Test
  void sizeAndQuotaHoldForAWholeBatchAndForTheNext() throws IOException {
    station.policy = TestServer.policy(40_000, 0, List.of(), List.of());
    station.start();
    List<OutgoingFile> files =
        Streams.mapWithIndex(
                IntStream.of(15_000, 20_001, 15_000, 15_000, 15_000, 100),
                (size, place) -> Content.fileAt("d/" + place, Content.prose(size, place)))
            .toList();
    assertThat(upload(files))
        .containsExactly(
            Outcome.VERIFIED,
            Outcome.REFUSED,
            Outcome.VERIFIED,
            Outcome.REFUSED,
            Outcome.REFUSED,
            Outcome.VERIFIED);
    assertThat(other.end.job().files().get(1).detail()).contains("up to 20000 bytes");
    assertThat(other.end.job().files().get(4).detail()).contains("the upload folder is full");
    assertThat(upload(List.of(Content.file("more", Content.prose(5000, 2)))))
        .containsExactly(Outcome.REFUSED);
    Files.delete(station.folder.resolve(files.get(0).path()));
    assertThat(upload(List.of(Content.file("more", Content.prose(5000, 2)))))
        .containsExactly(Outcome.VERIFIED);
  }

  @Test
  void tinyFilesAndTheirFoldersCountAsBlocks() throws IOException {
    station.policy = TestServer.policy(10 * 4096, 0, List.of(), List.of());
    station.start();
    List<Outcome> outcomes =
        upload(
            IntStream.range(0, 70)
                .mapToObj(i -> Content.fileAt(i + "/x", Content.text("" + i)))
                .toList());
    assertThat(outcomes).filteredOn(Outcome::isComplete).hasSize(5);
  }

  @Test
  void aSenderWhoseFilesAreAllRefusedIsStopped() throws IOException {
    station.policy = TestServer.policy(2 * 4096, 0, List.of(), List.of());
    station.start();
    List<Outcome> outcomes =
        upload(
            IntStream.range(0, 1000)
                .mapToObj(i -> Content.fileAt("d/" + i, Content.text("" + i)))
                .toList());
    assertThat(outcomes).hasSizeBetween(256, 400).endsWith(Outcome.ABORTED);
    assertThat(other.host.lastAttempt().detail()).contains("files in a row were refused");
  }

  @ParameterizedTest(name = "each answer takes {0} s")
  @ValueSource(ints = {0, 200})
  void theLibrarySendsAFolderAndAListenerDecidesOnEachFile(int seconds) throws IOException {
    putTree("");
    Path link = Files.createSymbolicLink(station.folder.resolve("maps/link"), station.folder);
    List<String> asked = new ArrayList<>();
    other.open(
        new Listener() {
          @Override
          public void offered(Connection connection, FileOffer offer) {
            asked.add(offer.name());
            air.clock.schedule(
                Duration.ofSeconds(seconds),
                offer.length() > 5000 ? () -> offer.reject("too big") : offer::accept);
          }
        });
    TestHost sender = station.site.host;
    Connection connection = station.site.open(sender).call(Route.parse("N0CALL-2"));
    CompletableFuture<TransferResult> result = connection.send(link.getParent(), Protocols.bin());
    air.runUntil(result::isDone);

    assertThat(asked).containsExactly("a_b.txt", "maps/east/big.bin", "maps/east/empty", "maps/z");
    assertThat(other.host.tree()).containsOnlyKeys("maps/a b.txt", "maps/east/empty", "maps/z");
    assertThat(result.join().name()).isEqualTo("maps/east/big.bin");
    assertThat(result.join().detail()).contains("too big");
    assertThat(sender.notices()).contains("Passed over: maps/link (a link).");

    Files.delete(station.folder.resolve("maps/east/big.bin"));
    result = connection.send(link.getParent(), Protocols.bin());
    air.runUntil(result::isDone);
    assertThat(result.join())
        .isEqualTo(new TransferResult("maps", 2500, 0, 2500, Outcome.VERIFIED, "3 files"));
  }
}
