package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.HandDrivenPeer;
import org.hostbin.testing.WatchedLink;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The link layer frame by frame, against a peer that is not a hostbin. */
class DataLinkTest {
  private final HandDrivenPeer peer = new HandDrivenPeer("bitrate=1200");

  @BeforeEach
  void attach() {
    peer.station.attach();
  }

  private WatchedLink connectAsDireWolf() {
    WatchedLink link = peer.connect(FrameType.SABME);
    peer.command(FrameType.XID, XidTest.DIRE_WOLF);
    assertThat(peer.answers()).containsExactly("XID-");
    return link;
  }

  @Test
  void severalGapsAreAskedForOnceAndAgainOnlyOnAPoll() {
    WatchedLink link = connectAsDireWolf();
    IntStream.of(0, 2, 5, 6).forEach(ns -> peer.data(ns, 0, "" + ns));
    assertThat(peer.answers()).containsExactly("RR1", "SREJ1,3,4");
    peer.data(3, 0, "3");
    peer.data(8, 0, "8");
    assertThat(peer.answers()).containsExactly("RR1", "SREJ7");
    peer.poll(0);
    assertThat(peer.answers()).containsExactly("SREJ1,4,7-");
    IntStream.of(7, 4, 2, 1, 0).forEach(ns -> peer.data(ns, 0, "" + ns));

    assertThat(peer.answers()).containsExactly("RR9");
    assertThat(link.received().latin1()).isEqualTo("012345678");
  }

  @Test
  void atMostAWindowOfFramesIsHeldBehindAGap() {
    WatchedLink link = connectAsDireWolf();
    IntStream.range(1, 128).forEach(ns -> peer.data(ns, 0, "x"));
    peer.data(0, 0, "x");
    peer.air.waitSeconds(5);

    assertThat(link.received().size()).isEqualTo(Xid.MAX_WINDOW);
  }

  @Test
  void onlyTheFramesAskedForAreSentAgainWhetherListedOrAsASpan() {
    WatchedLink link = connectAsDireWolf();
    link.stream(Content.random(7 * 256, 1));
    assertThat(peer.answers()).containsExactly("I0", "I1", "I2", "I3", "I4", "I5", "I6+");
    peer.answer(FrameType.SREJ, 5, false);
    peer.answer(FrameType.SREJ, 0, true, 2 << 1 | 1, 3 << 1 | 1);

    assertThat(peer.answers()).containsExactly("I0", "I2", "I3", "I5+");
  }

