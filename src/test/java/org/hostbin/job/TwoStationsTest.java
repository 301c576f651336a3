package org.hostbin.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Redial;
import org.hostbin.testing.Air;
import org.hostbin.testing.Cable;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;

/** Whole stations, from the job down to the simulated channel. */
class TwoStationsTest {
  private static final Bytes CONTENT = Content.random(20_000, 1);
  private static final OutgoingFile FILE = Content.file("file", CONTENT);

  private final Air air = new Air();
  private final TestStation a = air.station("N0CALL-1");
  private final TestStation b = air.station("N0CALL-2");

  private void runToHalfway(int retries, boolean keepWaiting) {
    b.receive(keepWaiting);
    a.send("N0CALL-2", retries, FILE);
    air.runUntil(() -> b.host.position() >= 10_000);
  }

  private void assertBothSucceed() {
    air.runUntil(() -> a.end != null && b.end != null);
    assertThat(b.host.files()).isEqualTo(Map.of("file", CONTENT));
    assertThat(b.host.fragments()).isEmpty();
    assertThat(a.end.job().succeeded()).isTrue();
    assertThat(b.end.job().succeeded()).isTrue();
    assertThat(a.host.lastAttempt().outcome()).isEqualTo(Outcome.VERIFIED);
  }

  @Test
  void aCutLinkIsRedialledWithGrowingPausesAndNoByteIsSentTwice() {
    runToHalfway(3, true);
    air.channel.setCut(true);
    long arrived = b.host.position();
    air.runUntil(() -> a.host.all(Redial.class).size() == 3);
    air.channel.setCut(false);
    assertBothSucceed();
    assertThat(a.host.lastAttempt().offset()).isEqualTo(arrived);
    assertThat(a.host.all(Redial.class))
        .extracting(retry -> retry.pause().toSeconds())
        .containsExactly(5L, 15L, 45L);
  }

  @Test
  void retriesAreCountedOnlyWhileNothingGetsFurther() {
    b.receive(true);
    a.send("N0CALL-2", 1, FILE);
    for (int cuts = 1; cuts <= 3; cuts++) {
      int cut = cuts;
      air.runUntil(() -> b.host.position() >= cut * 5000L);
      air.channel.setCut(true);
      air.runUntil(() -> a.host.all(Redial.class).size() == cut);
      air.channel.setCut(false);
    }
    assertBothSucceed();
  }

  @Test
  void anOfferLeftInTheTncByACancelledCallIsPassedOver() {
    b.cable.write(Content.text("\033I N0CALL-2\r"));
    a.send("N0CALL-2", 0, Content.file("given up", CONTENT.take(9)));
    air.waitSeconds(30);
    a.runner.interrupt();
    air.runUntil(() -> a.end != null);
    a.replug();
    a.send("N0CALL-2", 0, FILE);
    air.waitSeconds(30);
    b.replug();
    b.receive(false);
    assertBothSucceed();
  }

  @Test
  void aCallerThatComesBackBeforeTheReceiverNoticedResumesInTheSameRun() {
    runToHalfway(1, false);
    air.channel.setCut(true);
    air.runUntil(() -> !a.host.all(Redial.class).isEmpty());
    air.channel.setCut(false);
    assertBothSucceed();
    assertThat(b.host.lastAttempt().offset()).isGreaterThanOrEqualTo(10_000);
  }

  @Test
  void whenTheRetriesRunOutBothEndAndTheFragmentStays() {
    runToHalfway(2, false);
    air.channel.setCut(true);
    air.runUntil(() -> a.end != null && b.end != null);
    assertThat(a.host.all(TestHost.Calling.class)).hasSize(3);
    assertThat(a.end.job().problem()).isEqualTo("cannot reach N0CALL-2: no answer");
    assertThat(b.end.job().succeeded()).isFalse();
    assertThat(b.host.fragments()).containsExactly(CONTENT.take(b.host.position()));
  }

  @Test
  void anAbortAndAnUnansweredFirstCallAreNotRetried() {
    b.receive(false);
    a.send("N0CALL-2", 3, FILE);
    TestStation c = air.station("N0CALL-3");
    c.send("N0CALL-9", 3, FILE);
    b.host.onTransferEvent =
        event -> {
          if (event instanceof TransferEvent.Progress progress && progress.position() < 300) {
            air.clock.execute(b.runner::interrupt);
          }
        };
    air.runUntil(() -> a.end != null && c.end != null);
    assertThat(a.host.outcomes()).containsExactly(Outcome.ABORTED);
    assertThat(a.host.all(TestHost.Calling.class)).hasSize(1);
    assertThat(c.host.all(TestHost.Calling.class)).hasSize(1);
    assertThat(c.end.job().problem()).isEqualTo("cannot reach N0CALL-9: no answer; not sent: file");
  }

  @Test
  void aRestartedReceiverClosesTheOldLinkWithoutShowingItsDataAndResumes() {
    runToHalfway(1, false);
    b.cable.close();
    air.waitSeconds(20);
    b.replug();
    b.receive(false);
    assertBothSucceed();
    assertThat(b.host.lastAttempt().offset()).isGreaterThanOrEqualTo(10_000);
    assertThat(b.host.textShown()).isBlank();
  }

