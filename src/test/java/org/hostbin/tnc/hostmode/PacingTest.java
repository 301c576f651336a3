package org.hostbin.tnc.hostmode;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.junit.jupiter.api.Test;

class PacingTest {
  private static final TncModel TNC2 = new TncModel(10, 800, true, false, false);

  private final Air air = new Air();

  @Test
  void everyBurstButTheLastIsAFullWindow() {
    TestStation a = air.station("N0CALL-1").attach();
    air.station("N0CALL-2").attach();
    RawTransmitter monitor = new RawTransmitter(air.channel);
    WatchedLink out = a.call("N0CALL-2");
    out.stream(Content.random(256 * 71, 1));
    air.runUntil(() -> out.acknowledged() == 256 * 71);
    String turns =
        monitor.heard.stream()
            .map(frame -> frame.control().type() == FrameType.I ? "I" : " ")
            .collect(Collectors.joining());
    assertThat(turns.strip()).isEqualTo("IIIIIII ".repeat(10) + "I");
  }

  @Test
  void tenChannelsShareASmallMemoryFairlyAndNeverFillIt() {
    TestStation hub = air.station("N0CALL", TNC2).attach();
    List<Integer> free = new ArrayList<>();
    hub.cable.towardsHost =
        bytes -> {
          assertThat(bytes.latin1()).doesNotContain("TNC BUSY");
          if (Iterables.getLast(hub.cable.requests).body().latin1().equals("@B")) {
            free.add(Integer.parseInt(bytes.slice(2, bytes.size() - 1).latin1()));
          }
          return bytes;
        };
    List<WatchedLink> links = new ArrayList<>();
    for (int ssid = 1; ssid <= 10; ssid++) {
      // Ten stations must not all take the first free slot.
      TestStation peer = air.station("N0CALL-" + ssid, TNC2);
      peer.profile = peer.profile.withSetup(List.of("P 10", "W 3"));
      peer.attach();
      links.add(hub.call("N0CALL-" + ssid));
    }
    air.runUntil(() -> links.stream().allMatch(WatchedLink::isConnected));
    links.forEach(link -> link.stream(Content.random(4000, 1)));
    air.waitSeconds(1);
    Map<Integer, Long> shares =
        hub.cable.requests.stream()
            .filter(request -> !request.isCommand())
            .collect(Collectors.groupingBy(Request::channel, Collectors.counting()));
    assertThat(shares).hasSize(10);
    assertThat(shares.values()).containsOnly(2L);
    air.runUntil(() -> links.stream().allMatch(link -> link.acknowledged() == 4000));
    // The queued frames must also fit a second time, for when they are being transmitted.
    int queued = 800 - Collections.min(free);
    assertThat(800 - 2 * queued).isGreaterThanOrEqualTo(125);
  }

  @Test
  void aRefusedWriteArrivesExactlyOnceWhileAnotherChannelKeepsMoving() {
    TestStation a = air.station("N0CALL-1").attach();
    TestStation b = air.station("N0CALL-2").attach();
    air.station("N0CALL-3").attach();
    WatchedLink refused = a.call("N0CALL-2");
    WatchedLink other = a.call("N0CALL-3");
    WatchedLink in = b.awaitCaller();
    AtomicInteger writes = new AtomicInteger();
    a.cable.standIn =
        request ->
            !request.isCommand()
                    && request.channel() == 1
                    && writes.incrementAndGet() > 3
                    && other.acknowledged() < 5000
                ? Reply.withText(1, Reply.Code.REFUSED, "TNC BUSY - LINE IGNORED")
                : null;
    refused.stream(Content.random(5000, 1));
    other.stream(Content.random(5000, 2));
    air.runUntil(() -> refused.acknowledged() == 5000);
    assertThat(writes.get()).isGreaterThan(25);
    assertThat(in.received()).isEqualTo(Content.random(5000, 1));
  }

  @Test
  void aTncWithoutTheBufferQueryIsPacedByItsQueueAlone() {
    TestStation a = air.station("N0CALL-1");
    a.cable.standIn =
        r ->
            r.body().latin1().equals("@B")
                ? Reply.withText(0, Reply.Code.REFUSED, "INVALID COMMAND: @")
                : null;
    a.attach();
    TestStation b = air.station("N0CALL-2").attach();
    a.call("N0CALL-2").stream(Content.random(9000, 1));
    WatchedLink in = b.awaitCaller();
    air.waitSeconds(120);
    assertThat(in.received()).isEqualTo(Content.random(9000, 1));
  }

  @Test
  void aQueueCountStuckAtZeroStillCannotFillTheTnc() {
    TestStation a = air.station("N0CALL-1", TNC2).attach();
    TestStation b = air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    a.cable.towardsHost =
        bytes -> {
          assertThat(bytes.latin1()).doesNotContain("TNC BUSY");
          return Content.text(bytes.latin1().replaceFirst("^(\1\1\\d+ \\d+) \\d+ \\d+", "$1 0 0"));
        };
    out.stream(Content.random(40_000, 1));
    air.waitSeconds(400);
    assertThat(in.received()).isEqualTo(Content.random(40_000, 1));
  }

  @Test
  void aQueueCountStuckAtOneDoesNotKeepALinkForEver() {
    TestStation a = air.station("N0CALL-1").attach();
    air.station("N0CALL-2").attach();
    WatchedLink out = a.call("N0CALL-2");
    air.runUntil(out::isConnected);
    a.cable.towardsHost =
        bytes -> Content.text(bytes.latin1().replaceFirst("^(\1\1\\d+ \\d+ \\d+) 0", "$1 1"));
    out.send(Content.text("last"));
    out.close();
    air.waitSeconds(150);
    assertThat(out.hasEnded()).isTrue();
    assertThat(out.acknowledged()).isZero();
  }

  @Test
  void aStalledStationStopsNeitherPollingNorLosesData() {
    TestStation a = air.station("N0CALL-1").attach();
    Deque<Runnable> stalled = new ArrayDeque<>();
    AtomicBoolean stall = new AtomicBoolean();
    TestStation b =
        air.station("N0CALL-2")
            .attach(task -> (stall.get() ? (Executor) stalled::add : air.clock).execute(task));
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    stall.set(true);
    out.stream(Content.random(60_000, 1));
    air.waitSeconds(900);
    int polls = b.cable.requests.size();
    air.waitSeconds(10);
    assertThat(b.cable.requests.size()).isGreaterThan(polls + 50);
    assertThat(out.acknowledged()).isBetween(64 * 256L, 100 * 256L);

    stall.set(false);
    stalled.forEach(Runnable::run);
    air.runUntil(() -> out.acknowledged() == 60_000);
    assertThat(in.received()).isEqualTo(Content.random(60_000, 1));
  }
}
