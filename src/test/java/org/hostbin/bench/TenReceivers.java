package org.hostbin.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.SourceFile;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.settings.StationSettings;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;

/** Ten compressed transfers into one station, with the ten senders in the same heap. */
public final class TenReceivers {
  private static final TncModel MODEL = new TncModel(10, 8192, true, false, false);

  private TenReceivers() {}

  /** Takes a folder to work in, and prints how many files arrived intact. */
  public static void main(String[] args) throws IOException {
    Path dir = Path.of(args[0]);
    // Longer than a segment, so that each decoder holds its whole history as well.
    Path source = dir.resolve("source");
    Bytes half = AirRuns.sample("alice29.txt").concat(AirRuns.sample("geo"));
    Bytes shifted = Bytes.of(half.latin1().chars().map(c -> c + 1).toArray());
    Files.write(source, half.concat(shifted).toArray());
    Air air = new Air(56_000, 0, 1);
    TestStation hub = air.station("N0CALL", MODEL);
    List<Connection> callers = new ArrayList<>();
    List<TransferResult> results = new ArrayList<>();
    Set<String> decoding = new HashSet<>();
    hub.start(
        StationSettings.of(StationSettings.Option.ANSWERS_CALLS)
            .withSilenceLimit(Duration.ofHours(1))
            .withDownloads(new DownloadFolder(dir.resolve("in"))),
        new Listener() {
          @Override
          public void connected(Connection connection) {
            callers.add(connection);
          }

          @Override
          public void offered(Connection connection, FileOffer offer) {
            offer.accept();
          }

          @Override
          public void started(Connection connection, Progress start) {
            decoding.add(start.name());
          }

          @Override
          public void finished(Connection connection, TransferResult result, boolean sending) {
            results.add(result);
          }
        });
    air.waitSeconds(5);
    try (SourceFile file = new SourceFile(source)) {
      for (int n = 1; n <= 10; n++) {
        TestStation peer = air.station("N0CALL-" + n, MODEL);
        peer.host.silenceLimit = Duration.ofHours(1);
        peer.profile = peer.profile.withSetup(List.of("P 20"));
        peer.send("N0CALL", 0, OutgoingFile.of("file" + n, Content.DATE, file));
        forgetRegularly(air, peer);
        int expected = n;
        air.runUntil(() -> callers.size() == expected);
      }
      forgetRegularly(air, hub);
      air.runUntil(() -> decoding.size() == 10 || !results.isEmpty());
      if (!results.isEmpty()) {
        throw new IllegalStateException("the ten transfers did not overlap");
      }
      air.runUntil(() -> results.size() == 10);
    }
    int intact = 0;
    for (int n = 1; n <= 10; n++) {
      intact += Files.mismatch(source, dir.resolve("in/file" + n)) < 0 ? 1 : 0;
    }
    System.out.println(intact + " files of " + Files.size(source) + " bytes arrived intact");
  }

  /** The test cable's record of every request is not part of what is measured. */
  private static void forgetRegularly(Air air, TestStation site) {
    site.cable.requests.clear();
    air.clock.schedule(Duration.ofSeconds(10), () -> forgetRegularly(air, site));
  }
}
