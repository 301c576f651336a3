package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Await;
import org.hostbin.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What jSerialComm does to a port and to the system, seen from outside on ptys. */
class SerialLineIT {

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private String simulatedTnc() throws IOException {
    return processes.simulator(dir, 1, "").get(0).replace("tcp://", "TCP:") + ",nodelay";
  }

  private String stty(String line) throws IOException {
    Processes.Running stty = processes.start(dir, List.of(("stty -F " + line).split(" ")));
    stty.assertEnds(0);
    return stty.output();
  }

  /** The port is locked while hostbin has it, so another program reads it from before. */
  @ParameterizedTest
  @CsvSource({"false, -crtscts", "true, crtscts"})
  void theLineHasOneStopBitAndNoXonWhateverItWasBefore(boolean rtsCts, String flow)
      throws IOException {
    processes.pty(dir.resolve("tty"), simulatedTnc());
    stty("tty 300 cstopb ixon ixoff " + (rtsCts ? "-crtscts" : "crtscts"));
    Processes.Running watcher =
        processes.startWithInput(
            dir, List.of("sh", "-c", "exec 3<tty; echo open; read go; stty -a <&3"));
    watcher.awaitOutput("open");
    processes
        .hostbin(
            dir,
            "receive --dir in --mycall N0CALL --port tty --baud 19200 --set dtr=off"
                + " --set shared-port=true --set rts-cts="
                + rtsCts)
        .awaitOutput("Waiting for a call");
    watcher.process().getOutputStream().close();
    watcher.assertEnds(0);
    assertThat(watcher.output().split("[\\s;]+"))
        .contains("19200", "-cstopb", "-ixon", "-ixoff", flow);
  }

  @Test
  void aKissModemIsFoundAgainUnderItsNameAfterAReplug() throws IOException {
    Path name = dir.resolve("by-id");
    Processes.Running first = processes.pty(name, "SYSTEM:cat >first");
    Processes.Running station =
        processes.hostbin(
            dir,
            "receive --dir in --mycall N0CALL --profile kiss --port by-id --set tx-delay=650ms");
    station.awaitOutput("Waiting for a call");
    // Takes another pty before the first is free, so the name leads to a different device.
    processes.pty(dir.resolve("replugged"), "SYSTEM:cat >second");
    first.kill();
    station.awaitOutput("lost the KISS modem");
    Files.move(dir.resolve("replugged"), name, StandardCopyOption.REPLACE_EXISTING);
    Await.until("it is set up again", () -> dir.resolve("second").toFile().length() == 4);
    assertThat(dir.resolve("second")).hasBinaryContent(Bytes.ofHex("c0 01 41 c0").toArray());
  }

  @Test
  void aWriteThatThePortNeverTakesDoesNotKeepTheProgramFromEnding() throws IOException {
    Files.writeString(dir.resolve("peer.sh"), "head -c 10 >header; printf '#OK#\\r'; sleep 86400");
    Files.write(dir.resolve("big"), new byte[8 << 20]);
    String output = "";
    // The same timeout also limits the wait for #OK#, for which a slow computer needs a longer one.
    for (int seconds = 2;
        !output.contains("Sending big") && seconds < Await.LIMIT.toSeconds();
        seconds *= 4) {
      processes.pty(dir.resolve("tty" + seconds), "EXEC:sh peer.sh");
      String line = "send big --profile direct --port tty%1$d --timeout %1$d --retries 0";
      Processes.Running sender = processes.hostbin(dir, line.formatted(seconds));
      sender.assertEnds(1);
      output = sender.output();
    }
    assertThat(output).contains("Sending big", "big stopped at byte");
  }

  @Test
  void theSpeedSearchNamesTheSpeedAtWhichTheTncAnswers() throws IOException {
    // A pty has no speed of its own, so this end listens only once the right one has been set.
    Files.writeString(
        dir.resolve("tnc.sh"),
        "until [ -e tty ]; do sleep 0.1; done; exec 3<tty; echo >watching\n"
            + "while [ \"$(stty speed <&3)\" != 57600 ]; do timeout 0.1 cat >/dev/null; done\n"
            + "exec socat - "
            + simulatedTnc());
    processes.pty(dir.resolve("tty"), "EXEC:sh tnc.sh");
    Await.until("it watches the speed", () -> Files.exists(dir.resolve("watching")));
    Processes.Running probe = processes.hostbin(dir, "probe --port tty --search");
    probe.assertEnds(0);
    assertThat(probe.output())
        .contains("Trying tty at 115200 baud", "--profile builtin")
        .containsPattern("Port: +tty at 57600 baud");
  }

  @Test
  void aPortThatMayNotBeOpenedNamesTheGroupToJoin() throws IOException {
    processes.pty(dir.resolve("tty"), "PTY,raw,echo=0,link=other");
    Files.setPosixFilePermissions(dir.resolve("tty"), Set.of());
    List<String> command = Processes.java("-jar", "" + Processes.JAR, "probe", "--port", "tty");
    if (Files.isReadable(dir.resolve("tty"))) {
      // Root may open anything, until it gives that right up.
      String rights = "--bounding-set=-dac_override,-dac_read_search";
      command.addAll(0, List.of(Needs.program("setpriv", "util-linux"), rights));
    }
    Processes.Running probe = processes.start(dir, command);
    probe.assertEnds(3);
    assertThat(probe.output()).contains("no permission to open tty", "dialout");
  }

  @Test
  void nativeCodeIsUnpackedPrivatelyAndLeavesNothingBehind() throws IOException {
    Path temp = Files.createDirectory(dir.resolve("temp"));
    Path home = Files.createDirectory(dir.resolve("home"));
    Processes.Running ports =
        processes.hostbin(dir, "-Djava.io.tmpdir=" + temp + " -Duser.home=" + home + " ports");
    ports.assertEnds(0);
    assertThat(temp).isEmptyDirectory();
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void withoutNativeCodeTheErrorSaysWhatToDoAndTcpStillWorks() throws IOException {
    String nowhere = "-Djava.io.tmpdir=/proc/none -Duser.home=/proc/none ";
    Processes.Running ports = processes.hostbin(dir, nowhere + "ports");
    ports.assertEnds(3);
    assertThat(ports.output()).contains("-DjSerialComm.library.path=").doesNotContain("\tat ");
    String port = simulatedTnc().replaceFirst("TCP:(.*),.*", "tcp://$1");
    processes.hostbin(dir, nowhere + "probe --port " + port).assertEnds(0);
  }
}
