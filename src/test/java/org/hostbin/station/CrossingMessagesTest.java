package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.hostbin.Protocols;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Program;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What one side says while the other's earlier words are still on their way. */
class CrossingMessagesTest {
  private static final Bytes CONTENT = Content.random(9000, 1);
  private static final OutgoingFile FILE = Content.file("file", CONTENT);
  private static final Bytes PUSH =
      Content.text("#BIN#9000#|" + Crc16.BIN.of(CONTENT) + "#$1CBFAE74#pushed\r");

  private final Air air = new Air();
  private final TestStation stationB = air.station("N0CALL-2");
  private final Program b = new Program(stationB);

  private Connection call(Program from) {
    Connection out = from.tnc.call(Route.parse("N0CALL-2"));
    air.runUntil(() -> !from.connections.isEmpty() && !b.connections.isEmpty());
    return out;
  }

  private WatchedLink foreignCaller() {
    WatchedLink link = air.station("N0CALL-3").attach().call("N0CALL-2");
    air.runUntil(() -> link.isConnected() && !b.connections.isEmpty());
    return link;
  }

  @ParameterizedTest(name = "{0}, accepted: {1}")
  @CsvSource({"bin, true", "bin, false", "yapp, true", "yapp, false"})
  void theAnswerToAWithdrawnOfferIsNotTakenForTheNextOnes(String protocol, boolean accepted) {
    Connection out = call(new Program(air.station("N0CALL-1")));
    out.send(Content.file("first", CONTENT.take(5000)), Protocols.named(protocol));
    air.runUntil(() -> !b.offers.isEmpty());
    (accepted ? (Runnable) b.offers.get(0)::accept : (Runnable) () -> b.offers.get(0).reject("no"))
        .run();
    b.onOffer = FileOffer::accept;
    out.abort();
    CompletableFuture<TransferResult> next = out.send(FILE, Protocols.named(protocol));
    air.runUntil(next::isDone);
    assertThat(next.join().outcome()).isEqualTo(Outcome.VERIFIED);
    assertThat(stationB.host.files()).isEqualTo(Map.of("file", CONTENT));
  }

  @Test
  void anUnansweredOfferIsWithdrawnBeforeHeldLinesFollowIt() {
    WatchedLink foreign = foreignCaller();
    b.connection().send(FILE, Protocols.bin());
    air.waitSeconds(10);
    b.connection().sendLine(Content.text("hello?"));
    air.waitSeconds(330);
    assertThat(foreign.received().latin1()).endsWith("#file\r\r#ABORT#\rhello?\r");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bin", "yapp"})
  void offersThatCrossBothEndSoonAndTheLinkStaysUsable(String protocol) {
    Connection out = call(new Program(air.station("N0CALL-1")));
    CompletableFuture<TransferResult> one = out.send(FILE, Protocols.named(protocol));
    CompletableFuture<TransferResult> other = b.connection().send(FILE, Protocols.named(protocol));
    air.waitSeconds(40);
    assertThat(List.of(one, other)).allMatch(CompletableFuture::isDone);
    b.onOffer = FileOffer::accept;
    air.runUntil(out.send(FILE, Protocols.named(protocol))::isDone);
    assertThat(stationB.host.files()).isEqualTo(Map.of("file", CONTENT));
  }

  @Test
  void textAfterAnAbortIsShownButDataAndTheHeadersInItAreNot() {
    Connection out = call(new Program(air.station("N0CALL-1")));
    b.onOffer = FileOffer::accept;
    out.send(Content.file("f", Content.text("\1\r#BIN#5\r12345".repeat(3000))), BinProtocol.PLAIN);
    air.runUntil(() -> b.position() > 2000);
    b.connection().abort();
    air.waitSeconds(15);
    out.sendLine(Bytes.ofUtf8("Größe ok?"));
    air.waitSeconds(60);
    assertThat(b.offers).hasSize(1);
    assertThat(b.text.toString())
        .endsWith(Bytes.ofUtf8("Größe ok?\r").latin1())
        .doesNotContain("12345");
  }

  @Test
  void aRefusedPushIsPassedOverBeforeAnythingElseBegins() {
    WatchedLink pusher = foreignCaller();
    b.onOffer = offer -> offer.reject("no");
    pusher.send(PUSH);
    pusher.stream(CONTENT);
    air.runUntil(() -> !b.results.isEmpty());
    b.connection().receive(Protocols.bin(), "");
    b.connection().send(FILE, Protocols.bin());
    air.runUntil(() -> pusher.received().latin1().contains("#BIN#"));
    assertThat(pusher.acknowledged()).isEqualTo(PUSH.size() + 9000);
    assertThat(b.text).isEmpty();
  }

  @Test
  void aDisconnectWithTwoPushedFilesWaitingEnds() {
    WatchedLink pusher = foreignCaller();
    List.of(PUSH, CONTENT, PUSH, CONTENT).forEach(pusher::stream);
    air.waitSeconds(200);
    b.connection().disconnect();
    air.waitSeconds(60);
    assertThat(b.ends).hasSize(1);
    assertThat(b.withdrawn).hasSize(2);
  }

  @Test
  void aHeaderThatOnlyALineFollowsLapses() {
    WatchedLink peer = foreignCaller();
    peer.send(Content.text("#BIN#5000\r"));
    peer.send(Content.text("are you there?\r"));
    air.waitSeconds(260);
    assertThat(b.withdrawn).hasSize(1);
  }

  @Test
  void waitingForYappDoesNotHideABinOffer() {
    Connection out = call(new Program(air.station("N0CALL-1")));
    CompletableFuture<TransferResult> received =
        b.connection().receive(Protocols.named("yapp"), "");
    out.send(FILE, Protocols.bin());
    air.runUntil(received::isDone);
    assertThat(stationB.host.files()).isEqualTo(Map.of("file", CONTENT));
  }

  @Test
  void aLinkFromBeforeTheStartIsKeptForTextAndClosedInTheMiddleOfAFile() {
    TestStation site = air.station("N0CALL-5").attach();
    WatchedLink talker = air.station("N0CALL-6").attach().call("N0CALL-5");
    WatchedLink sender = air.station("N0CALL-7").attach().call("N0CALL-5");
    air.runUntil(() -> talker.isConnected() && sender.isConnected());
    site.replug();
    talker.send(Content.text("still there?\r"));
    sender.stream(CONTENT);
    Program restarted = new Program(site);
    air.waitSeconds(120);
    assertThat(restarted.text).hasToString("still there?\r");
    assertThat(List.of(talker.hasEnded(), sender.hasEnded())).containsExactly(false, true);
  }
}
