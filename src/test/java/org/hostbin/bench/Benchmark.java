package org.hostbin.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.xmodem.XmodemProtocol;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.transfer.TransferProtocol;

/**
 * Measures everything in docs/reference/performance.md, and writes the tables between its markers.
 */
public final class Benchmark {
  private static final Path PAGE = Path.of("docs/reference/performance.md");
  private static final int SEEDS = 10;

  private String page = Files.readString(PAGE);

  private Benchmark() throws IOException {}

  public static void main(String[] args)
      throws IOException, InterruptedException, CorruptStreamException {
    Locale.setDefault(Locale.ROOT);
    Benchmark benchmark = new Benchmark();
    String only = String.join("", args);
    if (!only.matches("all|simulated|compression|batches|web|host|audio|agw")) {
      throw new IllegalArgumentException("-Dtables takes one name from " + PAGE + ", not " + only);
    }
    if (only.matches("all|simulated")) {
      benchmark.rates();
      benchmark.noise();
      benchmark.channelTime();
      benchmark.cuts();
      benchmark.firmware();
    }
    if (only.matches("all|compression")) {
      benchmark.table("sizes", CompressionRuns.sizes());
      benchmark.table("repairs", CompressionRuns.repairs());
    }
    if (only.matches("all|batches")) {
      benchmark.table("batches", BatchRuns.table());
    }
    if (only.matches("all|web")) {
      benchmark.web();
    }
    if (only.matches("all|host")) {
      benchmark.host();
    }
    if (only.matches("all|audio")) {
      benchmark.audio();
    }
    if (only.matches("all|agw")) {
      benchmark.table("agw", AudioRuns.agwTable());
    }
    Files.writeString(PAGE, benchmark.page);
  }

  private void table(String name, List<String> rows) {
    int columns = rows.get(0).split(" \\| ").length;
    List<String> lines = new ArrayList<>(Lists.transform(rows, row -> "| " + row + " |"));
    lines.add(1, "|---".repeat(columns) + "|");
    String table = String.join("\n", lines);
    System.out.println(table + "\n");
    Matcher old =
        Pattern.compile("(?s)(?<=<!-- " + name + " -->\n).*?(?=<!-- end -->)").matcher(page);
    assertThat(old.find()).as("the marker " + name).isTrue();
    page = old.replaceFirst(Matcher.quoteReplacement(table + "\n"));
  }

  private static String overSeeds(String format, LongToDoubleFunction run) {
    DoubleSummaryStatistics all =
        LongStream.rangeClosed(1, SEEDS).mapToDouble(run).summaryStatistics();
    return (format + " (" + format + " to " + format + ")")
        .formatted(all.getAverage(), all.getMin(), all.getMax());
  }

