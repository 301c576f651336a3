package org.hostbin.jar;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.testing.Needs;

/** A running F6FBB: the folder of its files, and the flags with which hostbin reaches it. */
record RealFbb(Path files, String flags) {
  /** With its own host-mode driver on one built-in TNC, and hostbin on another. */
  static RealFbb onRadio(Processes processes, Path dir) throws IOException {
    prepare(processes, dir, "ded");
    List<String> ports = processes.simulator(dir, 2, "--speed 50");
    processes.pty(dir.resolve("bbs/var/tnc"), ports.get(0).replace("tcp://", "TCP:") + ",nodelay");
    return start(processes, dir, "--profile builtin --port " + ports.get(1));
  }

  /** Its telnet port listens on every interface, so it gets a network of its own. */
  static RealFbb onTelnet(Processes processes, Path dir) throws IOException {
    prepare(processes, dir, "telnet");
    processes.enterPrivateNetwork(dir);
    return start(processes, dir, "--profile telnet --port tcp://127.0.0.1:6300");
  }

  private static void prepare(Processes processes, Path dir, String port) throws IOException {
    Needs.program("xfbbd", "fbb");
    String prepare = Needs.shared("peers/fbb/prepare.sh").toString();
    processes.start(dir, List.of("sh", prepare, dir + "/bbs", port)).assertEnds(0);
  }

  private static RealFbb start(Processes processes, Path dir, String flags) throws IOException {
    // It asks before it makes each data file. Without -n it would also listen on the network.
    String line =
        "yes Y | FBBCONF=" + dir + "/bbs/etc/fbb.conf " + Needs.program("xfbbd", "fbb") + " -n";
    processes
        .start(dir.resolve("bbs/var"), List.of("sh", "-c", line))
        .awaitOutput("ready and running");
    return new RealFbb(dir.resolve("bbs/var/fbbdos"), " --mycall N0CALL " + flags);
  }
}
