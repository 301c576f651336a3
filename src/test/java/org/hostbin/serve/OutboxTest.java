package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.settings.ServePolicy;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutboxTest {
  private static final Bytes CONTENT = Content.random(20_000, 1);

  private final Air air = new Air();
  private final TestServer from = new TestServer(air, "N0CALL-1");
  private final TestServer to = new TestServer(air, "N0CALL-2");

  private void awaitSent(TestServer station, String path) {
    air.runUntil(() -> Files.exists(station.folder.resolve("sent").resolve(path)));
  }

  @Test
  void aDeliverySurvivesARestartOfEachSide() throws IOException {
    from.put("outbox/n0call-2/file", CONTENT);
    from.start();
    to.start();
    air.runUntil(() -> to.held() > 5000);
    from.stop();
    from.start();
    air.runUntil(() -> to.held() > 12_000);
    to.stop();
    to.start();
    awaitSent(from, "N0CALL-2/file");
    assertThat(to.site.host.files()).isEqualTo(Map.of("file", CONTENT));
    assertThat(Iterables.getLast(to.attempts()).offset()).isGreaterThan(12_000);
    assertThat(from.folder.resolve("outbox/n0call-2")).isEmptyDirectory();
  }

  @Test
  void aFileThatIsStillBeingWrittenIsNotTaken() throws IOException {
    from.start();
    to.start();
    from.put("outbox/N0CALL-2/other.part", CONTENT);
    for (int size = 100; size <= 1000; size += 100) {
      from.put("outbox/N0CALL-2/file", CONTENT.take(size));
      air.waitSeconds(10);
    }
    assertThat(to.all(LogEntry.Connected.class)).isEmpty();
    awaitSent(from, "N0CALL-2/file");
    air.waitSeconds(100);
    assertThat(to.site.host.files()).isEqualTo(Map.of("file", CONTENT.take(1000)));
  }

  @Test
  void aFileThatGrowsDuringItsDeliveryIsSentAgain() throws IOException {
    from.put("outbox/N0CALL-2/file", CONTENT.take(5000));
    from.start();
    to.start();
    air.runUntil(() -> to.held() > 0);
    from.put("outbox/N0CALL-2/file", CONTENT.take(6000));
    awaitSent(from, "N0CALL-2/file");
    assertThat(to.site.host.files()).containsValue(CONTENT.take(6000));
  }

  /** Plays a program that accepts every file and never gives a verdict. */
  private void answerWithoutConfirming(TestStation foreign) {
    foreign.callers.stream()
        .map(WatchedLink.class::cast)
        .forEach(
            link ->
                link.listen(
                    event -> {
                      if (event instanceof LinkEvent.Received data
                          && data.frame().latin1().contains("#BIN#")) {
                        link.send(Content.text("#OK#\r"));
                      }
                    }));
    foreign.callers.clear();
    air.clock.schedule(Duration.ofSeconds(1), () -> answerWithoutConfirming(foreign));
  }

  @ParameterizedTest(name = "verified-only: {0}")
  @CsvSource({"false, 1, sent", "true, 3, outbox"})
  void aFileThatIsNeverConfirmedCountsAsTheOperatorWishes(
      boolean verifiedOnly, int deliveries, String folder) throws IOException {
    answerWithoutConfirming(air.station("N0CALL-3").attach());
    from.policy = verifiedOnly ? TestServer.verifiedOnly() : ServePolicy.DEFAULT;
    from.put("outbox/N0CALL-3/file", Bytes.of(1));
    from.put("outbox/N0CALL-2/confirmed", Bytes.of(1));
    to.start();
    from.start();
    air.waitSeconds(1800);
    assertThat(from.attempts())
        .filteredOn(attempt -> attempt.outcome() == Outcome.UNVERIFIED)
        .hasSize(deliveries);
    assertThat(from.folder.resolve(folder + "/N0CALL-3/file")).exists();
    assertThat(from.folder.resolve("sent/N0CALL-2/confirmed")).exists();
  }

  @Test
  void thePausesGrowUntilTheStationIsHeard() throws IOException {
    from.put("outbox/N0CALL-2/file", Bytes.of(1));
    from.put("outbox/stray.txt", Bytes.of(1));
    from.start();
    air.runUntil(() -> from.all(LogEntry.Notice.class).size() == 6);
    assertThat(from.all(LogEntry.Notice.class))
        .extracting(notice -> notice.message().replaceFirst(".* is (in )?", ""))
        .containsExactly("left alone.", "1 min.", "2 min.", "4 min.", "8 min.", "16 min.");
    to.put("outbox/N0CALL-1/back", Bytes.of(2));
    to.start();
    air.waitSeconds(90);
    assertThat(to.site.host.files()).containsOnlyKeys("file");
    assertThat(from.site.host.files()).containsOnlyKeys("back");
  }

  @Test
  void stationsThatRefuseEachOthersFilesCallLessAndLessButDeliverTheRest() throws IOException {
    for (TestServer station : List.of(from, to)) {
      String folder = "outbox/" + (station == from ? to : from).site.call;
      station.policy = ServePolicy.DEFAULT.withMaxFileBytes(10);
      station.put(folder + "/big", CONTENT);
      station.put(folder + "/small", Bytes.of(1));
      station.start();
    }
    air.waitSeconds(7200);
    assertThat(to.site.host.files()).containsOnlyKeys("small");
    assertThat(from.site.host.files()).containsOnlyKeys("small");
    assertThat(from.all(LogEntry.Connected.class)).hasSizeBetween(8, 20);
  }
}
