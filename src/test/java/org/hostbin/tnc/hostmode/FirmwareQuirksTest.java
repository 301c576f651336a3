package org.hostbin.tnc.hostmode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Cable;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which real firmware loses, repeats or invents data. */
class FirmwareQuirksTest {
  private static final Bytes CONTENT = Content.random(10_000, 1);

  private final Air air = new Air();
  private final TestStation a = air.station("N0CALL-1").attach();
  private final TestStation b =
      air.station("N0CALL-2", new TncModel(10, 800, true, true, false)).attach();
  private final WatchedLink out = a.call("N0CALL-2");
  private final WatchedLink in = b.awaitCaller();

  @BeforeEach
  void connect() {
    air.runUntil(out::isConnected);
  }

  private static boolean isDataWrite(Bytes bytes) {
    return bytes.size() > 4 && bytes.at(1) == 0;
  }

  private static Bytes receivedBeforeDisturbance(WatchedLink link) {
    assertThat(link.all(LinkEvent.Disturbed.class)).isNotEmpty();
    return link.events.stream()
        .takeWhile(event -> !(event instanceof LinkEvent.Disturbed))
        .flatMap(
            event -> event instanceof LinkEvent.Received r ? Stream.of(r.frame()) : Stream.empty())
        .reduce(Bytes.EMPTY, Bytes::concat);
  }

  @Test
  void fillerOnTheAirIsReportedAndTheWriteIsNotRepeated() {
    a.cable.towardsTnc =
        Cable.once(FirmwareQuirksTest::isDataWrite, bytes -> bytes.take(6).concat(bytes.drop(7)));
    out.send(Content.text("ABCDEFGH"));
    air.waitSeconds(30);
    assertThat(in.received().latin1()).isEqualTo("ABCEFGH\1");
    assertThat(out.events.get(1)).isInstanceOf(LinkEvent.Disturbed.class);
    out.send(Content.text("next"));
    air.waitSeconds(10);
    assertThat(in.received().latin1()).isEqualTo("ABCEFGH\1next");
  }

  @Test
  void anExtraByteInAWriteIsReportedBeforeItsAcknowledgement() {
    a.cable.towardsTnc =
        Cable.once(
            FirmwareQuirksTest::isDataWrite,
            bytes -> bytes.take(5).concat(Content.text("Z")).concat(bytes.drop(5)));
    out.send(Content.text("ABCD"));
    air.waitSeconds(30);
    assertThat(in.received().latin1()).isEqualTo("ABZC");
    assertThat(out.events.get(1)).isInstanceOf(LinkEvent.Disturbed.class);
  }

  @ParameterizedTest(name = "byte added: {0}")
  @ValueSource(booleans = {true, false})
  void aDamagedDataReplyIsNeverDelivered(boolean added) {
    out.stream(CONTENT);
    air.waitSeconds(30);
    b.cable.towardsHost =
        Cable.once(
            bytes -> bytes.size() > 200,
            bytes ->
                bytes
                    .take(50)
                    .concat(added ? Bytes.of(1, 0x55) : Bytes.EMPTY)
                    .concat(bytes.drop(51)));
    air.waitSeconds(60);
    Bytes intact = receivedBeforeDisturbance(in);
    assertThat(intact.size()).isGreaterThan(2000);
    assertThat(intact).isEqualTo(CONTENT.take(intact.size()));
    assertThat(b.failure).isNull();
  }

  @Test
  void aResetIsReportedBeforeTheFramesItRepeats() {
    out.send(Content.text("one"));
    air.runUntil(() -> out.acknowledged() == 3);
    air.channel.setPath(b.radio, a.radio, false);
    out.send(Content.text("two"));
    air.waitSeconds(15);
    RawTransmitter injector = new RawTransmitter(air.channel);
    injector.command("N0CALL-2", "N0CALL-1", 0x73);
    air.channel.setPath(b.radio, a.radio, true);
    air.waitSeconds(20);
    assertThat(in.received().latin1()).isEqualTo("onetwotwo");
    assertThat(receivedBeforeDisturbance(in).latin1()).isEqualTo("onetwo");
    assertThat(out.all(LinkEvent.Disturbed.class)).isNotEmpty();
  }

