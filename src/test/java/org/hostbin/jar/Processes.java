package org.hostbin.jar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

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
final class Processes implements AfterEachCallback {
  /** A started program; {@code log} holds its standard output and error. */
  record Running(Process process, Path log) {
    String output() throws IOException {
      return Files.readString(log, ISO_8859_1);
    }

    void awaitOutput(String text) throws IOException {
      Await.until("it prints '" + text + "'", () -> !process.isAlive() || output().contains(text));
      assertThat(output()).contains(text);
    }

    void assertEnds(int status) throws IOException {
      Await.until("it ends", () -> !process.isAlive());
      assertThat(process.exitValue()).as("exit status after:%n%s", output()).isEqualTo(status);
    }

    void kill() throws IOException {
      process.destroyForcibly();
      Await.until("it is dead", () -> !process.isAlive());
    }
  }

  static final Path JAR = Path.of("target/hostbin.jar").toAbsolutePath();

  private final List<Process> started = new ArrayList<>();

  Running start(Path dir, List<String> command) throws IOException {
    Path log = Files.createTempFile(dir, "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("XDG_CONFIG_HOME", dir.toString());
    Process process = builder.start();
    started.add(process);
    process.getOutputStream().close();
    return new Running(process, log);
  }

  /** The packaged program; words that begin with {@code -X} go to Java, and + is a space. */
  Running hostbin(Path dir, String line) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    Stream.of(line.split(" ")).filter(word -> word.startsWith("-X")).forEach(command::add);
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-jar", JAR.toString()));
    Stream.of(line.split(" "))
        .filter(word -> !word.startsWith("-X"))
        .forEach(word -> command.add(word.replace('+', ' ')));
    return start(dir, command);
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
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
