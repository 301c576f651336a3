package org.hostbin.tnc.agw;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.job.GetJob;
import org.hostbin.job.ListJob;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.serve.TestServer;
import org.hostbin.testing.AgwServer;
import org.hostbin.testing.AgwServer.Count;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The count of outstanding frames, from servers that give it rightly and wrongly. */
class PacingTest {
  private static final Bytes CONTENT = Content.random(300 * 256, 1);

  private final Air air = new Air();
  private final AgwServer server = new AgwServer(air.clock);

  private TestStation station(String call, String... changes) {
    return air.station(call).useAgw(server, changes);
  }

  private WatchedLink sender;
  private WatchedLink receiver;

  private TestStation connect(String... changes) {
    TestStation caller = station("N0CALL-1", changes).attach();
    TestStation called = station("N0CALL-2").attach();
    sender = caller.call("N0CALL-2");
    receiver = called.awaitCaller();
    air.runUntil(sender::isConnected);
    return caller;
  }

  /** Fails at the first moment when more is acknowledged than has arrived. */
  private void watchAcknowledgements() {
    sender.listen(event -> assertThat(sender.acknowledged()).isLessThanOrEqualTo(receivedBytes()));
  }

  private long receivedBytes() {
    return receiver.all(LinkEvent.Received.class).stream()
        .mapToLong(one -> one.frame().size())
        .sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 7, 32})
  void theWindowStaysFullAndTheQueueShort(int window) {
    server.window = window;
    TestStation caller = connect();
    sender.stream(CONTENT);
    air.waitSeconds(200);
    server.longestQueue = 0;
    air.runUntil(() -> sender.acknowledged() == CONTENT.size());

    assertThat(receiver.received()).isEqualTo(CONTENT);
    assertThat(server.shortTurns).as("the first turns and the last").isLessThanOrEqualTo(2);
    assertThat(server.longestQueue).isEqualTo(Math.max(16, 2 * window));
    assertThat(caller.notices).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void whateverTheCountAllArrivesAndClosingEnds(Count count) {
    server.count = count;
    connect();
    watchAcknowledgements();
    sender.send(Content.text("first"));
    air.waitSeconds(5);
    sender.stream(CONTENT);
    air.runUntil(() -> server.requests('D').size() == 301);
    sender.close();
    air.runUntil(sender::hasEnded);

    assertThat(receiver.received().drop(5)).isEqualTo(CONTENT);
    int leftOver = count == Count.WITH_AN_EARLIER_LINK ? 40 : 0;
    assertThat(server.longestQueue)
        .isLessThanOrEqualTo(OutstandingFrames.FIRST_DEPTH + leftOver + server.window);
    assertThat(air.clock.now()).as("600 s on the channel").isLessThan(Duration.ofSeconds(900));
  }

  @ParameterizedTest
  @EnumSource
  void nothingIsAcknowledgedOnACutPathAndTheQueueHasALimit(Count count) {
    server.count = count;
    server.isPathCut = true;
    connect("bitrate=96000", "frame-bytes=16");
    // One at a time, a constant count of one would look as if each had replaced the last.
    for (int i = 0; i < 3; i++) {
      sender.send(Content.text("line"));
      air.waitSeconds(5);
    }
    sender.stream(CONTENT);
    air.waitSeconds(600);

    assertThat(sender.acknowledged()).isZero();
    assertThat(sender.hasRoom()).isFalse();
    assertThat(server.longestQueue).isLessThanOrEqualTo(OutstandingFrames.MAX_UNACKNOWLEDGED);
    sender.close();
    air.waitSeconds(180);
    assertThat(sender.hasEnded()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"ALWAYS_ZERO", "ALWAYS_ONE", "NEVER"})
  void theOperatorIsToldOnceOfAUselessCount(Count count) {
    server.count = count;
    TestStation caller = connect();
    sender.stream(CONTENT);
    air.waitSeconds(300);

    assertThat(caller.notices).singleElement().asString().contains("does not count", "1200 baud");
  }

  @Test
  void aCountThatMissedTheFirstFrameIsNeverBelieved() {
    server.count = Count.ALWAYS_ZERO;
    connect();
    sender.send(Content.text("first"));
    air.waitSeconds(1);
    server.count = Count.TRUE;
    sender.stream(CONTENT.take(5000));
    air.waitSeconds(300);

    assertThat(receivedBytes()).isEqualTo(5005);
    assertThat(sender.acknowledged()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"ALWAYS_ZERO", "ALWAYS_ONE"})
  void aCountThatSticksLaterIsNoticedWithTheNextFrames(Count count) {
    connect();
    sender.stream(CONTENT.take(5000));
    air.runUntil(() -> sender.acknowledged() == 5000);
    server.count = count;
    server.isPathCut = true;
    sender.stream(CONTENT);
    air.waitSeconds(300);

    assertThat(sender.acknowledged()).isEqualTo(5000);
  }

  @Test
  void framesThatAResetLeavesInTheCountDoNotStopTheLink() {
    connect();
    sender.send(Content.text("first"));
    air.runUntil(() -> sender.acknowledged() == 5);
    server.report(0, 'C', "N0CALL-2", "N0CALL-1", Content.text("*** CONNECTED To Station"));
    server.count = Count.WITH_AN_EARLIER_LINK;
    air.waitSeconds(1);
    sender.stream(CONTENT);
    air.waitSeconds(700);

    assertThat(receiver.received().drop(5)).isEqualTo(CONTENT);
  }

  @Test
  void aFileBeyondTheLimitOfAnUncountedLinkIsResumed() {
    server.count = Count.ALWAYS_ZERO;
    server.frameTime = Duration.ofMillis(100);
    TestStation called = station("N0CALL-2");
    TestStation caller = station("N0CALL-1", "frame-bytes=16", "bitrate=4800");
    called.receive(true);
    caller.send("N0CALL-2", 3, Content.file("file", CONTENT));
    air.runUntil(() -> caller.end != null);

    assertThat(caller.host.outcomes()).containsExactly(Outcome.BROKEN, Outcome.VERIFIED);
    assertThat(called.host.files()).containsEntry("file", CONTENT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"yapp", "xmodem"})
  void yappAndXmodemNeedNoCount(String label) {
    server.count = Count.NEVER;
    TestStation called = station("N0CALL-2");
    TestStation caller = station("N0CALL-1");
    called.host.protocol = Protocols.named(label);
    caller.host.protocol = called.host.protocol;
    called.receive(false);
    caller.send("N0CALL-2", 0, Content.file("file", CONTENT));
    air.runUntil(() -> caller.end != null);

    assertThat(caller.host.lastAttempt()).matches(result -> result.outcome().isComplete());
    assertThat(called.host.files().values()).containsExactly(CONTENT);
  }

  @Test
  void aLateAnswerSaysNothingOfLaterFrames() {
    OutstandingFrames frames = new OutstandingFrames(Duration.ofSeconds(2));
    for (int batch = 0; batch < 2; batch++) {
      frames.sent(10, Duration.ZERO);
      frames.sent(10, Duration.ZERO);
      assertThat(frames.ask(Duration.ZERO)).isTrue();
    }
    frames.answered(2, Duration.ofSeconds(9));
    frames.answered(3, Duration.ofSeconds(9));

    assertThat(frames.acknowledgedBytes()).isEqualTo(10);
  }

  @ParameterizedTest
  @EnumSource
  void filesGoBothWaysWithAServerWhateverTheCount(Count count) throws IOException {
    server.count = count;
    TestServer serve = new TestServer(air, "N0CALL-2");
    serve.site.useAgw(server);
    serve.start().put("there", CONTENT.take(20_000));
    TestStation caller = station("N0CALL-1");
    Call call = Call.to(Route.parse("N0CALL-2"));

    caller.send(
        "N0CALL-2",
        0,
        Content.file("a", CONTENT.take(15_000)),
        Content.file("b", CONTENT.drop(70_000)));
    air.runUntil(() -> caller.end != null);
    assertThat(caller.host.outcomes()).containsExactly(Outcome.VERIFIED, Outcome.VERIFIED);

    ListJob list = new ListJob(call, "");
    caller.end = null;
    caller.run(list);
    air.runUntil(() -> caller.end != null);
    assertThat(list.listing().orElseThrow().toString()).contains("there");

    caller.end = null;
    caller.run(new GetJob(call, List.of("there")));
    air.runUntil(() -> caller.end != null);
    assertThat(caller.host.files()).containsEntry("there", CONTENT.take(20_000));
    assertThat(air.clock.now()).isLessThan(Duration.ofMinutes(12));
  }
}