  @Test
  void aFrameRejectDisturbsBothEnds() {
    new RawTransmitter(air.channel).command("N0CALL-1", "N0CALL-2", 0xc3);
    air.waitSeconds(15);
    assertThat(in.all(LinkEvent.Disturbed.class).get(0).reason()).contains("rejected");
    assertThat(out.all(LinkEvent.Disturbed.class).get(0).reason()).contains("rejected");
  }

  @Test
  void dataIsNeverWrittenToAChannelWhoseLinkHasEnded() {
    // The extended poll is hidden, so only L can show that the link is gone.
    a.cable.standIn = request -> request.channel() == 255 ? Reply.done(255) : null;
    in.close();
    air.runUntil(in::hasEnded);
    out.send(Content.text("would vanish"));
    air.waitSeconds(10);
    a.cable.standIn = request -> null;
    air.runUntil(out::hasEnded);
    assertThat(a.cable.requests).allMatch(Request::isCommand);
    assertThat(out.acknowledged()).isZero();
  }

  @Test
  void dataForOneCallerNeverGoesToTheNextOnTheSameChannel() {
    b.cable.standIn = request -> request.channel() == 255 ? Reply.done(255) : null;
    out.close();
    air.runUntil(out::hasEnded);
    WatchedLink next = air.station("N0CALL-3").attach().call("N0CALL-2");
    air.runUntil(next::isConnected);
    in.send(Content.text("for N0CALL-1 only"));
    air.waitSeconds(10);
    b.cable.standIn = request -> null;
    assertThat(b.awaitCaller().route()).contains(Route.parse("N0CALL-3"));
    air.waitSeconds(10);
    assertThat(next.received()).isEqualTo(Bytes.EMPTY);
    assertThat(in.hasEnded()).isTrue();
  }

  @Test
  void countersZeroedByAFailureAreNoAcknowledgement() {
    air.channel.setCut(true);
    out.stream(CONTENT);
    a.cable.standIn = request -> request.channel() == 255 ? Reply.done(255) : null;
    air.waitSeconds(200);
    a.cable.standIn = request -> null;
    air.runUntil(out::hasEnded);
    assertThat(out.end()).isEqualTo(new LinkEvent.Ended(LinkEvent.Cause.FAILED, "link failure"));
    assertThat(out.acknowledged()).isZero();
  }

  @ParameterizedTest(name = "F reaches the TNC: {0}")
  @ValueSource(booleans = {true, false})
  void theCalledSideRepeatsALostFirstFrameOnlyBecauseFIsWritten(boolean reaches) {
    b.cable.standIn =
        r -> !reaches && r.body().latin1().startsWith("F ") ? Reply.done(r.channel()) : null;
    WatchedLink caller = air.station("N0CALL-3").attach().call("N0CALL-2");
    WatchedLink called = b.awaitCaller();
    air.runUntil(caller::isConnected);
    air.channel.setCut(true);
    called.send(Content.text("greeting"));
    air.waitSeconds(5);
    air.channel.setCut(false);
    air.waitSeconds(60);
    assertThat(caller.received().latin1()).isEqualTo(reaches ? "greeting" : "");
    assertThat(b.cable.commands()).contains("2:F 500");
  }

  @Test
  void aRestartedTncIsSetUpAgainAndItsLinksEnd() {
    a.restartTnc();
    air.runUntil(out::hasEnded);
    assertThat(out.end().reason()).isEqualTo("the TNC no longer has the link");
    air.runUntil(a.call("N0CALL-2")::isConnected);
    assertThat(a.failure).isNull();
  }

  @Test
  void aTncThatGoesMuteIsGivenUp() {
    a.cable.towardsHost = bytes -> Bytes.EMPTY;
    air.waitSeconds(40);
    assertThat(a.failure).startsWith("no answer from a TNC");
    assertThat(out.end().cause()).isEqualTo(LinkEvent.Cause.TNC_FAILED);
  }
}
