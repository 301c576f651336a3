package org.hostbin.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.settings.Profile;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.TransferProtocol;

/** Transfers on the virtual clock, set up as {@code hostbin estimate} does. */
final class AirRuns {
  static final Bytes RANDOM = Content.random(100 * 1024, 1);
  static final BinProtocol UNCOMPRESSED = new BinProtocol(true, false);

  /**
   * What a cut at half the file adds.
   *
   * @param pause from the cut until the next call, most of it spent finding that the link is gone
   * @param extra what the transfer took longer, beyond that pause
   */
  record Cut(Duration pause, Duration extra) {}

  private AirRuns() {}

  static Bytes sample(String name) throws IOException {
    return Bytes.copyOf(Files.readAllBytes(Needs.shared("samples/corpus").resolve(name)));
  }

  static SimulatedTransfer.StationSetup builtIn(TransferProtocol protocol) {
    return new SimulatedTransfer.StationSetup(
        TncModel.STANDARD, TestStation.profile("builtin"), protocol);
  }

  static SimulatedTransfer.StationSetup onKiss(TransferProtocol protocol) {
    return SimulatedTransfer.StationSetup.onKiss(TestStation.load("kiss"), protocol);
  }

  /** The mean of five seeds, in which a transfer that fails counts as 0. */
  static double rateInNoise(String profile, double bitErrorRate, String... changes) {
    Profile loaded = TestStation.load(profile, changes);
    SimulatedTransfer.StationSetup setup =
        new SimulatedTransfer.StationSetup(
            TncModel.STANDARD, loaded.kiss(), loaded.tnc(), UNCOMPRESSED);
    double sum = 0;
    for (int seed = 1; seed <= 5; seed++) {
      Air air = new Air(0, seed);
      air.channel.setBitErrorRate(bitErrorRate);
      SimulatedTransfer.Result result =
          new SimulatedTransfer(air.clock, air.channel, setup)
              .run(
                  Content.file("file", RANDOM),
                  new DownloadFolder(new TestHost(air.clock).folder),
                  new Listener() {},
                  new Listener() {});
      sum += result.sent().succeeded() ? result.bytesPerSecond() : 0;
    }
    return sum / 5;
  }

  static double rate(TransferProtocol protocol, Bytes content, double loss, long seed) {
    return run(builtIn(protocol), content, loss, seed).bytesPerSecond();
  }

  static SimulatedTransfer.Result run(
      SimulatedTransfer.StationSetup setup, Bytes content, double loss, long seed) {
    return run(new Air(loss, seed), setup, content);
  }

  static SimulatedTransfer.Result run(
      Air air, SimulatedTransfer.StationSetup setup, Bytes content) {
    return run(air, setup, content, new Listener() {}, new Listener() {});
  }

  static SimulatedTransfer.Result run(
      Air air,
      SimulatedTransfer.StationSetup setup,
      Bytes content,
      Listener atSender,
      Listener atReceiver) {
    TestHost host = new TestHost(air.clock);
    SimulatedTransfer.Result result =
        new SimulatedTransfer(air.clock, air.channel, setup)
            .run(
                Content.file("file", content),
                new DownloadFolder(host.folder),
                atSender,
                atReceiver);
    assertThat(result.sent().succeeded()).isTrue();
    assertThat(Iterables.getOnlyElement(host.files().values()).startsWith(content)).isTrue();
    return result;
  }

  static Cut cutAtHalf(Bytes content, long seed) {
    Air air = new Air(0, seed);
    List<Duration> cutAndCall = new ArrayList<>();
    Listener atSender =
        new Listener() {
          @Override
          public void calling(Connection connection) {
            if (cutAndCall.size() == 1) {
              air.channel.setCut(false);
              cutAndCall.add(air.clock.now());
            }
          }
        };
    Listener atReceiver =
        new Listener() {
          @Override
          public void progress(Connection connection, Progress progress) {
            if (cutAndCall.isEmpty() && progress.position() >= content.size() / 2) {
              air.channel.setCut(true);
              cutAndCall.add(air.clock.now());
            }
          }
        };
    SimulatedTransfer.StationSetup setup = builtIn(BinProtocol.DEFAULT);
    Duration broken = run(air, setup, content, atSender, atReceiver).airTime();
    Duration pause = cutAndCall.get(1).minus(cutAndCall.get(0));
    return new Cut(pause, broken.minus(pause).minus(run(setup, content, 0, seed).airTime()));
  }
}
