package org.hostbin.bench;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;

/**
 * One row of the goodput measured between two real TheFirmware TNCs: 16,384 random bytes at 1200
 * baud, timed from the first write to the last read.
 *
 * @param depth how many frames the host kept in the TNC
 * @param t2 the receiver's delay, in 10 ms
 * @param seconds what the real firmware took
 */
record TableRow(int frameBytes, int window, int depth, int t2, int seconds) {
  static final int BYTES = 16_384;
  static final TableRow FIRST = new TableRow(256, 7, 14, 200, 151);
  static final TableRow FOURTH = new TableRow(128, 2, 4, 200, 347);
  static final List<TableRow> ALL =
      List.of(
          FIRST,
          new TableRow(256, 7, 14, 100, 142),
          FOURTH,
          new TableRow(128, 2, 4, 100, 283),
          new TableRow(256, 4, 8, 200, 172),
          new TableRow(256, 2, 4, 200, 229));

  private static final int SEEDS = 8;

  double bytesPerSecond() {
    return (double) BYTES / seconds;
  }

  TncProfile profile() {
    return TestStation.profile("generic", "max-channels=4", "frame-bytes=" + frameBytes)
        .withSetup(List.of("O " + window, "@T2 " + t2, "P 63"));
  }

  /** The same timing, with our driver as the host and the built-in TNC imitating the firmware. */
  double simulated() {
    return IntStream.rangeClosed(1, SEEDS).mapToDouble(this::simulate).average().orElseThrow();
  }

  private double simulate(int seed) {
    Air air = new Air(0, seed);
    TestStation a = air.station("N0CALL-1", TncModel.LIKE_FIRMWARE);
    TestStation b = air.station("N0CALL-2", TncModel.LIKE_FIRMWARE);
    a.profile = b.profile = profile();
    b.attach();
    WatchedLink out = a.attach().call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    Duration start = air.clock.now();
    out.stream(Content.random(BYTES, seed));
    air.runUntil(() -> in.events.size() > BYTES / frameBytes);
    return BYTES * 1e3 / air.clock.now().minus(start).toMillis();
  }

  /** A whole transfer on those TNCs, with the call, the header and the verdict. */
  double wholeTransfer() {
    SimulatedTransfer.StationSetup setup =
        new SimulatedTransfer.StationSetup(TncModel.LIKE_FIRMWARE, profile(), BinProtocol.DEFAULT);
    return IntStream.rangeClosed(1, SEEDS)
        .mapToDouble(
            seed -> AirRuns.run(setup, Content.random(BYTES, seed), 0, seed).bytesPerSecond())
        .average()
        .orElseThrow();
  }
}
