package org.hostbin.tnc.hostmode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.hostbin.link.Callsign;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** WA8DED's firmware, whose link channels still have the settings of the station N0OLD. */
class PreviousUserTest {
  private static final Callsign PREVIOUS = Callsign.parse("N0OLD");

  private final Air air = new Air();
  private final RawTransmitter other = new RawTransmitter(air.channel);
  private final TestStation station =
      air.station("N0CALL-1", new TncModel(4, 800, false, false, true, true));

  @BeforeEach
  void leaveTheTncAsThePreviousUserDid() {
    station.cable.write(Content.text("\033JHOST1\r"));
    for (int channel = 0; channel <= 4; channel++) {
      station.cable.write(Request.command(channel, "I " + PREVIOUS).encode());
    }
    air.waitSeconds(1);
    station.replug();
    station.profile = TestStation.profile("generic", "tries=3", "window=5");
  }

  @Test
  void theFirstCallHasOurCallsignAndOurNumberOfTries() {
    WatchedLink call = station.attach().call("N0CALL-2");
    air.runUntil(call::hasEnded);
    assertThat(other.heard).extracting(Frame::source).hasSize(3).containsOnly(station.call);
  }

  @Test
  void aCallsignThatCannotBeReadIsReplacedToo() {
    station.cable.standIn =
        request ->
            request.equals(Request.command(1, "I"))
                ? Reply.withText(1, Reply.Code.TEXT, "N0OLD/P?")
                : null;
    air.runUntil(station.attach().call("N0CALL-2")::hasEnded);
    assertThat(other.heard).extracting(Frame::source).containsOnly(station.call);
  }

  @Test
  void aCallToThePreviousCallsignIsNotAnswered() {
    station.attach();
    air.waitSeconds(1);
    other.command("N0CALL-2", "N0OLD", 0x3f);
    air.waitSeconds(30);
    assertThat(other.heard).isEmpty();
  }

  @Test
  void theFirstCallerIsAnsweredAndGetsOurWindow() {
    station.attach();
    other.command("N0CALL-2", "N0CALL-1", 0x3f);
    station.awaitCaller().stream(Content.random(5000, 1));
    // The firmware sends the first frame alone.
    air.runUntil(() -> !other.heard(FrameType.I).isEmpty());
    other.heard.clear();
    other.command("N0CALL-2", "N0CALL-1", 0x21);
    air.waitSeconds(20);
    assertThat(other.heard).extracting(Frame::source).containsOnly(station.call);
    assertThat(other.heard(FrameType.I).stream().map(Frame::info).distinct()).hasSize(5);
  }

  @Test
  void aLinkUnderThePreviousCallsignIsOnlyDisconnected() {
    other.command("N0CALL-2", "N0OLD", 0x3f);
    air.waitSeconds(10);
    other.heard.clear();
    station.attach();
    air.waitSeconds(120);
    assertThat(station.callers).isEmpty();
    assertThat(station.notices)
        .containsExactly("Disconnecting a link that the TNC has under the callsign N0OLD.");
    assertThat(other.heard).isNotEmpty().isEqualTo(other.heard(FrameType.DISC));

    other.heard.clear();
    air.runUntil(station.call("N0CALL-2")::hasEnded);
    assertThat(other.heard).extracting(Frame::source).containsOnly(station.call);
  }

  @Test
  void aChannelThatKeepsThePreviousCallsignStopsTheStation() {
    station.cable.standIn =
        request -> request.channel() == 2 && setsCallsign(request) ? Reply.done(2) : null;
    station.attach();
    air.waitSeconds(5);
    assertThat(station.failure).startsWith("the TNC keeps the callsign N0OLD");
  }

  @Test
  void aTncThatKeepsThePreviousCallsignIsNeverReady() {
    station.cable.standIn = request -> setsCallsign(request) ? Reply.done(request.channel()) : null;
    assertThat(station.attach().info).isNull();
    assertThat(station.failure).startsWith("the TNC keeps the callsign N0OLD");
  }

  @Test
  void aCallIsNotPlacedOnAChannelThatHasGoneBackToAnotherCallsign() {
    station.attach();
    air.waitSeconds(1);
    station.cable.standIn =
        request ->
            request.equals(Request.command(1, "I"))
                ? Reply.withText(1, Reply.Code.TEXT, "N0OLD")
                : null;
    WatchedLink call = station.call("N0CALL-2");
    air.runUntil(call::hasEnded);
    assertThat(call.end().reason()).startsWith("the TNC keeps the callsign N0OLD");
    assertThat(other.heard).isEmpty();
  }

  @Test
  void aCallsignInTheOperatorsSetUpCommandsStillCounts() {
    TestStation club = air.station("N0CALL-3");
    club.profile = club.profile.withSetup(List.of("I N0CLUB"));
    air.runUntil(club.attach().call("N0CALL-2")::hasEnded);
    assertThat(other.heard).extracting(Frame::source).containsOnly(Callsign.parse("N0CLUB"));
  }

  private static boolean setsCallsign(Request request) {
    return request.body().latin1().startsWith("I ");
  }
}
