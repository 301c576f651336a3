package org.hostbin.bbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.job.GetJob;
import org.hostbin.job.ListJob;
import org.hostbin.job.SendJob;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Listing;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What hostbin does about a peer's words, with the test playing the peer. */
class BbsBehaviourTest extends ScriptedPeer {
  private static final OutgoingFile A = Content.file("a", Content.text("A"));
  private static final String OPENBCM = "OpenBCM V1.13 (Linux)\r(N0CALL)-->";
  private static final String DPBOX = "[DP-6.00-AB1D1FHMRW$]\r(N0CALL) N0CALL de N0BBS>\r";
  private static final String LINBPQ = "[BPQ-6.0.25.23-IHJM$]\rde N0BBS>\r";

  /** What hostbin sends within three seconds of hearing this. */
  private List<String> answer(String... frames) {
    link.says(frames);
    waitSeconds(3);
    return link.take();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CRC-Fehler, keine Datei gespeichert.",
        "CRC error, no file stored.",
        "Chyba CRC, soubor nebyl ulozen.",
        "*** invalid crc",
        "<TNT>: AutoBIN-receive not successful !",
        "Checksum: 66, Received Checksum: 65"
      })
  void aBadVerdictFailsTheFileAtOnceWithThePeersWords(String verdict) {
    send(A);
    link.says("#OK#\r", verdict + "\r");
    assertThat(host.outcomes()).containsExactly(Outcome.DAMAGED);
    assertThat(host.lastAttempt().detail()).contains(verdict);
    assertThat(host.result.succeeded()).isFalse();
  }

  @Test
  void aComplaintBehindAGoodVerdictStillCounts() {
    send(List.of("BPUT a"), A);
    answer(OPENBCM);
    answer("Now waiting for AutoBIN file \"/in/a\".\r");
    link.says("#OK#\r", "BIN-RX OK (65 bit/s)\r", "Error writing to output file a\r(N0CALL)-->");
    assertThat(host.outcomes()).containsExactly(Outcome.DAMAGED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(N0CALL) N0CALL de N0BBS>\r", "(N0CALL) N0CALL de N0BBS>", "//DIR\r"})
  void aPromptOrCommandAfterTheLastByteEndsTheWait(String next) {
    send(List.of("BPUT a"), A);
    answer(DPBOX);
    answer("please start autobin transfer\r");
    link.says("#OK#\r", next);
    assertThat(host.outcomes()).containsExactly(Outcome.UNVERIFIED);
  }

  @Test
  void aPeerThatNeverConfirmsIsWaitedForOnceBetweenFiles() {
    link.onSend =
        frame -> {
          if (frame.latin1().contains("#BIN#")) {
            link.emit(new LinkEvent.Received(Content.text("#OK#\r")));
          }
        };
    send(A, A, A, A);
    waitSeconds(46);
    assertThat(host.outcomes()).hasSize(3);
    waitSeconds(45);
    assertThat(host.outcomes()).hasSize(4).containsOnly(Outcome.UNVERIFIED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NODE:N0CALL-2} Failure with N0CALL-3",
        "NODE:N0CALL-2} Busy from N0CALL-3",
        "N0CALL-2> Busy from N0CALL-3",
        "*** failure with N0CALL-3",
        "###RETRIED OUT AT NODE N0CALL-2"
      })
  void aNodesFailureEndsTheJobHoweverLongItsRetriesTake(String failure) {
    send(List.of("C 2 N0CALL-3"), A);
    waitSeconds(280);
    link.says(failure + "\r");
    assertThat(link.take()).containsExactly("C 2 N0CALL-3\r");
    assertThat(host.result.problem()).contains(failure);
  }

  @Test
  void aNodesSuccessIsFollowedByTheOfferAtOnce() {
    send(List.of("C 2 N0CALL-3"), A);
    answer();
    assertThat(answer("Connected to N0CALL-2. Welcome!\r")).isEmpty();
    waitSeconds(100);
    link.says("NODE:N0CALL-2} Connected to N0CALL-3\r");
    assertThat(link.take()).singleElement().asString().startsWith("#BIN#1#");
  }

  @Test
  void eachNodeOnThePathIsAskedForTheNext() {
    link.peer = "N0NODE";
    start(new ListJob(Call.to(Route.parse("N0BBS")).through("n0node/2, N0NODE-7"), ""));
    assertThat(answer()).containsExactly("C 2 N0NODE-7\r");
    assertThat(answer("N0NODE} Connected to N0NODE-7\r")).containsExactly("C N0BBS\r");
    assertThat(answer("N0NODE-7> Connected to N0BBS\r" + LINBPQ)).containsExactly("FILES\r");
    answer("a 1\r", "Returned to Node N0NODE-7\r");
    assertThat(host.result.problem()).isNotEmpty();
  }

  private void listThroughNode() {
    link.peer = "N0NODE";
    start(new ListJob(Call.to(Route.parse("N0BBS")).through("N0NODE"), ""));
  }

  @Test
  void aGreetingStandsInForAVerdictInUnknownWords() {
    listThroughNode();
    assertThat(answer()).containsExactly("C N0BBS\r");
    assertThat(answer("N0NODE} Verbunden mit N0BBS\r", LINBPQ)).containsExactly("FILES\r");
    answer("a 1\rde N0BBS>\r");
    assertThat(host.result.succeeded()).isTrue();
  }

  @Test
  void aGreetingStandsInForTheVerdictOfAKnownNode() {
    listThroughNode();
    assertThat(answer("Connected to N0NODE's Telnet Server\r")).containsExactly("C N0BBS\r");
    assertThat(answer(LINBPQ)).containsExactly("FILES\r");
  }

  @Test
  void aBbsThatIsTakenForANodeIsAskedOnlyOnce() {
    listThroughNode();
    assertThat(answer()).containsExactly("C N0BBS\r");
    assertThat(answer("[BPQ-6.0.25.23-IHJM$]\rde N0NODE>\r")).isEmpty();
    assertThat(answer("Invalid Command\rde N0NODE>\r")).isEmpty();
    assertThat(host.result.problem()).contains("'C N0BBS' was answered with 'Invalid Command'");
  }

  @Test
  void aPagerIsAnsweredAndTheCommandReachesThePrompt() {
    receive("L", "YAPP a");
    assertThat(answer(LINBPQ)).containsExactly("L\r");
    assertThat(answer("1\r2\r<A>bort, <CR> Continue..>")).containsExactly("\r");
    assertThat(answer("3\rde N0BBS>\r")).containsExactly("YAPP a\r");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "de N0BBS>\r",
        "de N0CALL>\r",
        "<A>bort, <CR> Continue..>",
        "File a not found\r",
        "Please enter your Name\r",
        "N0BBS>  1 2 3 4 5\r",
        "NODE:N0NODE} Failure with N0CALL-3\r"
      })
  void wordsInsideAMailAreNoReasonToAct(String quoted) {
    start(
        host.fetchJob(
            call().withLogin("name", "Tester").withLogin("password", "abcde"),
            List.of("R 1", "B")));
    assertThat(answer(LINBPQ)).containsExactly("R 1\r");
    link.says("From: N0CALL\rTo: ALL\rTitle: Help\r\rIt said:\rand then:\r" + quoted);
    waitSeconds(2);
    assertThat(answer("\rWhy?\r")).isEmpty();
    assertThat(answer("de N0BBS>\r")).containsExactly("B\r");
  }

  @Test
  void aSparePromptIsNoRefusalOfAnUpload() {
    start(SendJob.byDialect(call(), List.of(A)));
    assertThat(answer("[FBB-7.0.11-AB1FHMRX$]\r(1) N0BBS BBS>\r")).containsExactly("D\r");
    assertThat(answer("(1) N0BBS BBS>\r")).containsExactly("BPUT a\r");
    assertThat(answer("(1) [0/0kb] C:\\>")).isEmpty();
    waitSeconds(10);
    assertThat(answer("Ready to receive a with AUTOBIN protocol.\r"))
        .anyMatch(frame -> frame.startsWith("#BIN#1#"));
  }

  @Test
  void aSparePromptIsNoEmptyListing() {
    ListJob job = new ListJob(call(), "");
    start(job);
    answer(LINBPQ);
    link.says("de N0BBS>\r");
    waitSeconds(2);
    answer("a 1\rde N0BBS>\r");
    assertThat(job.listing().orElseThrow().entries())
        .extracting(Listing.Entry::name)
        .containsExactly("a");
  }

  @Test
  void aBarePromptStillEndsADownloadThatNeverStarts() {
    start(new GetJob(call(), List.of("a")));
    answer(LINBPQ);
    answer("de N0BBS>\r");
    waitSeconds(20);
    assertThat(host.result.succeeded()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"none, none, false", "maps/none, none, false", "empty, *, true", "'', *, true"})
  void aMissingFolderIsAnErrorAndAnEmptyOneIsNot(String folder, String mask, boolean succeeds) {
    start(new ListJob(call(), folder));
    answer(OPENBCM);
    answer("FileSurf:/in/> ");
    answer(
        "\rFiles in directory: /in/\rFilemask: %1$s\r\rFile \"%1$s\" not found.\rFileSurf:/in/> "
            .formatted(mask));
    assertThat(host.result.succeeded()).isEqualTo(succeeds);
  }

  @Test
  void aBbsWithoutFoldersDoesNotPassOffItsFilesAsOne() {
    start(new ListJob(call(), "maps"));
    assertThat(answer(LINBPQ)).isEmpty();
    assertThat(host.result.problem()).contains("has no command to list a folder");
  }

  @Test
  void aFileThatIsNamedLikeAnErrorIsListed() {
    ListJob job = new ListJob(call(), "");
    start(job);
    answer(LINBPQ);
    answer("a 1\rFile x not found 5\rInvalid Command\rde N0BBS>\r");
    assertThat(job.listing().orElseThrow().problem()).isEmpty();
    assertThat(job.listing().orElseThrow().entries())
        .extracting(Listing.Entry::name)
        .containsExactly("a", "File x not found");
  }

  @Test
  void aListingThatStallsIsNeverPassedOffAsWhole() {
    ListJob job = new ListJob(call(), "");
    start(job);
    answer(LINBPQ);
    link.says("a 1\r");
    waitSeconds(299);
    assertThat(host.result).isNull();
    waitSeconds(2);
    assertThat(host.result.problem()).contains("fell silent after 'FILES'");
    assertThat(job.listing().orElseThrow().lines()).containsExactly("a 1");
  }

  @Test
  void anEndlessListingIsCutOff() {
    start(new ListJob(call(), ""));
    answer(LINBPQ);
    IntStream.range(0, 101).forEach(any -> link.says("a 1\r".repeat(50)));
    assertThat(host.result.problem()).contains("over 5000 lines");
  }

  @Test
  void aSilentNodeThatTurnsDownOurGuessIsNoListing() {
    start(new ListJob(call(), ""));
    waitSeconds(20);
    assertThat(answer("NODE:N0NODE} Invalid command - Enter ? for command list\r"))
        .containsExactly("//DIR\r");
    assertThat(host.result.problem()).contains("Invalid command");
  }

  @Test
  void aBbsOfUnknownMakeGetsNoGuessedCommand() {
    start(new GetJob(call(), List.of("a")));
    assertThat(answer("[XYZ-1.0-HM$]\rN0BBS>\r")).isEmpty();
    assertThat(host.result.files())
        .singleElement()
        .extracting(TransferResult::detail)
        .asString()
        .contains("Name or write its dialect");
  }

  @Test
  void aWholePasswordNeverGoesOnTheAir() {
    start(new ListJob(call().withLogin("password", "abcde"), ""));
    assertThat(answer("Password:")).isEmpty();
    assertThat(host.result.problem())
        .contains("never sends a whole password by radio")
        .doesNotContain("abcde");
  }

  @Test
  void aChallengeIsAnsweredOnlyOnce() {
    start(new ListJob(call().withLogin("password", "abcdefghij"), ""));
    assertThat(answer("N0BBS>  5 4 3 2 1\r")).containsExactly("edcba\r");
    assertThat(answer("N0BBS>  6 7 8 9 10\r")).isEmpty();
    assertThat(host.result.problem()).contains("did not accept our login");
  }

  @Test
  void aPasswordThatIsTooShortIsNamedAsTheCause() {
    start(new ListJob(call().withLogin("password", "abc"), ""));
    assertThat(answer("N0BBS>  24 17 4 5 22\r")).isEmpty();
    assertThat(host.result.problem()).contains("too short");
  }

  @Test
  void aNameThatTheBbsCannotTakeCannotBecomeASecondCommand() {
    start(SendJob.byDialect(call(), List.of(Content.file("../a b;\rKILL", Bytes.of(1)))));
    assertThat(answer(OPENBCM)).containsExactly("FS\r");
    assertThat(answer("FileSurf:/in/> ")).singleElement().asString().matches("BPUT [\\w.]+\r");
  }

  @Test
  void aStationThatIsNotOnTheAirYetIsCalledUntilItIs() {
    Air air = new Air();
    TestStation caller = air.station("N0CALL-1");
    caller.run(
        SendJob.byDialect(
            Call.to(Route.parse("N0CALL-2")).withWaitTime(Duration.ofHours(1)), List.of(A)));
    air.waitSeconds(900);
    TestStation called = air.station("N0CALL-2");
    called.receive(false);
    air.runUntil(() -> caller.end != null);
    assertThat(caller.host.result.succeeded()).isTrue();
    assertThat(called.host.files()).containsOnlyKeys("a");
  }

  @Test
  void theWaitForAStationEndsOnTime() {
    Air air = new Air();
    TestStation caller = air.station("N0CALL-1");
    caller.run(
        new ListJob(Call.to(Route.parse("N0CALL-2")).withWaitTime(Duration.ofMinutes(10)), ""));
    air.runUntil(() -> caller.end != null);
    assertThat(air.clock.now()).isBetween(Duration.ofMinutes(10), Duration.ofMinutes(14));
    assertThat(caller.host.result.problem()).startsWith("cannot reach N0CALL-2");
  }
}
