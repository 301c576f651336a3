package org.hostbin.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Site;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file that changes while it is sent must not arrive as a mixture that never existed. */
class ChangingSourceTest {
  private static final Bytes OLD = Content.random(20_000, 1);

  private final Air air = new Air(9600, 0, 1);
  private final Site sender = air.site("N0CALL-1");
  private final Site receiver = air.site("N0CALL-2");
  private final Path path = sender.desk.folder.resolveSibling("file");

  private void start(String protocol, SourceFile file) {
    sender.desk.protocol = Protocols.named(protocol);
    receiver.desk.protocol = Protocols.named(protocol);
    receiver.receive(false);
    sender.send("N0CALL-2", 0, file);
  }

  @ParameterizedTest(name = "{0} to {1} bytes")
  @CsvSource({
    "bin, 30000",
    "bin, 15000",
    "yapp, 20000",
    "yapp, 30000",
    "xmodem-1k, 20000",
    "xmodem-1k, 30000"
  })
  void whatArrivesIsOneVersionOrNothing(String protocol, int newSize) throws IOException {
    Files.write(path, OLD.toArray());
    try (SourceFile file = new SourceFile(path)) {
      start(protocol, file);
      air.runUntil(() -> receiver.desk.position() > 2000);
      Files.write(path, Content.random(newSize, 2).toArray());
      air.runUntil(() -> sender.end != null && receiver.end != null);
    }

    assertThat(receiver.desk.files().values()).isSubsetOf(OLD);
    assertThat(sender.desk.lastAttempt().outcome())
        .isEqualTo(receiver.desk.files().isEmpty() ? Outcome.FILE_ERROR : Outcome.VERIFIED);
  }

  @Test
  void aFileThatGrewBeforeItsTurnIsSentWhole() throws IOException {
    Files.write(path, OLD.take(100).toArray());
    try (SourceFile file = new SourceFile(path)) {
      Files.write(path, OLD.toArray());
      start("bin", file);
      air.runUntil(() -> sender.end != null);
    }
    assertThat(receiver.desk.files()).isEqualTo(Map.of("file", OLD));
  }
}
