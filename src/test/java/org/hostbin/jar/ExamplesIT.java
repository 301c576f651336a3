package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Compiles examples/library as a module, so that it sees only what is exported, and runs it with
 * the library jar and none of the command's dependencies.
 */
class ExamplesIT {
  private static final Path SOURCES = Path.of("examples/library/src/main");
  private static final String NEEDED =
      ".*[/\\\\](jspecify|jSerialComm|guava|failureaccess|gson|tomlj|re2j|xz|error_prone_annotations"
          + "|j2objc-annotations)-[^/\\\\]*\\.jar";

  @TempDir static Path built;
  private static String libraryPath;
  private static Path exampleJar;

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  @BeforeAll
  static void compile() throws IOException {
    libraryPath =
        Stream.concat(
                Stream.of(Processes.built("hostbin-%s.jar").toString()),
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .filter(entry -> entry.matches(NEEDED)))
            .collect(Collectors.joining(File.pathSeparator));
    String classes = built.resolve("classes").toString();
    List<String> javac = new ArrayList<>(List.of("-p", libraryPath, "-d", classes));
    sources().forEach(source -> javac.add(source.toString()));
    exampleJar = built.resolve("example.jar");
    run("javac", javac);
    run(
        "jar",
        List.of("cf", "" + exampleJar, "-C", classes, ".", "-C", SOURCES + "/resources", "."));
  }

  private static List<Path> sources() throws IOException {
    try (Stream<Path> all = Files.walk(SOURCES)) {
      return all.filter(path -> path.toString().endsWith(".java")).toList();
    }
  }

  private static void run(String tool, List<String> words) {
    int status =
        ToolProvider.findFirst(tool)
            .orElseThrow()
            .run(System.out, System.err, words.toArray(String[]::new));
    assertThat(status).as(tool).isZero();
  }

  @BeforeEach
  void prepare() throws IOException {
    Files.write(dir.resolve("file"), Content.random(5000, 1).toArray());
  }

  /** Logs the classes and native code that it loads to a file named after it. */
  private Processes.Running example(String name, String words) throws IOException {
    List<String> command =
        Processes.java(
            "-Xlog:class+load:file=" + name + ".loaded",
            "-p",
            libraryPath + File.pathSeparator + exampleJar,
            "-m",
            "example/example." + name);
    command.addAll(List.of(words.split(" ")));
    return processes.start(dir, command);
  }

  @Test
  void sendFileReachesTheMailboxWithoutLoadingTheSerialLibrary() throws IOException {
    List<String> ports = processes.simulator(dir, 2, "--speed 50");
    Processes.Running mailbox = example("Mailbox", ports.get(0) + " N0CALL-2 in");
    mailbox.awaitOutput("Waiting for a call to N0CALL-2");
    Processes.Running sender = example("SendFile", ports.get(1) + " N0CALL-1 N0CALL-2 file");
    sender.assertEnds(0);
    mailbox.assertEnds(0);

    assertThat(sender.output())
        .isEqualToIgnoringNewLines("Sent file: 5000 bytes; the receiver confirmed the checksum.");
    assertThat(mailbox.output()).contains("%", "Received file: 5000 bytes");
    assertThat(dir.resolve("in/file")).hasSameBinaryContentAs(dir.resolve("file"));
    assertThat(Files.readString(dir.resolve("SendFile.loaded")))
        .contains("org.hostbin.tnc.hostmode.HostModeDriver")
        .doesNotContain("com.fazecast.jSerialComm.SerialPort ");
  }

  /** The command has the plugin on its class path, and the example on its module path. */
  @ParameterizedTest
  @ValueSource(strings = {"bin", "counted"})
  void aLinkOfOnesOwnCarriesAFileToTheCommand(String protocol) throws IOException {
    Files.writeString(dir.resolve("peer.sh"), "exec socat - PTY,raw,echo=0,link=tty,wait-slave");
    String address = processes.serve(dir, "EXEC:sh peer.sh").flags().replaceFirst(".*//", "");
    Processes.Running sender =
        example("SocketLink", address.replace(':', ' ') + " " + protocol + " file");
    Await.until("the pty exists", () -> Files.exists(dir.resolve("tty")));
    List<String> command = Processes.java("-cp", Processes.JAR + File.pathSeparator + exampleJar);
    command.addAll(
        List.of(
            ("org.hostbin.cli.Main receive --profile direct --port tty --dir in --protocol "
                    + protocol)
                .split(" ")));
    processes.start(dir, command).assertEnds(0);
    sender.assertEnds(0);

    assertThat(sender.output()).contains("the receiver confirmed");
    assertThat(dir.resolve("in/file")).hasSameBinaryContentAs(dir.resolve("file"));
  }

  @Test
  void repack() throws IOException {
    example("Repack", "file archive out").assertEnds(0);
    assertThat(dir.resolve("out/FILE#000000")).hasSameBinaryContentAs(dir.resolve("file"));
  }

  @Test
  void theManualQuotesTheseFiles() throws IOException {
    StringBuilder all = new StringBuilder();
    for (Path source : sources()) {
      all.append(Files.readString(source).replaceAll("\\s", ""));
    }
    String page = Files.readString(Path.of("docs/reference/library.md"));
    assertThat(Pattern.compile("(?s)```java\n(.*?)```").matcher(page).results())
        .isNotEmpty()
        .allMatch(block -> all.indexOf(block.group(1).replaceAll("\\s", "")) >= 0);
  }

  @Test
  void theArchivesLauncherFindsAPluginInItsFolder() throws IOException {
    String unzip = Needs.program("unzip", "unzip");
    processes
        .start(dir, List.of(unzip, "-q", "" + Processes.built("hostbin-%s-bin.zip")))
        .assertEnds(0);
    Path home = dir.resolve("hostbin-" + Processes.VERSION);
    Files.copy(exampleJar, home.resolve("plugins/example.jar"));

    Processes.Running estimate =
        processes.start(
            dir, List.of(home + "/bin/hostbin", "estimate", "file", "--protocol", "Counted"));
    estimate.assertEnds(0);
    assertThat(estimate.output()).startsWith("file: 5000 bytes take ");
  }
}