  @Test
  void aPeerThatIsNoHostbinNeverGetsMoreThan256Bytes() {
    WatchedLink link = peer.connect(FrameType.SABME);
    peer.command(FrameType.XID, Bytes.ofHex("82 80 00 09 03 03 86 a8 22 06 02 40 00"));
    peer.transmission();
    link.stream(Content.random(20_000, 1));
    while (link.acknowledged() < 20_000) {
      List<Frame> burst = peer.transmission();
      assertThat(burst).allMatch(frame -> frame.info().size() <= 256 && frame.pid() == 0xf0);
      peer.answer(FrameType.RR, Iterables.getLast(burst).control().ns() + 1, true);
      peer.air.waitSeconds(1);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SABM", "SABME"})
  void testFramesLongFramesAndOtherProtocolsDoNotDisturbAFile(FrameType call) {
    WatchedLink link = peer.connect(call);
    peer.data(0, 0, "a".repeat(512));
    peer.command(FrameType.TEST, Content.text("ping"));
    assertThat(peer.transmission().get(0))
        .extracting(frame -> frame.control().type(), Frame::isCommand, Frame::info)
        .containsExactly(FrameType.TEST, false, Content.text("ping"));
    peer.send(true, new ControlField(0xeb), 0, Bytes.EMPTY);
    peer.send(true, ControlField.information(1, 0, peer.extended), 0xcf, Content.text("nodes"));
    peer.send(true, ControlField.information(2, 0, peer.extended), 8, Bytes.of(0x81, 0xf0, 'b'));
    peer.send(true, ControlField.information(3, 0, peer.extended), 8, Bytes.of(0, 'c'));
    peer.air.waitSeconds(5);

    assertThat(link.events)
        .containsExactly(
            new LinkEvent.Connected(false),
            new LinkEvent.Received(Content.text("a".repeat(512))),
            new LinkEvent.Received(Content.text("bc")));
  }

  @Test
  void theAnswerToASecondCallDoesNotResetTheLinkOrLoseWhatThePeerSaysAfterIt() {
    WatchedLink link = peer.station.call(HandDrivenPeer.CALL);
    peer.extended = true;
    peer.transmission();
    peer.transmission();
    peer.response(FrameType.UA, Bytes.EMPTY);
    peer.data(0, 0, "first greeting");
    assertThat(peer.answers()).containsExactly("RR0+");
    peer.response(FrameType.UA, Bytes.EMPTY);
    peer.data(0, 0, "second greeting");
    peer.answer(FrameType.RR, 0, true);
    peer.response(FrameType.UA, Bytes.EMPTY);
    peer.air.waitSeconds(60);

    assertThat(link.events)
        .containsExactly(
            new LinkEvent.Connected(false),
            new LinkEvent.Received(Content.text("second greeting")));
  }

  @Test
  void aRepeatedCallGetsTheGreetingAgain() {
    WatchedLink link = peer.connect(FrameType.SABM);
    link.send(Content.text("hello"));
    peer.transmission();
    peer.command(FrameType.SABM, Bytes.EMPTY);

    assertThat(peer.answers()).containsExactly("UA-", "I0");
    assertThat(link.all(LinkEvent.Disturbed.class)).isEmpty();
  }

  @Test
  void nothingFromBeforeAResetIsSentAfterIt() {
    WatchedLink link = peer.connect(FrameType.SABM);
    peer.data(0, 0, "#BIN#5\r");
    link.send(Content.text("#OK#\r"));
    peer.transmission();
    peer.command(FrameType.SABM, Bytes.EMPTY);
    link.send(Content.text("not yet told\r"));
    assertThat(peer.answers()).containsExactly("UA-");
    link.send(Content.text("new\r"));

    assertThat(peer.transmission())
        .extracting(frame -> frame.info().latin1())
        .containsExactly("new\r");
    assertThat(link.all(LinkEvent.Disturbed.class))
        .containsExactly(new LinkEvent.Disturbed("the link was reset", true));
    peer.answer(FrameType.RR, 1, false);
    peer.air.waitSeconds(1);
    assertThat(link.acknowledged()).isEqualTo(22);
  }

  @Test
  void aDoubledAnswerDoesNotRepeatTheNextBurst() {
    WatchedLink link = peer.connect(FrameType.SABM);
    link.stream(Content.random(14 * 256, 1));
    peer.transmission();
    peer.answer(FrameType.RR, 7, true);
    peer.air.waitSeconds(1);
    peer.answer(FrameType.RR, 7, true);
    peer.answer(FrameType.REJ, 7, false);
    assertThat(peer.transmission()).hasSize(7);
    peer.answer(FrameType.RR, 6, true);
    peer.air.waitSeconds(60);

    assertThat(link.acknowledged()).isEqualTo(14 * 256);
    assertThat(peer.isSilent()).isTrue();
  }

  @Test
  void oneImpossibleAcknowledgementIsIgnoredAndThreeResetTheLink() {
    WatchedLink link = peer.connect(FrameType.SABM);
    peer.poll(3);
    peer.poll(3);
    peer.air.waitSeconds(10);
    assertThat(peer.isSilent()).isTrue();
    peer.poll(3);

    assertThat(peer.answers()).containsExactly("SABM+");
    assertThat(link.all(LinkEvent.Disturbed.class)).hasSize(1);
  }

  @Test
  void aBusyPeerIsPolledAndNotGivenUp() {
    WatchedLink link = peer.connect(FrameType.SABM);
    link.stream(Content.random(512, 1));
    peer.transmission();
    for (int i = 0; i < 20; i++) {
      peer.answer(FrameType.RNR, 1, true);
      assertThat(peer.answers()).containsExactly("RR0+");
    }
    peer.answer(FrameType.RR, 1, true);

    assertThat(peer.answers()).containsExactly("I1+");
  }

  @Test
  void anIdleLinkIsCheckedAndFailsWhenThePeerIsGone() {
    WatchedLink link = peer.connect(FrameType.SABME);
    assertThat(peer.answers()).containsExactly("RR0+");
    peer.answer(FrameType.RR, 0, true);
    peer.air.waitSeconds(170);
    assertThat(peer.isSilent()).isTrue();
    peer.air.waitSeconds(200);

    assertThat(link.end()).isEqualTo(new LinkEvent.Ended(LinkEvent.Cause.FAILED, "link failure"));
  }

  @Test
  void aStationThatFallsBehindMakesThePeerWait() {
    HandDrivenPeer other = new HandDrivenPeer("bitrate=1200");
    Queue<Runnable> held = new ArrayDeque<>();
    AtomicBoolean stalled = new AtomicBoolean();
    other.station.attach(
        task -> (stalled.get() ? (Executor) held::add : other.air.clock).execute(task));
    WatchedLink link = other.connect(FrameType.SABME);
    stalled.set(true);
    IntStream.range(0, 200).forEach(ns -> other.data(ns % 128, 0, "x"));
    assertThat(other.answers()).containsExactly("RNR0");
    stalled.set(false);
    held.forEach(Runnable::run);

    assertThat(other.answers()).containsExactly("REJ0");
    assertThat(link.received().size()).isEqualTo(128);
  }

  @Test
  void aLinkIsStillCheckedAfterItsDataWasAcknowledged() {
    WatchedLink link = peer.connect(FrameType.SABM);
    link.send(Content.text("hello"));
    peer.transmission();
    peer.answer(FrameType.RR, 1, false);
    peer.air.waitSeconds(400);

    assertThat(link.end().cause()).isEqualTo(LinkEvent.Cause.FAILED);
  }

  @Test
  void aFrameThatWasWronglyThoughtHeldIsSentAgain() {
    WatchedLink link = connectAsDireWolf();
    link.stream(Content.random(1024, 1));
    peer.transmission();
    peer.answer(FrameType.SREJ, 1, true);
    peer.answer(FrameType.RR, 3, false);

    assertThat(peer.answers()).containsExactly("I3+");
  }

  @Test
  void dataThatFindsNoRoomInATransmissionGoesInTheNext() {
    HandDrivenPeer slow = new HandDrivenPeer("bitrate=300", "max-burst=10 s");
    slow.station.attach();
    WatchedLink link = slow.connect(FrameType.SABM);
    slow.command(FrameType.TEST, Content.random(200, 1));
    link.send(Content.random(200, 2));

    assertThat(slow.answers()).containsExactly("TEST-");
    assertThat(slow.answers()).containsExactly("I0");
  }

  @Test
  void theFrameSizeThatThePeerStatesIsTheLinksLimit() {
    WatchedLink link = peer.connect(FrameType.SABME);
    peer.command(FrameType.XID, Bytes.ofHex("82 80 00 04 06 02 02 00"));
    peer.transmission();

    assertThat(List.of(link.maxFrameBytes(), link.nextFrameBytes())).containsOnly(64);
  }

  @Test
  void aCallerThatRestartsAfterTheGreetingGetsANewLink() {
    WatchedLink first = peer.connect(FrameType.SABM);
    first.send(Content.text("hello"));
    peer.transmission();
    peer.answer(FrameType.RR, 1, false);
    WatchedLink second = peer.connect(FrameType.SABM);

    assertThat(first.hasEnded()).isTrue();
    assertThat(second.isConnected()).isTrue();
  }

  @Test
  void anXidBeforeTheCallHoldsForTheLinkUnlessItAsksForModulo8() {
    peer.command(FrameType.XID, Bytes.ofHex("82 80 00 05 03 03 86 a4 22"));
    assertThat(peer.answers()).containsExactly("DM-");
    peer.command(FrameType.XID, XidTest.DIRE_WOLF);
    assertThat(peer.answers()).containsExactly("XID-");
    peer.connect(FrameType.SABME);
    peer.data(2, 0, "x");

    assertThat(peer.answers()).containsExactly("RR0", "SREJ0,1");
  }
}
