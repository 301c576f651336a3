package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.hostbin.files.OutboxFile;
import org.hostbin.files.OutboxFolder;
import org.hostbin.job.GetJob;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listing;
import org.hostbin.serve.StationStatus.Sample;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the web page sees of a station and does to it, on the virtual clock. */
class StationControlTest {
  private static final Route PEER = Route.parse("N0CALL-2");

  private final Air air = new Air();
  private final TestServer station = new TestServer(air, "N0CALL-1");

  private StationStatus status() {
    return station.server.control.status();
  }

  private StationStatus.Waiting waiting() {
    return Iterables.getOnlyElement(status().queue());
  }

  @Test
  void theQueueSaysWhyItWaitsAndTryNowEndsThePause() throws IOException {
    station.put("outbox/N0CALL-2/a", Content.text("1"));
    station.start();
    assertThat(waiting().why()).contains("no longer being written");
    air.runUntil(() -> waiting().nextTry().filter(time -> time.toMinutes() >= 4).isPresent());
    assertThat(waiting().why()).startsWith("The last try failed: cannot reach N0CALL-2");

    TestStation peer = air.station("N0CALL-2");
    peer.receive(false);
    station.server.control.tryNow(PEER);
    air.waitSeconds(40);
    assertThat(peer.host.files()).containsOnlyKeys("a");
    assertThat(status().queue()).isEmpty();
  }

  @Test
  void onlyTheFilesThatAreKnownToBeWholeGoAtOnce() throws IOException {
    TestStation peer = air.station("N0CALL-2");
    peer.receive(false);
    station.start();
    station.put("outbox/N0CALL-2/whole", Content.text("1"));
    station.put("outbox/N0CALL-2/growing", Content.text("2"));
    station.server.control.deliverNow(
        PEER, List.of(station.folder.resolve("outbox/N0CALL-2/whole")));
    air.waitSeconds(12);
    assertThat(peer.host.files()).containsOnlyKeys("whole");
  }

  @ParameterizedTest(name = "while it is collected: {0}")
  @ValueSource(booleans = {true, false})
  void aCancelledFileStopsAndIsKeptAndTheOthersGo(boolean isCollected) throws IOException {
    station.put("outbox/N0CALL-2/a", Content.random(50_000, 1));
    station.put("outbox/N0CALL-2/b", Content.text("2"));
    station.start();
    TestStation peer = air.station("N0CALL-2");
    if (isCollected) {
      peer.run(new GetJob(Call.to(Route.parse("N0CALL-1")), List.of()));
    } else {
      peer.receive(false);
    }
    air.runUntil(() -> peer.host.position() > 3000);
    for (OutboxFile file : station.server.control.withdraw(PEER, "a"::equals)) {
      OutboxFolder.in(station.folder).moveToCancelled(file);
    }
    assertThat(waiting().files()).hasSize(1);
    air.runUntil(() -> peer.end != null);
    assertThat(peer.host.position()).isLessThan(10_000);
    peer.receive(false);
    air.waitSeconds(55);
    assertThat(peer.host.files()).containsOnlyKeys("b");
    assertThat(station.folder.resolve("outbox/.cancelled/N0CALL-2/a")).hasSize(50_000);
    assertThat(station.log.toString()).doesNotContain("left alone");
  }

  @Test
  void cancellingAnotherFileLeavesACollectionAlone() throws IOException {
    station.put("outbox/N0CALL-2/a", Content.random(20_000, 1));
    station.start();
    TestStation peer = air.station("N0CALL-2");
    peer.run(new GetJob(Call.to(Route.parse("N0CALL-1")), List.of()));
    air.runUntil(() -> peer.host.position() > 3000);
    station.put("outbox/N0CALL-2/later", Content.text("2"));
    air.waitSeconds(10);
    assertThat(station.server.control.withdraw(PEER, "later"::equals)).hasSize(1);
    air.runUntil(() -> peer.end != null);
    assertThat(peer.host.files()).containsOnlyKeys("a");
  }

  @Test
  void aLinkShowsItsRateAndRetriesAndGoesAWhileAfterItsEnd() throws IOException {
    station.start();
    TestStation peer = air.station("N0CALL-2");
    peer.send("N0CALL-1", 0, Content.file("a", Content.random(100_000, 1)));
    air.waitSeconds(200);
    StationStatus.Link link = Iterables.getOnlyElement(status().links());
    assertThat(link.transfer().orElseThrow().position()).isGreaterThan(15_000);
    assertThat(
            link.samples().stream()
                .skip(30)
                .mapToLong(Sample::bytesPerSecond)
                .average()
                .orElseThrow())
        .isBetween(100.0, 140.0);

    station.server.control.disconnect(link.id());
    air.waitSeconds(200);
    assertThat(status().links())
        .singleElement()
        .matches(ended -> ended.state() == Connection.State.ENDED);
    air.clock.advance(Duration.ofMinutes(5));
    assertThat(status().links()).isEmpty();
  }

  @Test
  void oneFetchRunsAtATimeAndADownloadKeepsTheListing() throws IOException {
    TestServer peer = new TestServer(air, "N0CALL-2");
    peer.put("map", Content.text("1"));
    peer.start();
    station.start();
    station.server.control.list(PEER, "");
    assertThatThrownBy(() -> station.server.control.get(PEER, List.of()))
        .hasMessage("Another fetch is still running.");
    air.runUntil(() -> !status().fetch().orElseThrow().isRunning());
    station.server.control.get(PEER, List.of("map", "none"));
    air.runUntil(() -> !status().fetch().orElseThrow().isRunning());

    StationStatus.Fetch fetch = status().fetch().orElseThrow();
    assertThat(fetch.filesReceived()).isOne();
    assertThat(fetch.problem()).contains("none", "no such file");
    assertThat(fetch.listing().orElseThrow().entries())
        .map(Listing.Entry::name)
        .containsExactly("map");
    assertThat(station.site.host.files()).containsOnlyKeys("map");
  }

  @Test
  void withoutItsTncItSaysSoAndKeepsTheQueue() throws IOException {
    station.start();
    station.site.unplug();
    air.waitSeconds(30);
    station.put("outbox/N0CALL-2/a", Content.text("1"));
    air.waitSeconds(10);
    assertThat(status().tncProblem()).isPresent();
    assertThat(waiting().why()).isEqualTo("Waiting for the TNC.");
    assertThatThrownBy(() -> station.server.control.list(PEER, "")).hasMessage("There is no TNC.");
    station.site.pluggedIn = true;
    air.waitSeconds(100);
    assertThat(status().tncProblem()).isEmpty();
  }
}
