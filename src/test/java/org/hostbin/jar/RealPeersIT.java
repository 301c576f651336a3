package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged jar against programs that we did not write, over {@code --profile direct}. */
class RealPeersIT {
  private static final Bytes CONTENT = Content.counting(256).concat(Content.random(20_000, 1));

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;
  private Path source;
  private Path theirs;

  @BeforeEach
  void prepare() throws IOException {
    source = Files.write(dir.resolve("test.bin"), CONTENT.toArray());
    Files.setLastModifiedTime(source, FileTime.from(Content.DATE));
    theirs = Files.createDirectory(dir.resolve("theirs"));
  }

  private String serve(String peer) throws IOException {
    return processes.serve(theirs, "EXEC:" + peer).flags();
  }

  private static String axgetput(String name, String words) {
    return Needs.program(name, "ax25-tools") + words + ",pty,raw,echo=0,stderr";
  }

  private static String linpac(String words) {
    Needs.require(
        Files.isDirectory(Path.of("/usr/lib/x86_64-linux-gnu/linpac")),
        "LinPac's helpers (Debian package linpac)");
    return Needs.program("python3", "python3")
        + " "
        + Needs.shared("peers/linpac-stand-in.py")
        + " "
        + words;
  }

  private String run(String line) throws IOException {
    Processes.Running hostbin = processes.hostbin(dir, line);
    hostbin.assertEnds(0);
    return hostbin.output();
  }

  @Test
  void receivesFromBget() throws IOException {
    assertThat(run("receive --dir in" + serve(axgetput("bget", " " + source))))
        .contains("checksum correct");
    assertThat(dir.resolve("in/test.bin")).hasSameBinaryContentAs(source);
    assertThat(Files.getLastModifiedTime(dir.resolve("in/test.bin")).toInstant())
        .isEqualTo(Content.DATE);
  }

  @Test
  void sendsToBput() throws IOException {
    assertThat(run("send test.bin" + serve(axgetput("bput", ""))))
        .contains("did not confirm the checksum");
    assertThat(theirs.resolve("test.bin")).hasSameBinaryContentAs(source);
    // It sets the date only when the CRC was right.
    assertThat(Files.getLastModifiedTime(theirs.resolve("test.bin")).toInstant())
        .isEqualTo(Content.DATE);
  }

  @Test
  @Thorough("LinPac's helpers depend on real time")
  void receivesFromLinPac() throws IOException {
    assertThat(run("receive --dir in" + serve(linpac("autotx ../test.bin"))))
        .contains("checksum correct", "Autobin TX finished");
    assertThat(dir.resolve("in/test.bin")).hasSameBinaryContentAs(source);
  }

  @Test
  @Thorough("LinPac's helpers depend on real time")
  void receivesYappFromLinPac() throws IOException {
    assertThat(run("receive --dir in --protocol yapp" + serve(linpac("yapptx ../test.bin"))))
        .contains("checksum correct");
    assertThat(dir.resolve("in/test.bin")).hasSameBinaryContentAs(source);
  }

  @ParameterizedTest(name = "it holds {0} bytes")
  @ValueSource(ints = {0, 15_000})
  @Thorough("LinPac's helpers depend on real time")
  void sendsYappToLinPac(int held) throws IOException {
    if (held > 0) {
      Files.write(theirs.resolve("test.bin"), CONTENT.take(held).toArray());
    }
    assertThat(run("send test.bin --protocol yapp" + serve(linpac("yapp"))))
        .contains(held > 0 ? "resumed at byte " + held : "asked for no checksums");
    Await.until(
        "LinPac has closed the file",
        () -> theirs.resolve("test.bin").toFile().length() == CONTENT.size());
    assertThat(theirs.resolve("test.bin")).hasSameBinaryContentAs(source);
  }

  @Test
  @Thorough("LinPac's helpers depend on real time")
  void sendsToLinPac() throws IOException {
    assertThat(run("send test.bin" + serve(linpac("autobin"))))
        .contains("the receiver confirmed the checksum");
    Await.until(
        "LinPac has closed the file",
        () -> theirs.resolve("test.bin").toFile().length() == CONTENT.size());
    assertThat(theirs.resolve("test.bin")).hasSameBinaryContentAs(source);
  }
}
