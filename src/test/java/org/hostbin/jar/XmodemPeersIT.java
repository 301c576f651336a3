package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.container.MacBinary;
import org.hostbin.container.MacFile;
import org.hostbin.data.Bytes;
import org.hostbin.files.SourceFiles;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged jar against lrzsz and macutils. */
class XmodemPeersIT {
  /** Enough for the block number to wrap, and it ends in a real Ctrl-Z. */
  private static final Bytes CONTENT = Content.random(39_999, 1).concat(Bytes.of(0x1a));

  private static final byte[] PADDED = CONTENT.concat(Content.text("\032".repeat(64))).toArray();

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;
  private Path theirs;

  @BeforeEach
  void prepare() throws IOException {
    Files.write(dir.resolve("file"), CONTENT.toArray());
    theirs = Files.createDirectory(dir.resolve("theirs"));
  }

  private String run(String line, String peer) throws IOException {
    Processes.Served served = processes.serve(theirs, peer);
    Processes.Running hostbin = processes.hostbin(dir, line + served.flags());
    hostbin.assertEnds(0);
    Await.until("the peer has ended", () -> !served.socat().process().isAlive());
    return hostbin.output();
  }

  @ParameterizedTest(name = "{0} to rx {1}")
  @CsvSource({"xmodem, ''", "xmodem, -c", "xmodem-1k, -c", "xmodem-1k, ''", "macterminal-b, -c"})
  void sendsToRx(String protocol, String flags) throws IOException {
    String output =
        run(
            "send file --protocol " + protocol,
            "EXEC:" + Needs.program("rx", "lrzsz") + (" -q " + flags + " got").replace("  ", " "));
    assertThat(theirs.resolve("got")).hasBinaryContent(PADDED);
    assertThat(output.contains("8-bit sums")).isEqualTo(flags.isEmpty());
  }

  /** Where {@code before} swallows our requests for CRC, sx hears only the NAK that follows. */
  @ParameterizedTest(name = "{0} from {1} sx {2}")
  @CsvSource({
    "xmodem, true, ''",
    "xmodem, true, -k",
    "xmodem, head -c 4 >/dev/null, ''",
    "xmodem, head -c 4 >/dev/null, -k",
    "macterminal, cat opening, -k"
  })
  void receivesFromSx(String protocol, String before, String flags) throws IOException {
    Files.writeString(theirs.resolve("opening"), "\033b");
    String output =
        run(
            "receive --dir in --output got --protocol " + protocol,
            "SYSTEM:"
                + before
                + "; exec "
                + Needs.program("sx", "lrzsz")
                + " -q "
                + flags
                + " ../file");
    assertThat(dir.resolve("in/got")).hasBinaryContent(PADDED);
    assertThat(output.contains("8-bit sums")).isEqualTo(before.startsWith("head"));
  }

  @Test
  void anEmptyFileGoesBothWays() throws IOException {
    Files.write(dir.resolve("file"), new byte[0]);
    run("send file --protocol xmodem", "EXEC:" + Needs.program("rx", "lrzsz") + " -q -c got");
    run(
        "receive --dir in --output got --protocol xmodem",
        "EXEC:" + Needs.program("sx", "lrzsz") + " -q got");
    assertThat(dir.resolve("in/got")).isEmptyFile();
  }

  private MacFile writeMacBinary(int dataBytes, int resourceBytes) throws Exception {
    MacFile file =
        Macs.file(
                "Forks",
                Content.random(dataBytes, 1).latin1(),
                Content.random(resourceBytes, 2).latin1())
            .withoutExtras();
    Files.write(dir.resolve("in.bin"), MacBinary.write(file, 2, warning -> {}).readAll().toArray());
    return file;
  }

  @ParameterizedTest(name = "forks of {0} and {1}")
  @CsvSource({"1000, 300", "1000, 0", "0, 256"})
  void sendsToFrommac(int dataBytes, int resourceBytes) throws Exception {
    writeMacBinary(dataBytes, resourceBytes);
    Processes.Served served =
        processes.serve(
            theirs, "EXEC:" + Needs.program("frommac", "macutils") + ",pty,raw,echo=0,stderr");
    processes.hostbin(dir, "send in.bin --protocol macterminal" + served.flags()).assertEnds(0);
    Bytes sent = Bytes.copyOf(Files.readAllBytes(dir.resolve("in.bin")));
    Await.until(
        "frommac has written the file",
        () -> theirs.resolve("Forks.bin").toFile().length() == sent.size());
    Bytes got = Bytes.copyOf(Files.readAllBytes(theirs.resolve("Forks.bin")));
    // It clears a Finder flag, so the header is compared around that.
    assertThat(List.of(got.take(73), got.slice(83, 99), got.drop(128)))
        .containsExactly(sent.take(73), sent.slice(83, 99), sent.drop(128));
  }

  @ParameterizedTest(name = "forks of {0} and {1}")
  @CsvSource({"1000, 300", "1000, 0", "0, 256"})
  void receivesFromTomac(int dataBytes, int resourceBytes) throws Exception {
    MacFile sent = writeMacBinary(dataBytes, resourceBytes);
    run(
        "receive --dir in --protocol macterminal --unwrap",
        "EXEC:" + Needs.program("tomac", "macutils") + " ../in.bin,pty,raw,echo=0,stderr");
    try (SourceFiles sources = new SourceFiles()) {
      MacFile got = sources.asMacFile(dir.resolve("in/Forks"), warning -> {});
      assertThat(got.dataFork().readAll()).isEqualTo(sent.dataFork().readAll());
      assertThat(got.resourceFork().readAll()).isEqualTo(sent.resourceFork().readAll());
      assertThat(got.isProtected()).isTrue();
      assertThat(got.finderInfo().take(8)).isEqualTo(sent.finderInfo().take(8));
    }
  }
}