  private void rates() throws IOException {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "File | Bytes | KISS modems | Host-mode TNCs | `--no-compress` | Plain #BIN# | XMODEM-1K | XMODEM"));
    rows.add(rateRow("Random", AirRuns.RANDOM, 0));
    rows.add(rateRow("Random, 10% of frames lost", AirRuns.RANDOM, 0.1));
    for (String name : List.of("alice29.txt", "paper5", "cp.html", "geo", "fireworks.jpeg")) {
      rows.add(rateRow(name, AirRuns.sample(name), 0));
    }
    table("rates", rows);
  }

  private static String rateRow(String name, Bytes content, double loss) {
    String others =
        Stream.<TransferProtocol>of(
                AirRuns.UNCOMPRESSED, BinProtocol.PLAIN, XmodemProtocol.ONE_K, XmodemProtocol.PLAIN)
            .map(
                protocol ->
                    overSeeds("%.0f", seed -> AirRuns.rate(protocol, content, loss, seed))
                        .replaceFirst(" .*", ""))
            .collect(Collectors.joining(" | "));
    return name
        + " | "
        + content.size()
        + " | "
        + overSeeds(
            "%.0f",
            seed ->
                AirRuns.run(AirRuns.onKiss(BinProtocol.DEFAULT), content, loss, seed)
                    .bytesPerSecond())
        + " | "
        + overSeeds("%.0f", seed -> AirRuns.rate(BinProtocol.DEFAULT, content, loss, seed))
        + " | "
        + others;
  }

  private void noise() {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "Profile | Bit error rate | Adapting, B/s | Best fixed size | With that, B/s | Ratio"));
    for (String profile : List.of("kiss", "builtin")) {
      for (double errorRate :
          new double[] {1e-5, 3e-5, 1e-4, 3e-4, profile.equals("kiss") ? 1e-3 : 6e-4}) {
        Map<Integer, Double> fixed = new TreeMap<>();
        IntStream.of(32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024)
            // Sizes far from the best are left out; the longest of them would never finish.
            .filter(
                size ->
                    size * errorRate < 0.1
                        && size * size * errorRate > 0.2
                        && (size <= 256 || profile.equals("kiss")))
            .forEach(
                size ->
                    fixed.put(
                        size,
                        AirRuns.rateInNoise(
                            profile, errorRate, "adapt=false", "frame-bytes=" + size)));
        Map.Entry<Integer, Double> best =
            Collections.max(fixed.entrySet(), Map.Entry.comparingByValue());
        double adapting = AirRuns.rateInNoise(profile, errorRate);
        rows.add(
            "`%s` | %.0e | %.0f | %d | %.0f | %.2f"
                .formatted(
                    profile,
                    errorRate,
                    adapting,
                    best.getKey(),
                    best.getValue(),
                    adapting / best.getValue()));
      }
    }
    table("noise", rows);
  }

  private void channelTime() {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "TNCs and profile | B/s | Seconds | File bytes | Rest of the frames | TXDELAY and tail | Nobody transmits"));
    for (String name : List.of("generic", "thefirmware", "builtin")) {
      boolean own = name.equals("builtin");
      TncProfile profile = TestStation.profile(name).withDefaults(List.of("P 63"));
      SimulatedTransfer.Result run =
          AirRuns.run(
              new SimulatedTransfer.StationSetup(
                  own ? TncModel.STANDARD : TncModel.LIKE_FIRMWARE, profile, BinProtocol.DEFAULT),
              AirRuns.RANDOM,
              0,
              1);
      long all = run.airTime().toSeconds();
      long payload = AirRuns.RANDOM.size() / 150;
      long frames = run.channel().frameTime().toSeconds();
      long keyed = run.channel().keyed().toSeconds();
      rows.add(
          "%s, `%s` | %.0f | %d | %d | %d | %d | %d"
              .formatted(
                  own ? "Built-in" : "Like TheFirmware",
                  name,
                  run.bytesPerSecond(),
                  all,
                  payload,
                  frames - payload,
                  keyed - frames,
                  all - keyed));
    }
    table("channel time", rows);
  }

  private void cuts() throws IOException {
    List<String> rows = new ArrayList<>(List.of("File | Pause, s | Extra beyond the pause, s"));
    for (String name : List.of("Random", "alice29.txt")) {
      Bytes content = name.equals("Random") ? AirRuns.RANDOM : AirRuns.sample(name);
      List<AirRuns.Cut> cuts =
          LongStream.rangeClosed(1, SEEDS)
              .mapToObj(seed -> AirRuns.cutAtHalf(content, seed))
              .toList();
      rows.add(
          name
              + " | "
              + overSeeds("%.0f", seed -> cuts.get((int) seed - 1).pause().toSeconds())
              + " | "
              + overSeeds("%.0f", seed -> cuts.get((int) seed - 1).extra().toSeconds()));
    }
    table("cuts", rows);
  }

  private void firmware() {
    List<String> rows =
        new ArrayList<>(
            List.of("Frame | `O` | `@T2` | Real, B/s | Simulated | Difference | Whole transfer"));
    for (TableRow row : TableRow.ALL) {
      double real = row.bytesPerSecond();
      double simulated = row.simulated();
      double whole = row.wholeTransfer();
      rows.add(
          "%d | %d | %d | %.1f | %.1f | %+.1f%% | %.1f (%+.1f%%)"
              .formatted(
                  row.frameBytes(),
                  row.window(),
                  row.t2(),
                  real,
                  simulated,
                  100 * (simulated / real - 1),
                  whole,
                  100 * (whole / real - 1)));
    }
    table("firmware", rows);
  }

  private void audio() throws IOException {
    table("audio", AudioRuns.table());
  }

  private void web() throws IOException, InterruptedException {
    try (HostRuns runs = new HostRuns()) {
      table(
          "web",
          List.of(
              "What | Result",
              "`serve --web` waiting on a host-mode TNC in `-Xmx64m`, with its page open in Chromium, over a minute | %.2f%% of a core"
                  .formatted(runs.idlePercentWithPage())));
    }
  }

  private void host() throws IOException, InterruptedException {
    try (HostRuns runs = new HostRuns()) {
      List<String> rows = new ArrayList<>(List.of("What | Result"));
      Matcher cpu =
          Pattern.compile("model name\\s*: (.*)")
              .matcher(Files.readString(Path.of("/proc/cpuinfo")));
      rows.add(
          "Machine | %d cores of %s, Java %s"
              .formatted(
                  Runtime.getRuntime().availableProcessors(),
                  cpu.find() ? cpu.group(1) : System.getProperty("os.arch"),
                  Runtime.version().feature()));
      rows.add("`./hostbin --help`, median of 11 | %.2f s".formatted(runs.helpSeconds()));
      rows.add(
          "`receive` waiting on a TCP port, over a minute | %.2f%% of a core"
              .formatted(runs.idlePercent()));
      rows.add(
          "Ten channels receiving, with their ten senders, in `-Xmx64m` | "
              + runs.tenReceivers().output());
      rows.add(
          "From the receiver's reply to the first data, in a newly started `send` of 5 MB of text; a photo; random data; zeros | %.1f s; %.1f s; %.1f s; %.1f s"
              .formatted(
                  runs.secondsToFirstData(Content.prose(5_000_000, 1)),
                  runs.secondsToFirstData(
                      AirRuns.sample("fireworks.jpeg").concat(Content.random(5_000_000, 1))),
                  runs.secondsToFirstData(Content.random(5_000_000, 1)),
                  runs.secondsToFirstData(Bytes.copyOf(new byte[5_000_000]))));
      for (int megabytes : new int[] {1, 4}) {
        HostRuns.Cost cost = runs.estimate(megabytes * 1_000_000);
        rows.add(
            "`estimate` of %d MB of text in `-Xmx64m` | %.1f s, %d MB resident"
                .formatted(megabytes, cost.seconds(), cost.megabytes()));
      }
      table("host", rows);
    }
  }
}
