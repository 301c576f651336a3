package org.hostbin.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.hostbin.cli.Cli;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands against {@code hostbin sim}, over loopback TCP and with real threads. */
class SimulatorTest {
  @TempDir Path home;
  private Cli sim;
  private CompletableFuture<Integer> simStatus;
  private List<String> ports;

  @BeforeEach
  void startSimulator() throws IOException {
    sim = new Cli(home);
    simStatus = sim.start("sim --listen 0,0,0 --speed 20 --json");
    Await.until("the simulator listens", () -> sim.out.toString().matches("(.*\\R){3}"));
    ports = sim.json().stream().map(line -> " --port " + line.get("port").getAsString()).toList();
  }

  @AfterEach
  void stopSimulator() {
    sim.interrupt.join().run();
    assertThat(simStatus.join()).isZero();
  }

  @Test
  void filesGoThroughADigipeaterWithChatJsonAndATrace() throws IOException {
    Files.write(home.resolve("one"), Content.awkward(6000, 1).toArray());
    Files.write(home.resolve("two"), new byte[0]);
    Files.writeString(
        home.resolve("rx.toml"), "mycall = 'n0call-2'\ndir = 'in'\nprofile = 'TheFirmware'");
    Cli digipeater = new Cli(home);
    CompletableFuture<Integer> repeating =
        digipeater.start("receive --dir ~/none --mycall N0CALL-5" + ports.get(2));
    Cli receiver = new Cli(home);
    CompletableFuture<Integer> receiving =
        receiver.start("receive --json --config ~/rx.toml" + ports.get(1));
    Await.until(
        "both are ready",
        () ->
            receiver.out.toString().contains("ready")
                && digipeater.err.toString().contains("Waiting"));

    Cli sender = new Cli(home);
    sender.input = "Grüße\n";
    assertThat(
            sender.run(
                "send n0call-2 ~/one ~/two --via n0call-5 --chat on --trace ~/trace --mycall N0CALL-1"
                    + ports.get(0)))
        .isZero();
    assertThat(receiving.join()).isZero();

    assertThat(home.resolve("in/one")).hasSameBinaryContentAs(home.resolve("one"));
    assertThat(home.resolve("in/two")).isEmptyFile();
    assertThat(sender.out.toString().lines())
        .containsExactly(
            "Sent one: 6000 bytes; the receiver confirmed the checksum.",
            "Sent two: 0 bytes; the receiver confirmed the checksum.");
    assertThat(sender.err.toString()).containsPattern("one took \\d{4} bytes on the air");
    assertThat(receiver.json())
        .anyMatch(
            line ->
                line.get("event").getAsString().equals("chat")
                    && line.get("text").getAsString().equals("Grüße"));
    JsonObject first = receiver.result().getAsJsonArray("files").get(0).getAsJsonObject();
    assertThat(first.remove("air_bytes").getAsLong()).isBetween(3000L, 6000L);
    assertThat(first.toString())
        .isEqualTo(
            "{\"name\":\"one\",\"bytes\":6000,\"resumed_from\":0,\"position\":6000,\"outcome\":\"verified\",\"detail\":\"\"}");
    assertThat(Recording.parse(Files.readAllLines(home.resolve("trace"))))
        .extracting(line -> line.marker() + line.bytes().hex())
        .contains(">ff 01 00 47", "<ff 01 00")
        .endsWith(">00 01 05 4a 48 4f 53 54 30", "<00 00");

    Cli second = new Cli(home);
    assertThat(second.run("probe" + ports.get(2))).as("a TNC has one host at a time").isEqualTo(3);
    digipeater.interrupt.join().run();
    assertThat(repeating.join()).isEqualTo(1);
    assertThat(second.run("probe" + ports.get(2))).isZero();
    assertThat(second.out.toString())
        .containsPattern("Callsign: +N0CALL-5")
        .containsPattern("Extended poll: +yes");
  }
}
