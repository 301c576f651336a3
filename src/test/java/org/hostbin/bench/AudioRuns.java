package org.hostbin.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;

/**
 * hostbin against Dire Wolf's own link layer, over audio in real time. Each run is one call of
 * {@code direwolf-pair.py}, which has a private network, so several go side by side.
 */
final class AudioRuns {
  /** More would starve the modems of a two-core computer. */
  private static final int SIDE_BY_SIDE = 5;

  /**
   * One row of the table.
   *
   * @param flags for {@code direwolf-pair.py}, beyond the speed and size
   * @param patterns how many patterns of losses are averaged
   * @param simulatedLoss the same for {@code estimate}; empty if the simulator has no equivalent
   */
  private record Channel(
      String name, int baud, int bytes, String flags, int patterns, OptionalDouble simulatedLoss) {}

  private static final List<Channel> CHANNELS =
      List.of(
          new Channel("1200 baud, 32 KB", 1200, 32_768, "", 1, OptionalDouble.of(0)),
          new Channel(
              "10% of frames lost, 16 KB", 1200, 16_384, "--loss 10", 5, OptionalDouble.of(0.1)),
          new Channel("9600 baud, 64 KB", 9600, 65_536, "", 1, OptionalDouble.of(0)),
          new Channel("300 baud, 4 KB", 300, 4096, "", 1, OptionalDouble.of(0)),
          new Channel(
              "A weak signal, 8 KB", 1200, 8192, "--ber 1.2e-3", 3, OptionalDouble.empty()));

  private static final List<Channel> AGW_CHANNELS =
      List.of(
          CHANNELS.get(0),
          new Channel("9600 baud, 256 KB", 9600, 262_144, "", 1, OptionalDouble.empty()),
          CHANNELS.get(2));

  /** {@code direwolf-pair.py} gives hostbin each modem's KISS port. Its AGWPE port is one lower. */
  private static final String ON_AGW =
      """
      #!/bin/sh
      exec '%s' $(echo "$@" | sed 's/--profile kiss/--profile agw/; s/\\(:180[01]\\)1/\\10/')
      """;

  private record Result(double seconds, double longestBurst) {}

  private AudioRuns() {}

  /** Makes the line of a channel from hostbin's runs and Dire Wolf's. */
  private interface Row {
    String of(Channel channel, List<Result> ours, List<Result> theirs);
  }

  static List<String> table() throws IOException {
    return table(
        "Channel | hostbin, B/s | Dire Wolf, B/s | Ratio | Longest bursts, s | `estimate`, B/s",
        CHANNELS,
        false,
        AudioRuns::row);
  }

  /** The same with hostbin in front of that link layer. */
  static List<String> agwTable() throws IOException {
    return table(
        "Channel | `--profile agw`, B/s | Dire Wolf alone, B/s | Ratio",
        AGW_CHANNELS,
        true,
        AudioRuns::agwRow);
  }

  private static List<String> table(String heading, List<Channel> channels, boolean onAgw, Row row)
      throws IOException {
    Path dir = Files.createTempDirectory("hostbin-benchmark");
    ExecutorService pool = Executors.newFixedThreadPool(SIDE_BY_SIDE);
    try {
      Path hostbin = Path.of("hostbin").toAbsolutePath();
      if (onAgw) {
        hostbin = Files.writeString(dir.resolve("on-agw"), ON_AGW.formatted(hostbin));
        assertThat(hostbin.toFile().setExecutable(true)).isTrue();
      }
      List<CompletableFuture<String>> rows = new ArrayList<>();
      for (Channel channel : channels) {
        Path out = dir.resolve("channel" + rows.size());
        rows.add(
            start(channel, "hostbin", hostbin, out, pool)
                .thenCombine(
                    start(channel, "agw22", hostbin, out, pool),
                    (ours, theirs) -> row.of(channel, ours, theirs)));
      }
      List<String> table = new ArrayList<>(List.of(heading));
      rows.forEach(line -> table.add(line.join()));
      return table;
    } finally {
      pool.shutdownNow();
      MoreFiles.deleteRecursively(dir, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static CompletableFuture<List<Result>> start(
      Channel channel, String mode, Path hostbin, Path dir, ExecutorService pool) {
    List<CompletableFuture<Optional<Result>>> runs = new ArrayList<>();
    for (int pattern = 0; pattern < channel.patterns(); pattern++) {
      Path out = dir.resolve(mode + "-" + pattern);
      List<String> command =
          new ArrayList<>(
              List.of(
                  "python3",
                  Needs.shared("peers/direwolf-pair.py").toString(),
                  out.toString(),
                  mode,
                  "--hostbin",
                  hostbin.toString()));
      String flags =
          "--baud %d --bytes %d --skip %d %s"
              .formatted(channel.baud(), channel.bytes(), 50 * pattern, channel.flags());
      command.addAll(Splitter.on(' ').omitEmptyStrings().splitToList(flags));
      runs.add(CompletableFuture.supplyAsync(() -> run(command), pool));
    }
    return CompletableFuture.allOf(runs.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> runs.stream().flatMap(run -> run.join().stream()).toList());
  }

  /** Empty if Dire Wolf's own link layer gave up, as it sometimes does on the weak signal. */
  private static Optional<Result> run(List<String> command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      int status = process.onExit().join().exitValue();
      System.out.print(output);
      if (command.contains("agw22") && output.contains("DISCONNECTED")) {
        return Optional.empty();
      }
      assertThat(status).as(output).isZero();
      JsonObject result = JsonParser.parseString(output).getAsJsonObject();
      return Optional.of(
          new Result(
              result.get("seconds").getAsDouble(), result.get("longest_burst").getAsDouble()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static String row(Channel channel, List<Result> ours, List<Result> theirs) {
    return "%s | %.1f | %.1f | %.2f | %.1f and %.1f | %s"
        .formatted(
            channel.name(),
            meanRate(channel, ours),
            meanRate(channel, theirs),
            meanRate(channel, ours) / meanRate(channel, theirs),
            longestBurst(ours),
            longestBurst(theirs),
            estimate(channel));
  }

  private static String agwRow(Channel channel, List<Result> ours, List<Result> theirs) {
    double rate = meanRate(channel, ours);
    double alone = meanRate(channel, theirs);
    return "%s | %.1f | %.1f | %.3f".formatted(channel.name(), rate, alone, rate / alone);
  }

  private static double meanRate(Channel channel, List<Result> runs) {
    return runs.stream()
        .mapToDouble(run -> channel.bytes() / run.seconds())
        .average()
        .orElseThrow();
  }

  private static double longestBurst(List<Result> runs) {
    return runs.stream().mapToDouble(Result::longestBurst).max().orElseThrow();
  }

  private static String estimate(Channel channel) {
    if (channel.simulatedLoss().isEmpty()) {
      return "-";
    }
    Bytes content = Content.random(channel.bytes(), 1);
    return "%.1f"
        .formatted(
            LongStream.rangeClosed(1, 10)
                .mapToDouble(
                    seed ->
                        AirRuns.run(
                                new Air(
                                    channel.baud(), channel.simulatedLoss().getAsDouble(), seed),
                                AirRuns.onKiss(BinProtocol.DEFAULT),
                                content)
                            .bytesPerSecond())
                .average()
                .orElseThrow());
  }
}
