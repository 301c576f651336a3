package org.hostbin.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.cli.Cli;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderCommandsTest {
  @TempDir Path home;

  @BeforeEach
  void fillFolder() throws IOException {
    Files.writeString(Files.createDirectories(home.resolve("d/e")).resolve("a b"), "one\n");
    Files.writeString(home.resolve("d/c"), "two\n");
    Files.writeString(home.resolve("d/.hidden"), "three\n");
    Files.createDirectory(home.resolve("empty"));
  }

  @Test
  void aFolderArrivesAndWhatIsPassedOverIsNamed() throws IOException {
    Relay relay = new Relay(home);
    assertThat(relay.transfer("~/d", "", Integer.MAX_VALUE)).containsExactly(0, 0);
    assertThat(TestHost.tree(home.resolve("in"))).containsOnlyKeys("d/c", "d/e/a b");
    assertThat(relay.sender.err.toString()).contains("Passed over: d/.hidden (hidden).");
    assertThat(relay.sender.out.toString()).contains("Sent d/e/a b: 4 bytes");
  }

  @ParameterizedTest
  @CsvSource({"--text, '', 5", "--wrap macbinary, --unwrap, 4"})
  void convertedFilesKeepTheirPlace(String send, String receive, int bytes) throws IOException {
    assertThat(new Relay(home).transfer("~/d " + send, receive, Integer.MAX_VALUE))
        .containsExactly(0, 0);
    assertThat(home.resolve("in/d/e/a b")).hasSize(bytes);
  }

  @ParameterizedTest
  @CsvSource({"~/empty, it has no files to send", "~/d --protocol xmodem, carries one file"})
  void mistakesAreNamedBeforeTheCall(String arguments, String words) {
    Cli cli = new Cli(home);
    assertThat(cli.run("send N0CALL-2 " + arguments + " --mycall N0CALL --port ~/no-port"))
        .isEqualTo(2);
    assertThat(cli.err.toString()).contains(words);
  }
}
