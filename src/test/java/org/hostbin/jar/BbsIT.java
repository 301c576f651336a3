package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The real F6FBB, with its own host-mode driver on one built-in TNC, and hostbin on another. */
@Thorough("F6FBB polls its TNC in real time")
class BbsIT {
  private static final Bytes CONTENT = Content.counting(256).concat(Content.random(20_000, 1));

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;
  private Path theirs;
  private String flags;

  @BeforeEach
  void startTheBbs() throws IOException {
    RealFbb bbs = RealFbb.onRadio(processes, dir);
    theirs = bbs.files();
    flags = bbs.flags();
    Files.write(theirs.resolve("down.bin"), CONTENT.toArray());
    Files.write(dir.resolve("up.bin"), CONTENT.take(5000).toArray());
  }

  private Processes.Running start(String line) throws IOException {
    return processes.hostbin(dir, line.replaceFirst("--command", "--command D $0") + flags);
  }

  private String run(int status, String line) throws IOException {
    Processes.Running hostbin = start(line);
    hostbin.assertEnds(status);
    return hostbin.output();
  }

  @Test
  void binBothWaysAndAnError() throws IOException {
    assertThat(run(0, "receive N0BBS-1 --dir in --command BGET+down.bin"))
        .contains("N0BBS-1> Ready to send down.bin");
    assertThat(dir.resolve("in/down.bin")).hasBinaryContent(CONTENT.toArray());
    assertThat(run(0, "send N0BBS-1 up.bin --command BPUT+up.bin"))
        .contains("the receiver confirmed the checksum");
    assertUploaded();
    assertThat(run(1, "receive N0BBS-1 --dir in --command BGET+none.bin"))
        .contains("hostbin: 'BGET none.bin' was answered with '");
  }

  @Test
  void yappBothWaysAndADownloadThatIsCut() throws IOException {
    String download = "receive N0BBS-1 --dir in --protocol yapp --command YGET+down.bin";
    Processes.Running first = start(download);
    first.awaitOutput("Receiving down.bin");
    Await.until(
        "a part has arrived",
        () -> new DownloadFolder(dir.resolve("in")).fragments().get(0).heldBytes() > 5000);
    first.kill();
    assertThat(run(0, download)).contains("resumed at byte");
    assertThat(dir.resolve("in/down.bin")).hasBinaryContent(CONTENT.toArray());
    run(0, "send N0BBS-1 up.bin --protocol yapp --command YPUT+up.bin --command A+test");
    assertUploaded();
  }

  private void assertUploaded() throws IOException {
    Await.until("the BBS has stored it", () -> theirs.resolve("up.bin").toFile().length() == 5000);
    assertThat(theirs.resolve("up.bin")).hasSameBinaryContentAs(dir.resolve("up.bin"));
  }
}
