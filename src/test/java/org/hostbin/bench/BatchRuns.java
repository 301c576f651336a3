package org.hostbin.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.transfer.OutgoingFile;

/** Twenty small files against the same bytes as one, on the virtual clock. */
final class BatchRuns {
  /**
   * One {@code send}, from its call to its disconnect.
   *
   * @param turns how often data changed its direction
   * @param transmissions how often any frame did, so with the call and acknowledgements
   */
  record Cost(Duration time, int turns, int transmissions) {
    String asRow(String start) {
      return "%s | %d | %d | %d".formatted(start, time.toSeconds(), turns, transmissions);
    }
  }

  private BatchRuns() {}

  static List<String> table() throws IOException {
    Bytes text = AirRuns.sample("alice29.txt");
    List<String> rows = new ArrayList<>(List.of("TNCs | Files | Seconds | Turns | Transmissions"));
    for (boolean onKiss : new boolean[] {true, false}) {
      String tncs = onKiss ? "KISS modems" : "Host mode";
      rows.add(asOne(text, onKiss, 1).asRow(tncs + " | 1"));
      rows.add(asTwenty(text, onKiss, 1).asRow(tncs + " | 20"));
    }
    return rows;
  }

  /** The text must have 20 KB. */
  static Cost asTwenty(Bytes text, boolean onKiss, long seed) {
    List<Bytes> pieces = text.split(1024);
    return send(
        IntStream.range(0, 20)
            .mapToObj(i -> Content.file("message-%02d.txt".formatted(i), pieces.get(i)))
            .toList(),
        onKiss,
        seed);
  }

  static Cost asOne(Bytes text, boolean onKiss, long seed) {
    return send(List.of(Content.file("messages.txt", text.take(20 * 1024))), onKiss, seed);
  }

  private static Cost send(List<OutgoingFile> files, boolean onKiss, long seed) {
    Air air = new Air(0, seed);
    RawTransmitter monitor = new RawTransmitter(air.channel);
    TestStation sender = air.station("N0CALL-1");
    TestStation receiver = air.station("N0CALL-2");
    if (onKiss) {
      sender.useKiss();
      receiver.useKiss();
    }
    List<Duration> heardAt = new ArrayList<>();
    monitor.onHeard = frame -> heardAt.add(air.clock.now());
    receiver.receive(false);
    air.waitSeconds(10);
    sender.send("N0CALL-2", 0, files.toArray(OutgoingFile[]::new));
    air.runUntil(() -> sender.end != null);
    assertThat(receiver.host.files()).hasSameSizeAs(files);
    return new Cost(
        heardAt.get(heardAt.size() - 1).minus(heardAt.get(0)),
        changesOfSender(monitor.heard(FrameType.I)),
        changesOfSender(monitor.heard));
  }

  private static int changesOfSender(List<Frame> frames) {
    return 1
        + (int)
            IntStream.range(1, frames.size())
                .filter(i -> !frames.get(i).source().equals(frames.get(i - 1).source()))
                .count();
  }
}