  @Test
  void headersInsideTheOldLinksDataAreNotTakenForOffers() {
    Bytes log = Content.text("a line of a log\r#BIN#20\r".repeat(800));
    a.host.protocol = BinProtocol.PLAIN;
    b.receive(false);
    a.send("N0CALL-2", 1, Content.file("log", log));
    air.runUntil(() -> b.host.position() >= 10_000);
    b.cable.close();
    air.waitSeconds(20);
    b.replug();
    b.receive(false);
    air.runUntil(() -> a.end != null);
    assertThat(b.host.files()).isEqualTo(Map.of("log", log));
  }

  @Test
  void anInterruptWhileResynchronisingStillLeavesHostMode() {
    runToHalfway(3, false);
    a.cable.towardsTnc = Cable.once(bytes -> bytes.size() > 200, bytes -> bytes.take(3));
    air.runUntil(() -> Iterables.getLast(a.cable.requests).body().size() > 200);
    a.runner.interrupt();
    air.runUntil(() -> a.end != null);
    assertThat(a.cable.commands()).endsWith("0:JHOST0");
  }

  @Test
  void aCallerThatArrivedBeforeTheProgramStartedIsServed() {
    b.cable.write(Content.text("\033I N0CALL-2\r"));
    a.send("N0CALL-2", 0, FILE);
    air.waitSeconds(60);
    b.replug();
    b.receive(false);
    assertBothSucceed();
  }

  @Test
  void fillerOnTheAirCostsOneFrameNotTheFragment() {
    runToHalfway(1, true);
    a.cable.towardsTnc =
        Cable.once(bytes -> bytes.size() > 200, bytes -> bytes.take(100).concat(bytes.drop(101)));
    // The frame with the filler must get out before the link is dropped.
    a.cable.standIn =
        request ->
            request.body().latin1().equals("D") && b.host.position() < 13_000
                ? Reply.done(1)
                : null;
    assertBothSucceed();
    assertThat(a.host.outcomes()).containsExactly(Outcome.BROKEN, Outcome.VERIFIED);
    assertThat(a.host.lastAttempt().offset()).isGreaterThan(10_000);
  }

  @Test
  void aLastFrameLostOnTheReceiversCableIsNoSuccessForTheSender() {
    runToHalfway(1, true);
    b.cable.towardsHost =
        Cable.once(bytes -> bytes.size() < 3 + 256 && bytes.at(1) == 7, bytes -> bytes.take(9));
    assertBothSucceed();
    assertThat(a.host.lastAttempt().offset()).isBetween(20_000L - 256, 19_999L);
  }

  @Test
  void anInterruptedSenderLeavesHostModeSoonAndTheReceiverKeepsItsFragment() {
    runToHalfway(3, false);
    a.runner.interrupt();
    air.waitSeconds(10);
    assertThat(a.end.job().files())
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.CANCELLED);
    assertThat(a.cable.commands()).endsWith("0:JHOST0");
    air.waitSeconds(30);
    assertThat(b.end).isNotNull();
    assertThat(b.host.fragments()).containsExactly(CONTENT.take(b.host.position()));
  }

  @Test
  void aSecondCallerIsTurnedAwayAndALostTncIsNamed() {
    b.receive(false);
    a.send("N0CALL-2", 3, Content.file("file", Content.random(200_000, 1)));
    air.runUntil(() -> b.host.position() > 0);
    WatchedLink second = air.station("N0CALL-3").attach().call("N0CALL-2");
    air.runUntil(second::hasEnded);
    assertThat(b.host.notices()).contains("N0CALL-3");
    a.cable.farEnd().close();
    air.waitSeconds(1);
    assertThat(a.end.tncFailure().orElseThrow()).startsWith("lost the TNC");
    assertThat(a.end.job().files())
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.BROKEN);
  }

  @Test
  void aSlowPathThroughTwoDigipeatersDoesNotTimeOut() {
    Air slow = new Air(300, 0, 1);
    List<TestStation> chain =
        Stream.of("N0CALL-1", "N0CALL-5", "N0CALL-6", "N0CALL-2").map(slow::station).toList();
    chain.subList(1, 3).forEach(TestStation::attach);
    chain.get(3).receive(false);
    chain
        .get(0)
        .send("N0CALL-2 via N0CALL-5 N0CALL-6", 0, Content.file("file", CONTENT.take(6000)));
    slow.runUntil(() -> chain.get(0).end != null);
    assertThat(chain.get(0).host.outcomes()).containsExactly(Outcome.VERIFIED);
    assertThat(chain.get(3).host.files()).isEqualTo(Map.of("file", CONTENT.take(6000)));
  }

  @Test
  void anXmodemReceiverDoesNotHoldALinkThatWasReset() {
    b.host.protocol = Protocols.named("xmodem");
    b.receive(false);
    WatchedLink caller = a.attach().call("N0CALL-2");
    air.runUntil(caller::isConnected);
    caller.send(Content.text("hello\r"));
    air.waitSeconds(20);
    new RawTransmitter(air.channel).command("N0CALL-1", "N0CALL-2", 0x3f);
    air.waitSeconds(60);
    assertThat(b.end).isNotNull();
  }
}
