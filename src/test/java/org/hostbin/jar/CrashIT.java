package org.hostbin.jar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What the packaged program has done to the disk by the time it is killed, or says "OK". */
class CrashIT {
  private static final Bytes CONTENT = Content.counting(40_000).concat(Content.text("end"));

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  @BeforeEach
  void prepare() throws IOException {
    Files.write(dir.resolve("file"), CONTENT.toArray());
    Files.writeString(dir.resolve("header"), ScriptedPeer.header(CONTENT, "file"));
  }

  /** A sender that knows the 1994 text, and stops after so many bytes. */
  private String flagsForSenderOf(int bytes) throws IOException {
    Files.writeString(
        dir.resolve("peer.sh"),
        "cat header; head -c 4 >/dev/null; head -c %d file; cat >answers".formatted(bytes));
    return " --no-extension --json --dir in" + processes.serve(dir, "EXEC:sh peer.sh").flags();
  }

  @Test
  void aKillLosesNothingThatWasReportedAsProgress() throws IOException {
    int half = CONTENT.size() / 2 + 1;
    Processes.Running receiver = processes.hostbin(dir, "receive" + flagsForSenderOf(half));
    receiver.awaitOutput("\"position\":" + half);
    receiver.kill();

    processes.hostbin(dir, "receive" + flagsForSenderOf(0)).awaitOutput("\"resumed_from\":" + half);
    assertThat(TestHost.contents(dir.resolve("in/.hostbin"), ".part").values())
        .containsExactly(CONTENT.take(half));
  }

  @Test
  void theSystemIsToldToForceTheDataBeforeTheNameAndTheNameBeforeTheVerdict() throws IOException {
    String line =
        "%s -f -y -o calls -e trace=fsync,fdatasync,link,linkat,write %s %s -jar %s receive%s"
            .formatted(
                Needs.program("strace", "strace"),
                Processes.JAVA,
                Processes.SHORT_RUN,
                Processes.JAR,
                flagsForSenderOf(CONTENT.size()));
    processes.start(dir, List.of(line.split(" "))).assertEnds(0);

    assertThat(Files.readString(dir.resolve("calls"), ISO_8859_1))
        .containsPattern(
            "(?s)sync\\(\\d+<[^>]*\\.part>.*link(at)?\\([^\\n]*in/file\""
                + ".*sync\\(\\d+<[^>]*/in>.*write\\([^\\n]*BIN-RX OK");
  }
}
