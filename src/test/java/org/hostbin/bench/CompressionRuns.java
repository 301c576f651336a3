package org.hostbin.bench;

import com.google.common.reflect.Reflection;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.Streams;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Needs;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/** What the context model saves and how fast it is, and what a repair costs. */
final class CompressionRuns {
  private static final List<String> TEN_TEXTS =
      List.of(
          "csv-marine.csv",
          "de-afug.md",
          "form-ics205.html",
          "gpx-car.gpx",
          "keps-amateur.tle",
          "log-wsjtx.adi",
          "log-yarc.cbr",
          "msg-gettysburg.txt",
          "wx-discussion.txt",
          "wx-flood.txt");

  private CompressionRuns() {}

  static List<String> sizes() throws IOException, CorruptStreamException {
    // The first run only gives the Java compiler its time.
    sizeRow("", "corpus", List.of("cp.html", "fireworks.jpeg"));
    return List.of(
        "File | Bytes | Deflate or LZMA | With the model | Packing, KB/s | Unpacking, KB/s",
        sizeRow("Ten operators' texts, each alone", "operators", TEN_TEXTS),
        sizeRow("alice29.txt", "corpus", List.of("alice29.txt")),
        sizeRow("geo", "corpus", List.of("geo")),
        sizeRow("A photo from a Winlink message", "operators", List.of("jpg-winlink.jpg")),
        sizeRow("fireworks.jpeg", "corpus", List.of("fireworks.jpeg")),
        sizeRow("A progressive JPEG", "operators", List.of("jpg-cat-prog.jpg")));
  }

  private static String sizeRow(String title, String folder, List<String> names)
      throws IOException, CorruptStreamException {
    long raw = 0;
    long withoutModel = 0;
    long withModel = 0;
    Duration packing = Duration.ZERO;
    Duration unpacking = Duration.ZERO;
    for (String name : names) {
      Bytes file =
          Bytes.copyOf(Files.readAllBytes(Needs.shared("samples/" + folder).resolve(name)));
      long start = System.nanoTime();
      Bytes stream = Streams.pack(file, Streams.ALL);
      long packed = System.nanoTime();
      raw += Streams.unpack(stream, file.size()).size();
      unpacking = unpacking.plusNanos(System.nanoTime() - packed);
      packing = packing.plusNanos(packed - start);
      withModel += stream.size();
      withoutModel += Streams.pack(file, Streams.WITHOUT_MODEL).size();
    }
    return "%s | %d | %d | %d | %d | %d"
        .formatted(
            title,
            raw,
            withoutModel,
            withModel,
            raw / packing.toMillis(),
            raw / unpacking.toMillis());
  }

  static List<String> repairs() {
    List<String> rows = new ArrayList<>(List.of("Stations | Bit/s | Extra bytes: mean | Most"));
    for (int bitrate : new int[] {1200, 9600}) {
      for (boolean kiss : new boolean[] {false, true}) {
        long clean = airBytes(kiss, bitrate, Long.MAX_VALUE);
        long[] extra =
            LongStream.range(0, 20)
                .map(n -> airBytes(kiss, bitrate, 1000 + n * 4999) - clean)
                .toArray();
        rows.add(
            "%s | %d | %.0f | %d"
                .formatted(
                    kiss ? "KISS modems" : "Host-mode TNCs",
                    bitrate,
                    LongStream.of(extra).average().orElseThrow(),
                    LongStream.of(extra).max().orElseThrow()));
      }
    }
    return rows;
  }

  private static long airBytes(boolean kiss, int bitrate, long damagedByte) {
    TransferProtocol protocol =
        Reflection.newProxy(
            TransferProtocol.class,
            (proxy, method, values) ->
                method.getName().equals("receiver")
                    ? damaging(
                        BinProtocol.DEFAULT.receiver(
                            (Inbox) values[0], (TransferContext) values[1]),
                        damagedByte)
                    : method.invoke(BinProtocol.DEFAULT, values));
    SimulatedTransfer.StationSetup setup =
        kiss ? AirRuns.onKiss(protocol) : AirRuns.builtIn(protocol);
    long[] total = {0};
    Listener atSender =
        new Listener() {
          @Override
          public void finished(Connection connection, TransferResult result, boolean sending) {
            total[0] += connection.airBytes();
          }
        };
    AirRuns.run(new Air(bitrate, 0, 1), setup, AirRuns.RANDOM, atSender, new Listener() {});
    return total[0];
  }

  /** One byte of what the receiver reads is changed, as by a serial cable. */
  private static Transfer damaging(Transfer receiver, long damagedByte) {
    long[] bytesToGo = {damagedByte};
    return Reflection.newProxy(
        Transfer.class,
        (proxy, method, values) -> {
          if (method.getName().equals("received")) {
            byte[] frame = ((Bytes) values[0]).toArray();
            if (bytesToGo[0] >= 0 && bytesToGo[0] < frame.length) {
              frame[(int) bytesToGo[0]] ^= 1;
            }
            bytesToGo[0] -= frame.length;
            values[0] = Bytes.copyOf(frame);
          }
          return method.invoke(receiver, values);
        });
  }
}
