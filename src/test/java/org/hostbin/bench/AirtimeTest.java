package org.hostbin.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Channel time is virtual and the same on every machine, so its targets can be tests. */
class AirtimeTest {
  @Test
  void theSimulatorAgreesWithTheRealFirmware() {
    for (TableRow row : List.of(TableRow.FIRST, TableRow.FOURTH)) {
      assertThat(row.simulated()).isCloseTo(row.bytesPerSecond(), withinPercentage(2));
    }
  }

  @Test
  void randomDataFillsTheChannelButCannotBeatIt() {
    assertThat(AirRuns.rate(BinProtocol.DEFAULT, AirRuns.RANDOM, 0, 1)).isBetween(120.0, 137.0);
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3})
  void aTenthOfTheFramesLostLeavesOverHalfTheRate(long seed) {
    assertThat(AirRuns.rate(BinProtocol.DEFAULT, AirRuns.RANDOM, 0.1, seed))
        .isGreaterThanOrEqualTo(65);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"alice29.txt, 480", "paper5, 300", "cp.html, 400", "geo, 260", "fireworks.jpeg, 155"})
  void compressionPassesTheLimitOfTheLink(String name, double target) throws IOException {
    assertThat(AirRuns.rate(BinProtocol.DEFAULT, AirRuns.sample(name), 0, 1))
        .isGreaterThanOrEqualTo(target);
  }

  @Test
  void aFileThatIsAlreadyCompressedCostsNothingExtra() throws IOException {
    Bytes png =
        Bytes.copyOf(
            Files.readAllBytes(Needs.shared("samples/operators").resolve("png-flowchart.png")));
    assertThat(AirRuns.rate(BinProtocol.DEFAULT, png, 0, 1))
        .isGreaterThanOrEqualTo(0.99 * AirRuns.rate(AirRuns.UNCOMPRESSED, png, 0, 1));
  }

  @Test
  void aCutCostsLittleBeyondItsPause() throws IOException {
    for (Bytes content : List.of(AirRuns.RANDOM, AirRuns.sample("alice29.txt"))) {
      assertThat(AirRuns.cutAtHalf(content, 1).extra()).isLessThanOrEqualTo(Duration.ofSeconds(30));
    }
  }

  @ParameterizedTest(name = "on KISS modems: {0}")
  @ValueSource(booleans = {true, false})
  void twentySmallTextsTakeLittleLongerThanOne(boolean onKiss) {
    Bytes text = Content.prose(20 * 1024, 1);
    BatchRuns.Cost twenty = BatchRuns.asTwenty(text, onKiss, 1);
    assertThat(twenty.turns()).isLessThanOrEqualTo(8);
    assertThat(twenty.time().toMillis())
        .isLessThan(BatchRuns.asOne(text, onKiss, 1).time().toMillis() * 12 / 10);
  }

  private static TestStation builtIn(Air air, String call) {
    TestStation site = air.station(call);
    site.profile = TestStation.profile("builtin");
    return site;
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3})
  void twoPairsShareAChannelAndNeitherIsStarved(long seed) {
    Air air = new Air(0, seed);
    List<TestStation> senders = List.of(builtIn(air, "N0CALL-1"), builtIn(air, "N0CALL-3"));
    for (int pair = 0; pair < 2; pair++) {
      builtIn(air, "N0CALL-" + (2 + 2 * pair)).receive(false);
      senders
          .get(pair)
          .send("N0CALL-" + (2 + 2 * pair), 0, Content.file("file", Content.random(50_000, pair)));
    }
    air.runUntil(() -> senders.stream().anyMatch(sender -> sender.end != null));
    assertThat(senders).allMatch(sender -> sender.host.position() > 20_000);
    air.runUntil(() -> senders.stream().allMatch(sender -> sender.end != null));
    assertThat(senders).allMatch(sender -> sender.end.job().succeeded());
  }

  @Test
  void theRateFallsWithPersistenceAndSlotTimeAsTheyPredict() {
    SimulatedTransfer.StationSetup usual = AirRuns.builtIn(BinProtocol.DEFAULT);
    SimulatedTransfer.StationSetup polite =
        new SimulatedTransfer.StationSetup(
            usual.model(), usual.profile().withSetup(List.of("P 15", "W 20")), usual.protocol());
    SimulatedTransfer.Result result = AirRuns.run(polite, AirRuns.RANDOM, 0, 1);
    // 58 bursts and their answers each let 15 slots of 200 ms pass, on average.
    assertThat(result.airTime().minus(result.channel().keyed()).toSeconds())
        .isCloseTo(2 * 58 * 3, withinPercentage(25));
  }

  @Test
  void chatAndAnAbortWaitBehindAtMostTwoWindows() {
    Air air = new Air();
    TestStation a = builtIn(air, "N0CALL-1");
    TestStation b = builtIn(air, "N0CALL-2");
    b.receive(false);
    a.send("N0CALL-2", 0, Content.file("file", AirRuns.RANDOM));
    for (int line = 1; line <= 8; line++) {
      int lines = line;
      air.waitSeconds(20 + line);
      long typedAt = b.host.position();
      a.host.type("line");
      air.runUntil(() -> b.host.chat().size() == lines);
      assertThat(b.host.position() - typedAt).isLessThanOrEqualTo(14 * 256);
    }
    long stoppedAt = b.host.position();
    b.runner.interrupt();
    air.runUntil(() -> a.end != null);
    assertThat(a.host.outcomes()).containsExactly(TransferResult.Outcome.ABORTED);
    assertThat(a.host.position() - stoppedAt).isLessThanOrEqualTo(14 * 256);
  }

  @ParameterizedTest
  @CsvSource({"0, 133", "0.1, 112"})
  void onKissModemsRandomDataReachesItsTarget(double loss, int rate) {
    assertThat(
            LongStream.rangeClosed(1, 3)
                .mapToDouble(
                    seed ->
                        AirRuns.run(AirRuns.onKiss(BinProtocol.DEFAULT), AirRuns.RANDOM, loss, seed)
                            .bytesPerSecond())
                .average()
                .orElseThrow())
        .isGreaterThanOrEqualTo(rate);
  }
}
