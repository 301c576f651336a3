package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.job.GetJob;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Program;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A caller fetches what waits for it in the outbox, and shared files by wildcard. */
class CollectingTest {
  private static final Bytes ONE = Content.random(3000, 1);
  private static final Bytes TWO = Content.random(12_000, 2);
  private static final Call CALL = Call.to(Route.parse("N0CALL-1")).withRetries(3);

  private final Air air = new Air();
  private final TestServer station = new TestServer(air, "N0CALL-1");

  private TestStation startCaller(boolean withGet, String... names) {
    TestStation caller = air.station("N0CALL-2");
    Job job = withGet ? new GetJob(CALL, List.of(names)) : caller.host.fetchJob(CALL, List.of());
    caller.run(job);
    return caller;
  }

  private JobResult awaitResult(TestStation caller) {
    air.runUntil(() -> caller.end != null);
    return caller.end.job();
  }

  private void putWaitingFiles() throws IOException {
    station.put("outbox/N0CALL-2/one", ONE);
    station.put("outbox/n0call-2 via N0CALL-5/two", TWO);
    station.put("outbox/N0CALL-3/other", ONE);
  }

  private void assertAllWereCollected(Map<String, Bytes> received) {
    assertThat(received).isEqualTo(Map.of("one", ONE, "two", TWO));
    assertThat(TestHost.contents(station.folder.resolve("sent/N0CALL-2"), "")).isEqualTo(received);
    assertThat(station.folder.resolve("outbox/N0CALL-3/other")).exists();
  }

  @ParameterizedTest(name = "with get: {0}")
  @ValueSource(booleans = {true, false})
  void aCallerGetsItsOwnFilesOnItsOwnLink(boolean withGet) throws IOException {
    putWaitingFiles();
    station.start();
    TestStation caller = startCaller(withGet);
    JobResult result = awaitResult(caller);
    assertThat(result.succeeded()).as("%s", result).isTrue();
    assertThat(result.files()).hasSize(2);
    assertAllWereCollected(caller.host.files());
    assertThat(station.all(LogEntry.Connected.class))
        .hasSize(1)
        .noneMatch(LogEntry.Connected::weCalled);
  }

  @ParameterizedTest(name = "with get: {0}, cut after {1} files")
  @CsvSource({"true, 0", "true, 1", "false, 0", "false, 1"})
  void aBreakInOrBetweenTheFilesLosesNone(boolean withGet, int filesBeforeCut) throws IOException {
    station.put("outbox/N0CALL-2/one", ONE);
    station.put("outbox/N0CALL-2/two", TWO);
    station.start();
    TestStation caller = startCaller(withGet);
    air.runUntil(
        () -> caller.host.attempts().size() == filesBeforeCut && caller.host.position() > 0);
    air.channel.setCut(true);
    air.waitSeconds(200);
    air.channel.setCut(false);
    JobResult result = awaitResult(caller);
    assertThat(result.succeeded()).as("%s", result).isTrue();
    assertThat(caller.host.files()).isEqualTo(Map.of("one", ONE, "two", TWO));
  }

  @ParameterizedTest(name = "{0} s after the station has started")
  @ValueSource(ints = {12, 15, 18, 25, 40, 70, 100, 170})
  void itDoesNotMatterThatTheStationIsTryingToCallUs(int seconds) throws IOException {
    station.put("outbox/N0CALL-2/one", ONE);
    station.put("outbox/N0CALL-2/two", TWO);
    station.start();
    air.waitSeconds(seconds);
    TestStation caller = startCaller(true);
    JobResult result = awaitResult(caller);
    assertThat(result.succeeded()).as("%s", result).isTrue();
    assertThat(caller.host.files()).isEqualTo(Map.of("one", ONE, "two", TWO));
  }

  @ParameterizedTest(name = "get ''{0}''")
  @ValueSource(strings = {"", "*"})
  void aFileThatVanishesInMidSeriesIsAFailure(String name) throws IOException {
    String folder = name.isEmpty() ? "outbox/N0CALL-2/" : "";
    station.put(folder + "a", TWO);
    station.put(folder + "b", ONE);
    station.start();
    TestStation caller = name.isEmpty() ? startCaller(true) : startCaller(true, name);
    air.runUntil(() -> caller.host.position() > 0);
    Files.delete(station.folder.resolve(folder + "b"));
    JobResult result = awaitResult(caller);
    assertThat(caller.host.files()).containsOnlyKeys("a");
    assertThat(result.succeeded()).isFalse();
    assertThat(result.toString()).contains("name=b", "the sender could not read it");
  }

  @ParameterizedTest(name = "get ''{0}''")
  @ValueSource(strings = {"", "*"})
  void aStationThatHangsUpBetweenTwoFilesHasNotSentThemAll(String name) {
    ScriptedPeer caller = new ScriptedPeer();
    caller.start(new GetJob(caller.call(), name.isEmpty() ? List.of() : List.of(name)));
    caller.link.says("Unattended hostbin station. Type //HELP.\rN0CALL-2>\r");
    caller.waitSeconds(3);
    caller.link.says(ScriptedPeer.header(Content.text("abc"), "a"), "abc");
    caller.link.ends(LinkEvent.Cause.CLOSED);
    assertThat(caller.host.files()).containsOnlyKeys("a");
    assertThat(caller.host.result.succeeded()).isFalse();
  }

