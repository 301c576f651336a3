package org.hostbin.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Await;
import org.hostbin.testing.Needs;
import org.hostbin.web.Browser;

/** Measures the packaged program as a process. It reads /proc, so it needs Linux. */
final class HostRuns implements AutoCloseable {
  /** Wall time and the most memory that was resident. */
  record Cost(double seconds, long megabytes, String output) {}

  private static final String LAUNCHER = Path.of("hostbin").toAbsolutePath().toString();

  private final Path dir = Files.createTempDirectory("hostbin-benchmark");
  private final List<Process> started = new ArrayList<>();

  HostRuns() throws IOException {}

  private Process start(String javaOptions, String log, List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve(log).toFile());
    builder
        .environment()
        .putAll(Map.of("JAVA_OPTS", javaOptions, "XDG_CONFIG_HOME", dir.toString()));
    started.add(builder.start());
    return Iterables.getLast(started);
  }

  private static List<String> hostbin(String line) {
    return List.of((LAUNCHER + "\n" + line.replace(' ', '\n')).split("\n"));
  }

  private Cost cost(String javaOptions, List<String> command)
      throws IOException, InterruptedException {
    long begin = System.nanoTime();
    Process process = start(javaOptions, "cost.log", command);
    long peak = 0;
    while (!process.waitFor(10, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, residentMegabytes(process));
    }
    String output = Files.readString(dir.resolve("cost.log")).strip();
    assertThat(process.exitValue()).as(output).isZero();
    return new Cost((System.nanoTime() - begin) / 1e9, peak, output);
  }

  private static long residentMegabytes(Process process) {
    try {
      Matcher peak =
          Pattern.compile("VmHWM:\\s+(\\d+)")
              .matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Long.parseLong(peak.group(1)) / 1024 : 0;
    } catch (IOException justEnded) {
      return 0;
    }
  }

  /** The median of eleven runs. */
  double helpSeconds() throws IOException, InterruptedException {
    double[] seconds = new double[11];
    for (int i = 0; i < seconds.length; i++) {
      seconds[i] = cost("", hostbin("--help")).seconds();
    }
    Arrays.sort(seconds);
    return seconds[seconds.length / 2];
  }

  /** The share of one core that a waiting {@code receive} takes over a minute. */
  double idlePercent() throws IOException, InterruptedException {
    Process sim = start("", "sim.log", hostbin("sim --listen 0"));
    Await.until(
        "the simulator listens", () -> Files.readString(dir.resolve("sim.log")).endsWith("\n"));
    String port = Files.readString(dir.resolve("sim.log")).strip().replace("TNC on ", "");
    Process idle =
        start(
            "",
            "idle.log",
            hostbin(
                "receive --profile generic --mycall N0CALL --dir "
                    + dir.resolve("idle")
                    + " --port "
                    + port));
    double percent = percentOverAMinute(idle);
    List.of(idle, sim).forEach(Process::destroyForcibly);
    return percent;
  }

  /** The same for {@code serve --web} in a heap of 64 MB, with its page open in Chromium. */
  double idlePercentWithPage() throws IOException, InterruptedException {
    Process sim = start("", "sim.log", hostbin("sim --listen 0"));
    Await.until(
        "the simulator listens", () -> Files.readString(dir.resolve("sim.log")).endsWith("\n"));
    String port = Files.readString(dir.resolve("sim.log")).strip().replace("TNC on ", "");
    String flags = " --profile builtin --dir " + dir.resolve("web") + " --port " + port;
    Process serve = start("-Xmx64m", "web.log", hostbin("serve --web 0 --mycall N0CALL" + flags));
    Await.until("it serves", () -> Files.readString(dir.resolve("web.log")).contains("Serving"));
    try (Browser browser = new Browser(dir)) {
      String log = Files.readString(dir.resolve("web.log"));
      browser.driver.get(log.replaceFirst("(?s).*page is at (\\S+).*", "$1"));
      double percent = percentOverAMinute(serve);
      browser.awaitText("#tnc", "TNC ready");
      return percent;
    } finally {
      List.of(serve, sim).forEach(Process::destroyForcibly);
    }
  }

  private static double percentOverAMinute(Process idle) throws InterruptedException {
    assertThat(idle.waitFor(10, TimeUnit.SECONDS)).isFalse();
    Duration before = idle.info().totalCpuDuration().orElseThrow();
    assertThat(idle.waitFor(60, TimeUnit.SECONDS)).isFalse();
    return idle.info().totalCpuDuration().orElseThrow().minus(before).toMillis() / 600.0;
  }

  /** On a simulated channel in real time, read from the sender's trace of its TNC. */
  double secondsToFirstData(Bytes content) throws IOException {
    Path work = Files.createTempDirectory(dir, "first");
    Path trace = Files.createFile(work.resolve("trace"));
    Path file = Files.write(work.resolve("file"), content.toArray());
    Process sim = start("", "sim.log", hostbin("sim --listen 0,0"));
    Await.until(
        "the simulator listens", () -> Files.readAllLines(dir.resolve("sim.log")).size() == 2);
    List<String> ports =
        Files.readString(dir.resolve("sim.log")).replace("TNC on ", "").lines().toList();
    Process receiver =
        start(
            "",
            "receive.log",
            hostbin(
                "receive --profile generic --mycall N0CALL-2 --dir %s --port %s"
                    .formatted(work.resolve("in"), ports.get(1))));
    Await.until("it waits", () -> Files.readString(dir.resolve("receive.log")).contains("Waiting"));
    Process sender =
        start(
            "",
            "send.log",
            hostbin(
                "send N0CALL-2 %s --profile generic --mycall N0CALL-1 --trace %s --port %s"
                    .formatted(file, trace, ports.get(0))));
    Await.until(
        "the reply comes", () -> Files.readString(trace).contains(Bytes.ofLatin1("#OK#").hex()));
    long reply = System.nanoTime();
    Await.until("data flows", () -> Files.readString(trace).contains(Bytes.ofLatin1("#r\r").hex()));
    double seconds = (System.nanoTime() - reply) / 1e9;
    List.of(sender, receiver, sim).forEach(process -> process.destroyForcibly().onExit().join());
    return seconds;
  }

  Cost tenReceivers() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String shared = "-Dhostbin.shared=" + Needs.shared("");
    return cost(
        "",
        List.of(
            java,
            "-Xmx64m",
            shared,
            "-cp",
            System.getProperty("java.class.path"),
            TenReceivers.class.getName(),
            dir.toString()));
  }

  /** Both stations of {@code estimate}, on text that does not repeat. */
  Cost estimate(int bytes) throws IOException, InterruptedException {
    String[] words = AirRuns.sample("alice29.txt").latin1().split("\\s+");
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder();
    while (text.length() < bytes) {
      text.append(words[random.nextInt(words.length)]).append(' ');
    }
    Path file = Files.writeString(dir.resolve("text"), text.substring(0, bytes), ISO_8859_1);
    return cost("-Xmx64m", hostbin("estimate " + file));
  }

  @Override
  public void close() throws IOException {
    started.forEach(process -> process.destroyForcibly().onExit().join());
    MoreFiles.deleteRecursively(dir, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}
