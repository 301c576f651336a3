package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The packaged terminal, in a tmux server of the test's own. */
class TerminalIT {
  private static final String HOSTBIN =
      String.join(" ", Processes.java("-jar", "" + Processes.JAR));
  private static final String TERM = HOSTBIN + " term --demo --dir in";

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private List<String> tmuxCommand(String... words) {
    List<String> command =
        new ArrayList<>(
            List.of(Needs.program("tmux", "tmux"), "-u", "-f", "/dev/null", "-S", "socket"));
    command.addAll(List.of(words));
    return command;
  }

  private String tmux(String... words) throws IOException {
    Processes.Running client = processes.start(dir, tmuxCommand(words));
    client.assertEnds(0);
    return Files.readString(client.log());
  }

  /** The shell notes the terminal's settings before and after, and then stays. */
  private void start(String environment) throws IOException {
    processes.start(dir, tmuxCommand("-D"));
    Await.until("tmux listens", () -> Files.exists(dir.resolve("socket")));
    String script =
        "echo before; stty -g >before; LC_ALL=C.UTF-8 %s sh -c 'echo $$ >pid; exec %s'; echo status $?; stty -g >after; echo done; cat"
            .formatted(environment, TERM);
    tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", dir.toString(), "sh", "-c", script);
    see("/connect N0CALL-2");
  }

  private String see(String text) throws IOException {
    try {
      Await.until("it shows '" + text + "'", () -> tmux("capture-pane", "-p").contains(text));
    } catch (AssertionError notShown) {
      throw new AssertionError(tmux("capture-pane", "-p"), notShown);
    }
    return tmux("capture-pane", "-p");
  }

  private void enter(String line) throws IOException {
    tmux("send-keys", "-l", line + "\r");
  }

  private void assertRestored() throws IOException {
    assertThat(see("done").strip().lines()).containsExactly("before", "status 0", "done");
    assertThat(dir.resolve("after")).hasSameTextualContentAs(dir.resolve("before"));
  }

  /** The same POSIX rule holds on macOS, where hostbin cannot ask /proc about its job. */
  @Test
  void aBackgroundJobKeepsRunningAndReadsChatOnceItIsInTheForeground() throws IOException {
    List<String> ports = processes.simulator(dir, 2, "--speed 20");
    Files.write(dir.resolve("file"), Content.random(500_000, 1).toArray());
    Processes.Running receiver =
        processes.hostbin(dir, "receive --dir in --mycall N0CALL-2 --port " + ports.get(1));
    receiver.awaitOutput("Waiting for a call");
    processes.start(dir, tmuxCommand("-D"));
    Await.until("tmux listens", () -> Files.exists(dir.resolve("socket")));
    tmux("new-session", "-d", "-c", dir.toString(), "bash", "--norc");
    enter(
        "%s send N0CALL-2 file --no-compress --mycall N0CALL-1 --port %s &"
            .formatted(HOSTBIN, ports.get(0)));
    receiver.awaitOutput("Receiving");
    enter("echo for the $((1 + 1))nd shell; fg");
    see("for the 2nd shell");
    enter("for the peer");
    receiver.awaitOutput("for the peer");
    assertThat(receiver.output()).doesNotContain("shell");
  }

  @Test
  void connectChatFetchSwitchResizeAndQuit() throws IOException {
    start("");
    enter("/conn\tn0call-3");
    see("Hello!");
    enter("Grüße");
    see("You said: Grüße");
    enter("/log talk.log");

    enter("/connect N0CALL-2");
    see("N0CALL-2>");
    enter("//RPRG map.bin");
    see("Receiving map.bin (12000 bytes)");
    see("B/s");
    tmux("send-keys", "F1");
    assertThat(see("[1 N0CALL-3]")).contains("You said: Grüße");
    enter("again");
    see("You said: again");
    see("2 N0CALL-2*");
    tmux("send-keys", "M-2");
    see("Received map.bin: 12000 bytes; checksum correct.");
    assertThat(tmux("capture-pane", "-p", "-e")).contains("\033[36m");

    tmux("resize-window", "-x", "100", "-y", "30");
    Await.until(
        "it has followed", () -> tmux("capture-pane", "-p").matches("(.*\n){28} N0CALL-1 .*\n>\n"));
    assertThat(tmux("display-message", "-p", "#{cursor_x},#{cursor_y}")).isEqualTo("2,29\n");
    enter("/quit");
    assertRestored();
    assertThat(dir.resolve("in/map.bin")).hasSize(12_000);
    assertThat(Files.readAllLines(dir.resolve("talk.log")))
        .containsSubsequence("> again", "You said: again");
  }

  @Test
  void noColourIsHonouredAndASignalRestoresTheTerminal() throws IOException {
    start("NO_COLOR=1");
    enter("/connect N0CALL-3");
    see("Hello!");
    assertThat(tmux("capture-pane", "-p", "-e"))
        .contains("\033[7m")
        .doesNotContainPattern("[\\[;]3[0-8][m;]");
    ProcessHandle.of(Long.parseLong(Files.readString(dir.resolve("pid")).strip()))
        .orElseThrow()
        .destroy();
    assertRestored();
  }

  @Test
  void withoutATerminalItReadsAndPrintsLinesAndFinishesItsFiles() throws IOException {
    Files.writeString(dir.resolve("script"), "\ufeff/connect N0CALL-3\r\n/send script\r\n/heard");
    Processes.Running plain = processes.start(dir, List.of("sh", "-c", TERM + " <script"));
    plain.assertEnds(0);
    assertThat(plain.output())
        .contains(
            "[1] Hello!", "[1] STATION", "[1] * Sent script: ", "[1] * Link to N0CALL-3 ended")
        .doesNotContain("\033");
    processes.start(dir, List.of("sh", "-c", "echo /send script | " + TERM)).assertEnds(1);
  }
}
