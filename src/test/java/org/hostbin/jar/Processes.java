package org.hostbin.jar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hostbin.testing.Await;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts real programs for a test, and ends those, and only those, after it. */
public final class Processes implements AfterEachCallback, AutoCloseable {
  /** A started program; {@code log} holds its standard output and error. */
  public record Running(Process process, Path log) {
    public String output() throws IOException {
      return Files.readString(log, ISO_8859_1);
    }

    public void awaitOutput(String text) throws IOException {
      Await.until("it prints '" + text + "'", () -> !process.isAlive() || output().contains(text));
      assertThat(output()).contains(text);
    }

    public void assertEnds(int status) throws IOException {
      Await.until("it ends", () -> !process.isAlive());
      assertThat(process.exitValue()).as("exit status after:%n%s", output()).isEqualTo(status);
    }

    void kill() throws IOException {
      process.destroyForcibly();
      Await.until("it is dead", () -> !process.isAlive());
    }
  }

  static final Path JAR = Path.of("target/hostbin.jar").toAbsolutePath();

  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** A program that runs for seconds gains nothing from the optimising compiler or from G1. */
  static final String SHORT_RUN = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  static final String VERSION = System.getProperty("hostbin.version");

  private final List<Process> started = new ArrayList<>();

  private List<String> prefix = List.of();

  /** Whatever is started from now on has a network of its own, with nothing but loopback. */
  void enterPrivateNetwork(Path dir) throws IOException {
    String script = Needs.program("ip", "iproute2") + " link set lo up && echo up && exec cat";
    Running holder =
        startWithInput(
            dir, List.of(Needs.program("unshare", "util-linux"), "-rn", "sh", "-c", script));
    Await.until("it has tried", () -> !holder.output().isEmpty());
    Needs.require(holder.output().startsWith("up"), "permission to make a network namespace");
    prefix =
        List.of("nsenter", "-t", "" + holder.process().pid(), "-U", "-n", "--preserve-credentials");
  }

  Running start(Path dir, List<String> command) throws IOException {
    Running running = startWithInput(dir, command);
    running.process().getOutputStream().close();
    return running;
  }

  Running startWithInput(Path dir, List<String> command) throws IOException {
    Path log = Files.createTempFile(dir, "output", ".log");
    return new Running(
        launch(builder(dir, command).redirectErrorStream(true).redirectOutput(log.toFile())), log);
  }

  /** Its standard input and output are a TCP connection, made where the other programs are. */
  Process connect(Path dir, int tcpPort) throws IOException {
    return launch(
        builder(
            dir,
            List.of(
                Needs.program("socat", "socat"), "-", "TCP:127.0.0.1:" + tcpPort + ",nodelay")));
  }

  private ProcessBuilder builder(Path dir, List<String> command) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(prefix.stream(), command.stream()).toList());
    builder.environment().put("XDG_CONFIG_HOME", dir.toString());
    return builder.directory(dir.toFile());
  }

  private Process launch(ProcessBuilder builder) throws IOException {
    started.add(builder.start());
    return Iterables.getLast(started);
  }

  /** The command that runs Java with {@link #SHORT_RUN} and these words. More may be added. */
  static List<String> java(String... words) {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(List.of(SHORT_RUN.split(" ")));
    command.addAll(List.of(words));
    return command;
  }

  /**
   * The packaged program; words that begin with {@code -X} or {@code -D} go to Java, and + is a
   * space.
   */
  public Running hostbin(Path dir, String line) throws IOException {
    List<String> command = java();
    Stream.of(line.split(" ")).filter(word -> word.matches("-[XD].*")).forEach(command::add);
    command.addAll(List.of("-jar", JAR.toString()));
    Stream.of(line.split(" "))
        .filter(word -> !word.matches("-[XD].*"))
        .forEach(word -> command.add(word.replace('+', ' ')));
    return start(dir, command);
  }

  /** A file that the build has made; {@code %s} in its name stands for the version. */
  static Path built(String name) {
    Path file = Path.of("target", name.formatted(VERSION)).toAbsolutePath();
    Needs.require(Files.exists(file), "the packages, which -Dquick leaves out");
    return file;
  }

  /** Starts {@code hostbin sim}, and returns the ports of its TNCs. */
  List<String> simulator(Path dir, int tncs, String flags) throws IOException {
    Running sim = hostbin(dir, "sim --listen 0" + ",0".repeat(tncs - 1) + " " + flags);
    Await.until("the simulator listens", () -> sim.output().matches("(TNC on .*\n){" + tncs + "}"));
    return sim.output().replace("TNC on ", "").lines().toList();
  }

  /** A peer behind socat, and the flags with which hostbin reaches it. */
  record Served(Running socat, String flags) {}

  /** Starts the socat address {@code peer} when a client connects on loopback. */
  Served serve(Path dir, String peer) throws IOException {
    Running socat =
        start(
            dir,
            List.of(
                Needs.program("socat", "socat"),
                "-d",
                "-d",
                "TCP-LISTEN:0,bind=127.0.0.1,nodelay",
                peer));
    socat.awaitOutput("listening on");
    Matcher port = Pattern.compile("127\\.0\\.0\\.1:\\d+").matcher(socat.output());
    assertThat(port.find()).isTrue();
    return new Served(socat, " --profile direct --retries 0 --port tcp://" + port.group());
  }

  /** Joins a new pty at {@code link} to a socat address. */
  Running pty(Path link, String other) throws IOException {
    Running socat =
        start(
            link.getParent(),
            List.of(Needs.program("socat", "socat"), "PTY,raw,echo=0,link=" + link, other));
    Await.until("the pty exists", () -> Files.exists(link));
    return socat;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    close();
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
