package org.hostbin.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.cli.Cli;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardInputTest {
  private static final String WARNING = "--no-input stops that";

  @TempDir Path home;

  private Relay sendWithInput(String arguments) throws IOException {
    return sendWithInput(new Relay(home), arguments);
  }

  private Relay sendWithInput(Relay relay, String arguments) throws IOException {
    Files.write(home.resolve("file"), Content.random(300_000, 1).toArray());
    relay.sendersInput = "second.txt\nthird.txt\n";
    assertThat(relay.transfer(arguments, "", Integer.MAX_VALUE)).containsExactly(0, 0);
    return relay;
  }

  @Test
  void aDashSendsWhatIsPipedInAndNoneOfItIsChat() throws IOException {
    Relay relay = sendWithInput("- ~/file --name list.txt");
    assertThat(home.resolve("in/list.txt")).hasContent(relay.sendersInput);
    assertThat(home.resolve("in/file")).exists();
    assertThat(relay.receiver.err.toString()).doesNotContain("second.txt");
    assertThat(relay.sender.err.toString()).doesNotContain(WARNING);
  }

  @Test
  void pipedLinesAreChatAndThatIsSaidOnce() throws IOException {
    Relay relay = new Relay(home);
    // Or the file could be through before the thread that reads the lines has had its turn.
    relay.onceConnected =
        () -> {
          Await.until("the lines are read", () -> relay.sender.hasReadAllInput);
          return null;
        };
    sendWithInput(relay, "~/file");
    assertThat(relay.receiver.err.toString()).contains("second.txt", "third.txt");
    assertThat(relay.sender.err.toString()).containsOnlyOnce(WARNING);
  }

  @Test
  void theFlagKeepsThemOffTheAir() throws IOException {
    Relay relay = sendWithInput("~/file --no-input");
    assertThat(relay.receiver.err.toString()).doesNotContain("second.txt");
    assertThat(relay.sender.err.toString()).doesNotContain(WARNING);
  }

  @ParameterizedTest
  @CsvSource({
    "-, standard input needs a name",
    "- - --name a, give - once",
    "file --name a, give - once",
    "- --name ../a, such as 'a'"
  })
  void mistakesAreNamed(String arguments, String words) {
    Cli cli = new Cli(home);
    assertThat(cli.run("send N0CALL-2 " + arguments + " --mycall N0CALL --port ~/no-port"))
        .isEqualTo(2);
    assertThat(cli.err.toString()).contains(words);
  }
}
