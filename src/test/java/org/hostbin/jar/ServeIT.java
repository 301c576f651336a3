package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The packaged {@code serve} as a process: its folder, its logbook and its signals. */
class ServeIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  /** The command of the systemd unit, with other settings. */
  private Processes.Running startService(String port) throws IOException {
    Files.writeString(
        dir.resolve("config.toml"),
        "mycall = 'N0CALL-2'\ndir = 'in'\nport = '%s'\n".formatted(port));
    String unit = Files.readString(Path.of("src/dist/deb/hostbin.service"));
    String line = unit.replaceFirst("(?s).*\nExecStart=\\S+ ([^\n]*).*", "$1");
    return processes.hostbin(dir, line.replace("/etc/hostbin/", ""));
  }

  @Test
  void theServiceWaitsForAModemThatStartsLater() throws IOException {
    Processes.Running service = startService("tnc");
    service.awaitOutput("No TNC yet, and trying again: there is no serial port");
    List<String> ports = processes.simulator(dir, 2, "--speed 50");
    processes.pty(dir.resolve("tnc"), ports.get(1).replace("tcp://", "TCP:") + ",nodelay");
    Path log = dir.resolve("in/log/logbook.jsonl");
    Await.until("it is ready", () -> Files.readString(log).contains("\"ready\""));
    assertThat(service.output()).containsOnlyOnce("No TNC yet");
    processes
        .hostbin(dir, "send N0CALL-2 config.toml --mycall N0CALL-1 --port " + ports.get(0))
        .assertEnds(0);
    assertThat(dir.resolve("in/config.toml")).exists();
  }

  @Test
  void theServiceStopsCleanlyWhileItWaits() throws IOException {
    Files.createSymbolicLink(dir.resolve("kisstnc"), dir.resolve("gone"));
    Processes.Running service = startService("kisstnc");
    service.awaitOutput("is a link to a port that is not there");
    service.process().destroy();
    service.assertEnds(0);
  }

  @Test
  void twoStationsOnOneFolderDeliverOnceAndStopCleanly() throws IOException {
    List<String> ports = processes.simulator(dir, 3, "--speed 50");
    Path outbox = Files.createDirectories(dir.resolve("twice/outbox/N0CALL-2"));
    // An empty file is stored again each time it comes, and the other keeps the link busy.
    Files.createFile(outbox.resolve("empty"));
    Files.write(outbox.resolve("long"), Content.random(20_000, 1).toArray());
    List<Processes.Running> stations = new ArrayList<>();
    for (int n = 0; n < 3; n++) {
      String line = "serve --profile builtin --dir %s --mycall N0CALL-%d --port %s";
      stations.add(processes.hostbin(dir, line.formatted(n < 2 ? "twice" : "in", n, ports.get(n))));
    }
    Await.until("the outbox is empty", () -> outbox.toFile().list().length == 0);
    for (Processes.Running station : stations) {
      station.process().destroy();
      station.assertEnds(0);
    }
    assertThat(dir.resolve("in/long"))
        .hasSameBinaryContentAs(dir.resolve("twice/sent/N0CALL-2/long"));
    assertThat(Files.readAllLines(dir.resolve("in/log/logbook.jsonl")))
        .filteredOn(line -> !line.contains("This computer is too slow for the best compression"))
        .map(line -> JsonParser.parseString(line).getAsJsonObject().get("event").getAsString())
        .containsExactly("ready", "connected", "file", "file", "disconnected");
  }
}
