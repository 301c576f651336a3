package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code ls}, {@code get} and {@code put} with the real F6FBB, by radio and on its telnet port. */
class BbsCommandsIT {
  private static final Bytes CONTENT = Content.counting(600);

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;
  private String flags;

  private String run(int status, String line) throws IOException {
    Processes.Running hostbin = processes.hostbin(dir, line + flags);
    hostbin.assertEnds(status);
    return hostbin.output();
  }

  @Test
  @Thorough("F6FBB polls its TNC in real time")
  void theOperatorNeedsNoneOfItsCommandsByRadio() throws IOException {
    putListAndGet(RealFbb.onRadio(processes, dir));
  }

  @Test
  void theOperatorNeedsNoneOfItsCommandsOnTelnet() throws IOException {
    putListAndGet(RealFbb.onTelnet(processes, dir));
  }

  private void putListAndGet(RealFbb bbs) throws IOException {
    flags = bbs.flags();
    Files.write(bbs.files().resolve("down.bin"), CONTENT.toArray());
    Files.write(dir.resolve("up.bin"), CONTENT.take(300).toArray());
    Files.write(dir.resolve("up2.bin"), CONTENT.drop(200).toArray());

    assertThat(run(0, "put N0BBS-1 up.bin up2.bin"))
        .containsPattern("(?s)(the receiver confirmed the checksum.*){2}");
    assertThat(bbs.files().resolve("up.bin")).hasSameBinaryContentAs(dir.resolve("up.bin"));
    assertThat(run(0, "ls N0BBS-1 --json"))
        .contains(
            "{\"name\":\"down.bin\",\"folder\":false,\"bytes\":600}",
            "{\"name\":\"yapp\",\"folder\":true}");
    assertThat(run(1, "get N0BBS-1 up2.bin none.bin down.bin --dir in"))
        .contains("'BGET none.bin' was answered with '");
    assertThat(TestHost.contents(dir.resolve("in"), ""))
        .isEqualTo(Map.of("up2.bin", CONTENT.drop(200), "down.bin", CONTENT));
  }
}