  @Test
  void ofTwoFilesWithOneNameOnlyTheDeliveredOneMoves() throws IOException {
    TestServer other = new TestServer(air, "N0CALL-2");
    other.policy = TestServer.policy(1_000_000, 0, List.of(), List.of());
    station.put("outbox/N0CALL-2/a", ONE);
    station.put("outbox/n0call-2/a", Content.random(30_000, 1));
    station.start();
    other.start();
    air.waitSeconds(200);
    assertThat(station.folder.resolve("outbox/n0call-2/a")).exists();
    assertThat(TestHost.contents(station.folder.resolve("sent/N0CALL-2"), ""))
        .isEqualTo(Map.of("a", ONE));
  }

  @Test
  void nothingWaitingIsNoFailureAndTakesNoTime() throws IOException {
    station.start();
    Duration start = air.clock.now();
    TestStation caller = startCaller(true);
    JobResult result = awaitResult(caller);
    assertThat(result).isEqualTo(new JobResult(List.of(), ""));
    assertThat(air.clock.now().minus(start)).isLessThan(Duration.ofSeconds(30));
    assertThat(caller.host.textShown()).contains("No files are waiting").doesNotContain("COLLECT");
  }

  @Test
  void aStationThatDoesNotKnowTheCommandIsAFailure() {
    new Program(air.station("N0CALL-3"));
    TestStation caller = air.station("N0CALL-2");
    caller.run(new GetJob(Call.to(Route.parse("N0CALL-3")), List.of()));
    assertThat(awaitResult(caller).problem()).startsWith("cannot collect");
  }

  @Test
  void aPersonIsToldAndTypesTheCommandAndWhatIsRefusedStays() throws IOException {
    putWaitingFiles();
    station.start();
    TestStation site = air.station("N0CALL-2");
    Program person = new Program(site);
    person.onOffer = offer -> acceptOnly("two", offer);
    Connection link = person.tnc.call(CALL);
    air.runUntil(
        () ->
            person
                .text
                .toString()
                .endsWith("2 files are waiting for you. Type //COLLECT.\rN0CALL-1>\r"));
    link.sendLine(Content.text("//col"));
    air.runUntil(() -> person.results.size() == 2 && person.text.toString().split(">").length > 2);
    assertThat(person.offers).allMatch(FileOffer::wasRequested);
    assertThat(site.host.files()).containsOnlyKeys("two");
    assertThat(station.folder.resolve("outbox/N0CALL-2/one")).exists();
    assertThat(station.folder.resolve("sent/N0CALL-2/two")).exists();
  }

  private static void acceptOnly(String name, FileOffer offer) {
    if (offer.name().equals(name)) {
      offer.accept();
    } else {
      offer.reject("no");
    }
  }

  @Test
  void twoStationsExchangeAllTheirFilesOnOneLink() throws IOException {
    TestServer other = new TestServer(air, "N0CALL-2");
    for (int n = 0; n < 25; n++) {
      station.put("outbox/N0CALL-2/a" + n, ONE.take(n + 1));
    }
    station.start();
    other.start();
    air.waitSeconds(10);
    other.put("outbox/N0CALL-1/one", ONE);
    other.put("outbox/N0CALL-1/two", TWO);
    air.runUntil(() -> Files.exists(station.folder.resolve("sent/N0CALL-2/a24")));
    air.waitSeconds(300);
    assertThat(other.site.host.files()).hasSize(25);
    assertThat(station.site.host.files()).isEqualTo(Map.of("one", ONE, "two", TWO));
    assertThat(other.folder.resolve("outbox/N0CALL-1")).isEmptyDirectory();
    assertThat(station.all(LogEntry.Connected.class)).hasSize(1);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "*.txt, a.txt;B.TXT;my note.txt",
    "?.txt, a.txt;B.TXT",
    "my note.txt, my note.txt",
    "my n*, my note.txt",
    "sub/*.*, c",
    "*, a.txt;B.TXT;my note.txt;x.bin"
  })
  void wildcardsAndSpacesInAName(String name, String expected) throws IOException {
    for (String file : List.of("a.txt", "B.TXT", "my note.txt", "x.bin", ".hidden.txt", "sub/c")) {
      station.put(file, Content.text(file));
    }
    station.start();
    JobResult result = awaitResult(startCaller(true, name));
    assertThat(result.succeeded()).as("%s", result).isTrue();
    assertThat(result.files())
        .extracting(TransferResult::name)
        .containsExactly(expected.split(";"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "*.zip, no file matches",
    "outbox/N0CALL-3/*, no such file",
    "../*, no such file",
    "*/other, no such file"
  })
  void aWildcardReachesNothingThatIsNotShared(String name, String words) throws IOException {
    station.put("outbox/N0CALL-3/other", ONE);
    station.start();
    TestStation caller = startCaller(true, name);
    assertThat(awaitResult(caller).files())
        .singleElement()
        .extracting(TransferResult::detail)
        .asString()
        .contains(words);
    assertThat(caller.host.files()).isEmpty();
  }
}
