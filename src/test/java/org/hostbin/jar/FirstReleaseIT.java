package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Release 0.1.0, as its own build made it, and this build on one simulated channel. */
class FirstReleaseIT {
  private static final Path OLD_JAR =
      Path.of("src/test/stored/0.1.0/hostbin-0.1.0.jar").toAbsolutePath();

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private Processes.Running hostbin(boolean isOld, String line) throws IOException {
    if (!isOld) {
      return processes.hostbin(dir, line);
    }
    // That jar holds only hostbin's own classes, so it borrows the libraries of this build.
    List<String> classPath = new ArrayList<>(List.of(OLD_JAR.toString()));
    Splitter.on(File.pathSeparator)
        .splitToStream(System.getProperty("java.class.path"))
        .filter(
            entry ->
                entry.endsWith(".jar") && !Path.of(entry).startsWith(Processes.JAR.getParent()))
        .forEach(classPath::add);
    List<String> command =
        new ArrayList<>(
            List.of(
                Processes.JAVA,
                "-cp",
                String.join(File.pathSeparator, classPath),
                "org.hostbin.cli.Main"));
    command.addAll(Splitter.on(' ').splitToList(line));
    return processes.start(dir, command);
  }

  private Processes.Running oldExample(String line) throws IOException {
    String classPath = OLD_JAR.resolveSibling("examples.jar") + File.pathSeparator + Processes.JAR;
    List<String> command =
        new ArrayList<>(List.of(Processes.JAVA, "-XX:TieredStopAtLevel=1", "-cp", classPath));
    command.addAll(Splitter.on(' ').splitToList(line));
    return processes.start(dir, command);
  }

  @Test
  void programsThatWereCompiledAgainstItRunOnThisBuild() throws IOException {
    Files.write(dir.resolve("file"), Content.random(2000, 1).toArray());
    List<String> ports = processes.simulator(dir, 2, "--speed 10");
    Processes.Running mailbox = oldExample("example.Mailbox " + ports.get(0) + " N0CALL-2 in");
    mailbox.awaitOutput("Waiting for a call to N0CALL-2");
    oldExample("example.SendFile " + ports.get(1) + " N0CALL-1 N0CALL-2 file").assertEnds(0);
    mailbox.assertEnds(0);
    assertThat(dir.resolve("in/file")).hasSameBinaryContentAs(dir.resolve("file"));
  }

  @ParameterizedTest(name = "0.1.0 sends: {0}")
  @ValueSource(booleans = {true, false})
  void theyExchangeAndResumeFiles(boolean oldSends) throws IOException {
    Bytes log = Content.prose(60_000, 1);
    Bytes photo = Content.photo(64, 1);
    Path folder = Files.createDirectory(dir.resolve("d"));
    Files.write(folder.resolve("log"), log.toArray());
    Files.write(folder.resolve("photo"), photo.toArray());
    Files.createFile(folder.resolve("void"));
    // Between two current stations this would be an earlier version.
    Files.write(Files.createDirectory(dir.resolve("in")).resolve("log"), log.take(5000).toArray());
    List<String> ports = processes.simulator(dir, 2, "--speed 30");
    String receive = "receive --dir in --profile builtin --mycall N0CALL-2 --port " + ports.get(1);
    String files = oldSends ? "d/log d/photo d/void" : "d";
    String send =
        "send N0CALL-2 "
            + files
            + " --json --profile builtin --mycall N0CALL-1 --port "
            + ports.get(0);

    Processes.Running receiver = hostbin(!oldSends, receive);
    receiver.awaitOutput("Waiting for a call");
    Processes.Running sender = hostbin(oldSends, send);
    sender.awaitOutput("\"event\":\"progress\"");
    sender.process().destroy();
    sender.assertEnds(1);
    receiver.assertEnds(1);

    receiver = hostbin(!oldSends, receive);
    receiver.awaitOutput("Waiting for a call");
    sender = hostbin(oldSends, send);
    sender.assertEnds(0);
    receiver.assertEnds(0);
    assertThat(receiver.output().contains("'hostbin serve' stays")).isEqualTo(oldSends);
    assertThat(sender.output())
        .containsPattern("\"name\":\"(d/)?log\",\"bytes\":60000,\"resumed_from\":[1-9]")
        .contains("\"verified\"")
        .doesNotContain("unverified");
    assertThat(sender.output().contains("their paths are lost"))
        .as("the sender is this build")
        .isEqualTo(!oldSends);
    assertThat(TestHost.contents(dir.resolve("in"), ""))
        .isEqualTo(
            Map.of("log", log.take(5000), "log-1", log, "photo", photo, "void", Bytes.EMPTY));
  }
}
