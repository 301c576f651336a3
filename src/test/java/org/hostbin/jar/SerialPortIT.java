package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Fragment;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar, through jSerialComm and ptys. */
class SerialPortIT {
  private static final String SEND =
      "send N0CALL-2 file.jar --port ttyA --mycall N0CALL-1 --profile thefirmware";
  private static final String RECEIVE =
      "receive --dir in --port ttyB --mycall N0CALL-2 --profile thefirmware";
  private static final int SIZE = 60_000;

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  /** Two simulated TNCs, each behind a pty, and a real file: the start of our own jar. */
  private void startStations() throws IOException {
    Needs.program("socat", "socat");
    try (InputStream jar = Files.newInputStream(Processes.JAR)) {
      Files.write(dir.resolve("file.jar"), jar.readNBytes(SIZE));
    }

    Iterator<String> ptys = List.of("ttyA", "ttyB").iterator();
    for (String port : processes.simulator(dir, 2, "--speed 50")) {
      processes.pty(dir.resolve(ptys.next()), port.replace("tcp://", "TCP:") + ",nodelay");
    }
  }

  private Processes.Running receive(String flags) throws IOException {
    Processes.Running receiver = processes.hostbin(dir, RECEIVE + flags);
    receiver.awaitOutput("Waiting for a call");
    return receiver;
  }

  private void signal(String name, Processes.Running program) throws IOException {
    String kill = "kill -" + name + " " + program.process().pid();
    processes.start(dir, List.of("sh", "-c", kill)).assertEnds(0);
  }

  private long held() throws IOException {
    return new DownloadFolder(dir.resolve("in"))
        .fragments().stream().mapToLong(Fragment::heldBytes).sum();
  }

  private void assertResumed(Processes.Running sender, Processes.Running receiver, long atLeast)
      throws IOException {
    sender.assertEnds(0);
    receiver.assertEnds(0);
    assertThat(dir.resolve("in/file.jar")).hasSameBinaryContentAs(dir.resolve("file.jar"));
    Matcher result =
        Pattern.compile("resumed at byte (\\d+); the receiver confirmed").matcher(sender.output());
    assertThat(result.find()).as(sender.output()).isTrue();
    assertThat(Long.parseLong(result.group(1))).isGreaterThanOrEqualTo(atLeast);
    assertThat(held()).isZero();
  }

  @Test
  void bothProgramsAreKilledHalfwayAndResumeAfterARestart() throws IOException {
    startStations();
    Processes.Running receiver = receive("");
    Processes.Running sender = processes.hostbin(dir, SEND);
    Await.until("half has arrived", () -> held() >= SIZE / 2);
    receiver.kill();
    sender.kill();
    long held = held();
    assertThat(dir.resolve("in").toFile().list()).containsExactly(".hostbin");

    Processes.Running again = receive("");
    assertResumed(processes.hostbin(dir, SEND), again, held);
  }

  @Test
  @Thorough("a second long transfer on ptys")
  void aKilledReceiverIsRedialledByTheSender() throws IOException {
    startStations();
    Processes.Running receiver = receive("");
    Processes.Running sender = processes.hostbin(dir, SEND);
    Await.until("half has arrived", () -> held() >= SIZE / 2);
    receiver.kill();
    assertResumed(sender, receive(""), SIZE / 2);
  }

  @Test
  void ctrlCClosesTheLinkAndLeavesHostMode() throws IOException {
    startStations();
    Processes.Running receiver = receive("");
    Processes.Running sender = processes.hostbin(dir, SEND + " --trace trace");
    Await.until("some has arrived", () -> held() > 5000);
    // A shell starts background jobs with SIGINT ignored, and tests inherit that; TERM is the same.
    sender.process().destroy();
    sender.assertEnds(1);
    receiver.assertEnds(1);
    assertThat(Files.readAllLines(dir.resolve("trace")))
        .endsWith("> 00 01 05 4a 48 4f 53 54 30", "< 00 00");
    assertThat(receiver.output()).contains("the sender aborted", "again to resume");
    assertThat(held()).isGreaterThan(5000);
  }

  @Test
  void aMuteBusyOrUnpluggedPortIsNamed() throws IOException {
    Processes.Running cable = processes.pty(dir.resolve("ttyA"), "PTY,raw,echo=0,link=ttyB");
    Processes.Running mute = processes.hostbin(dir, "probe --port ttyA --baud 1200 --trace trace");
    Await.until("the port is open", () -> dir.resolve("trace").toFile().length() > 0);
    // Or it could give up and free the port before a slow computer has started the second program.
    signal("STOP", mute);
    Processes.Running busy = processes.hostbin(dir, "probe --port ttyA");
    busy.assertEnds(3);
    signal("CONT", mute);
    assertThat(busy.output()).contains("ttyA is in use");
    mute.assertEnds(3);
    assertThat(mute.output()).contains("no answer from a TNC on ttyA at 1200 baud");

    Processes.Running unplugged = processes.hostbin(dir, "probe --port ttyA --trace second");
    Await.until("the port is open", () -> dir.resolve("second").toFile().length() > 0);
    cable.kill();
    unplugged.assertEnds(3);
    assertThat(unplugged.output()).contains("lost the TNC on ttyA");
  }

  @Test
  void aProgramThatHoldsThePortWithoutALockIsNamedBeforeAnythingIsWritten() throws IOException {
    // socat's child inherits the port too, and is not the one to name.
    processes.pty(dir.resolve("ttyA"), "SYSTEM:cat >written");
    Await.until("it records", () -> Files.exists(dir.resolve("written")));
    Processes.Running holder =
        processes.start(
            dir, List.of("setsid", "sh", "-c", "exec 3<ttyA; echo open; exec sleep 86400"));
    holder.awaitOutput("open");
    Processes.Running refused = processes.hostbin(dir, "probe --port ttyA");
    refused.assertEnds(3);
    assertThat(refused.output())
        .contains("ttyA is in use by sleep (process " + holder.process().pid() + ")");
    assertThat(dir.resolve("written")).isEmptyFile();

    processes.hostbin(dir, "probe --port ttyA --set shared-port=true");
    Await.until("it has written", () -> Files.size(dir.resolve("written")) > 0);
  }

  @Test
  void aFileLargerThanTheHeapCrossesADirectCable() throws IOException {
    processes.pty(dir.resolve("ttyA"), "PTY,raw,echo=0,link=ttyB");
    Files.write(dir.resolve("big"), Content.random(24 << 20, 1).toArray());
    Processes.Running receiver =
        processes.hostbin(dir, "-Xmx16m receive --profile direct --port ttyB --dir in");
    receiver.awaitOutput("Connected");
    processes.hostbin(dir, "-Xmx16m send big --profile direct --port ttyA").assertEnds(0);
    receiver.assertEnds(0);
    assertThat(Files.mismatch(dir.resolve("big"), dir.resolve("in/big"))).isEqualTo(-1);
  }

  @Test
  void theLauncherRunsFromAnyFolderThroughALink() throws IOException {
    Path link = Files.createSymbolicLink(dir.resolve("hb"), Path.of("hostbin").toAbsolutePath());
    Processes.Running ports = processes.start(dir, List.of(link.toString(), "ports", "--json"));
    ports.assertEnds(0);
    assertThat(ports.output()).startsWith("{\"event\":\"result\",\"ports\":[");
  }
}
