package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.SendJob;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.junit.jupiter.api.Test;

class ManyStationsTest {
  private static final TncModel TNC2 = new TncModel(10, 800, true, false, false);

  @Test
  void tenChannelsTransferAtOnceFiveEachWay() {
    Air air = new Air();
    TestStation hub = air.station("N0CALL", TNC2);
    hub.profile = hub.profile.withSetup(List.of("P 32", "O 2"));
    List<JobResult> results = new ArrayList<>();
    hub.host.silenceLimit = Duration.ofMinutes(20);
    List<Connection> callers = new ArrayList<>();
    Tnc tnc =
        hub.open(
            new Listener() {
              @Override
              public void connected(Connection connection) {
                if (connection.isIncoming()) {
                  callers.add(connection);
                  Job answer = hub.host.answerJob(false);
                  answer.start(null, List.of(hub.host), () -> results.add(answer.result()));
                  answer.takeCaller(connection);
                }
              }
            });
    List<TestStation> peers = new ArrayList<>();
    for (int n = 1; n <= 10; n++) {
      TestStation peer = air.station("N0CALL-" + n, TNC2);
      // With eleven transmitters colliding, a link can go minutes without progress.
      peer.host.silenceLimit = Duration.ofMinutes(20);
      peer.profile = peer.profile.withSetup(List.of("P 32", "O 2"));
      peers.add(peer);
      OutgoingFile file = Content.file("file" + n, Content.random(16_000, n));
      if (n % 2 == 0) {
        peer.send("N0CALL", 0, file);
        int expected = n / 2;
        air.runUntil(() -> callers.size() == expected);
      } else {
        peer.receive(false);
        Job send =
            new SendJob(Call.to(Route.to(peer.call)), List.of(), List.of(file), Protocols.bin());
        send.start(tnc, List.of(hub.host), () -> results.add(send.result()));
      }
    }
    air.runUntil(() -> results.size() == 10);

    assertThat(results).allMatch(JobResult::succeeded);
    for (int n = 1; n <= 10; n++) {
      TestHost receiver = n % 2 == 0 ? hub.host : peers.get(n - 1).host;
      assertThat(receiver.files()).containsEntry("file" + n, Content.random(16_000, n));
    }
    assertThat(hub.host.events.stream().takeWhile(e -> !(e instanceof TransferEvent.Finished)))
        .as("files started before the first one finished")
        .filteredOn(e -> e instanceof TransferEvent.Started)
        .hasSize(10);
  }

  @Property(tries = 40, seed = "1")
  void anyContentFrameSizeLossAndCutPointGivesAnIdenticalFileOverTheAir(
      @ForAll long seed,
      @ForAll @IntRange(max = 5000) int size,
      @ForAll @IntRange(min = 16, max = 256) int frameBytes,
      @ForAll @IntRange(max = 15) int lossPercent,
      @ForAll @IntRange(max = 100) int cutPercent) {
    Air air = new Air(lossPercent / 100.0, seed);
    TestStation a = air.station("N0CALL-1", TNC2);
    TestStation b = air.station("N0CALL-2", TNC2);
    a.profile =
        TestStation.profile(
            "thefirmware",
            "persistence=63",
            "max-channels=4",
            "extended-poll=" + (seed % 2 == 0),
            "frame-bytes=" + frameBytes);
    Bytes content = Content.awkward(size, seed);
    b.receive(true);
    a.send("N0CALL-2", 5, Content.file("file", content));
    air.runUntil(
        () ->
            !b.host.attempts().isEmpty()
                || (b.host.position() > 0 && b.host.position() >= (long) size * cutPercent / 100));
    air.channel.setCut(b.host.attempts().isEmpty());
    air.waitSeconds(150);
    air.channel.setCut(false);
    air.runUntil(() -> a.end != null);
    assertThat(a.end.job().succeeded()).isTrue();
    assertThat(b.host.files()).isEqualTo(Map.of("file", content));
  }
}
