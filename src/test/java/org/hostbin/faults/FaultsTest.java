package org.hostbin.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hostbin.files.DownloadFolder;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the first seeds of {@link FaultRuns} and the regression seeds, and shows that the checks
 * catch a broken engine.
 */
class FaultsTest {
  private static final int BATCH = 25;

  private static Scenario.Result run(long seed) {
    return Scenario.run(Plan.of(seed), UnaryOperator.identity(), line -> {});
  }

  @ParameterizedTest(name = "from seed {0}")
  @ValueSource(
      ints = {
        1, 26, 40_001, 400_001, 1_000_001, 5_000_001, 5_000_026, 5_000_051, 5_000_076, 5_000_101,
        5_000_126, 5_000_151, 5_000_176
      })
  void thePromiseHolds(int first) {
    for (int seed = first; seed < first + BATCH; seed++) {
      assertThat(run(seed).violations())
          .as("replay it with: mvn -q -Dquick -Pfaults -Dseeds=%s verify", seed)
          .isEmpty();
    }
  }

  /**
   * These seeds cover: a kill just before a file got its name; our callsign, and a caller's,
   * changed on the cable; a restarted sender's words in a fragment; ways for the rest of a file to
   * be read as text; a header whose CRC was garbled; an abort before the first frame; a KISS modem
   * whose limit was missed, or only imagined; a retry timer that grew with every loss; a node whose
   * verdict was garbled; frames from before a reset at the end of a fragment; a node's text behind
   * a header; an abort before the reply; an XMODEM sender that was one ACK ahead; a kill inside a
   * future; a damaged promise of a verdict; and a node's text behind the header of a hostbin that
   * is a BBS.
   */
  @ParameterizedTest
  @ValueSource(
      ints = {
        4682, 6922, 19513, 16170, 5550, 6464, 10013, 13432, 15652, 23428, 29060, 34473, 35300,
        39975, 600_224, 602_244, 709_764, 900_180, 901_228, 1_003_683, 1_005_084, 1_101_212,
        1_102_333, 5_000_819, 5_002_548, 5_006_092, 6_166_770, 6_168_900, 7_275_753
      })
  void thePromiseHoldsForRegressionSeeds(int seed) {
    assertThat(run(seed).violations()).isEmpty();
  }

  @Test
  void aKillAtAnyStepOfStoringAFileLosesNothing() throws IOException {
    Offer offer = new Offer("a", 9, OptionalInt.of(48879), Optional.of(Content.DATE));
    boolean killed = true;
    for (int steps = 0; killed; steps++) {
      Disk disk = new Disk();
      DiskView first = new DiskView(disk);
      IncomingFile file =
          new DownloadFolder(first.path("/in")).open("A", offer, Optional.empty(), true);
      file.write(0, Content.text("123456789"));
      first.killAfter(steps);
      killed = catchThrowable(file::commit) != null;
      first.kill();

      IncomingFile again =
          new DownloadFolder(new DiskView(disk).path("/in"))
              .open("A", offer, Optional.empty(), true);
      assertThat(again.size() == 9 || again.finishedCopy().isPresent())
          .as("step %s", steps)
          .isTrue();
      again.truncate(0);
      assertThat(TestHost.contents(disk.files.getPath("/in"), "").values())
          .isSubsetOf(Content.text("123456789"));
    }
  }

  @Test
  void aSeedRepeatsExactly() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    Scenario.run(Plan.of(157), UnaryOperator.identity(), first::add);
    Scenario.run(Plan.of(157), UnaryOperator.identity(), second::add);
    assertThat(second).isEqualTo(first).anyMatch(line -> line.contains("FAULT "));
  }

  @ParameterizedTest
  @EnumSource
  void aBrokenEngineIsCaught(Sabotage sabotage) {
    Stream<String> violations =
        IntStream.rangeClosed(1, 1000)
            .mapToObj(Plan::of)
            .filter(plan -> plan.protocol() == Plan.Protocol.EXTENDED)
            .filter(plan -> plan.programs() == Plan.ProgramPair.SEND_TO_RECEIVE)
            .flatMap(plan -> Scenario.run(plan, sabotage, line -> {}).violations().stream());
    assertThat(violations.filter(text -> text.contains(sabotage.expectedViolation)).findFirst())
        .isPresent();
  }
}
