package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.hostbin.Protocols;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.TncException;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Program;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two programs on the public API, on the virtual clock. */
class ConnectionTest {
  private static final Bytes CONTENT = Content.random(20_000, 1);
  private static final OutgoingFile FILE = Content.file("file", CONTENT);

  private final Air air = new Air();
  private final TestStation stationA = air.station("N0CALL-1");
  private final TestStation stationB = air.station("N0CALL-2");
  private final Program a = new Program(stationA);
  private final Program b = new Program(stationB);
  private final Connection out = a.tnc.call(Route.parse("N0CALL-2"));

  private TransferResult await(CompletableFuture<TransferResult> result) {
    air.runUntil(result::isDone);
    return result.join();
  }

  private void assertTextFlowsBothWays() {
    air.waitSeconds(60);
    b.text.setLength(0);
    a.text.setLength(0);
    out.sendLine(Content.text("ping"));
    b.connection().sendLine(Content.text("pong"));
    air.waitSeconds(30);
    assertThat(List.of(b.text.toString(), a.text.toString())).containsExactly("ping\r", "pong\r");
  }

  @Test
  void linesGivenBeforeTheAnswerShareAFrameAndAreDeliveredBeforeTheDisconnect() {
    RawTransmitter listener = new RawTransmitter(air.channel);
    List.of("one", "", "three").forEach(line -> out.sendLine(Content.text(line)));
    assertThat(out.status().state()).isEqualTo(Connection.State.CALLING);
    air.runUntil(() -> !a.connections.isEmpty());
    out.disconnect();
    air.runUntil(() -> !b.ends.isEmpty());
    assertThat(b.text).hasToString("one\r\rthree\r");
    assertThat(listener.heard(FrameType.I)).hasSize(1);
    assertThat(out.sendLine(Content.text("late"))).isFalse();
  }

  @Test
  void aLineThatCouldBreakAFileOrFillTheMemoryIsRefused() {
    assertThatThrownBy(() -> out.sendLine(Content.text("a\rb"))).hasMessageContaining("no CR");
    assertThatThrownBy(() -> out.sendLine(Content.counting(1025))).hasMessageContaining("1024");
    Bytes line = Content.text("x".repeat(1023));
    assertThat(IntStream.range(0, 100).filter(n -> out.sendLine(line))).hasSize(64);
    air.runUntil(() -> b.text.length() == 64 * 1024);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bin", "yapp"})
  void anOfferWaitsForItsAnswerAndFilesGoInTurn(String protocol) {
    CompletableFuture<TransferResult> refused =
        out.send(Content.file("../no", CONTENT), Protocols.named(protocol));
    CompletableFuture<TransferResult> taken = out.send(FILE, Protocols.named(protocol));
    air.waitSeconds(120);
    FileOffer first = Iterables.getOnlyElement(b.offers);
    assertThat(List.of(first.name(), first.length())).containsExactly("_._no", 20_000L);
    assertThat(stationB.host.fragments()).isEmpty();

    b.onOffer = FileOffer::accept;
    first.reject("not now");
    first.accept();
    assertThat(await(refused).inWords(true)).contains("refused", "not now");
    assertThat(await(taken).outcome()).isEqualTo(Outcome.VERIFIED);
    assertThat(stationB.host.files()).isEqualTo(Map.of("file", CONTENT));
    assertThat(Iterables.getLast(a.progress).sending()).isTrue();
    assertThat(Iterables.getLast(b.progress).bytesPerSecond()).isBetween(90L, 137L);
    assertTextFlowsBothWays();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bin", "yapp", "xmodem-1k"})
  void aFileThatIsAskedForNeedsNoAnswerAndTakesItsName(String protocol) {
    air.runUntil(() -> !b.connections.isEmpty());
    CompletableFuture<TransferResult> sent =
        out.send(Content.file("f", CONTENT.take(2048)), Protocols.named(protocol));
    CompletableFuture<TransferResult> received =
        b.connection().receive(Protocols.named(protocol), "mine");
    assertThat(await(received).name()).isEqualTo("mine");
    assertThat(await(sent).outcome()).isEqualTo(Outcome.VERIFIED);
    assertThat(b.offers).isEmpty();
    assertThat(stationB.host.files()).isEqualTo(Map.of("mine", CONTENT.take(2048)));
    assertTextFlowsBothWays();
  }

  @ParameterizedTest(name = "{0}, by the sender: {1}")
  @CsvSource({"bin, true", "bin, false", "yapp, true", "yapp, false"})
  void anAbortKeepsTheLinkAndTheFragmentAndShowsNoDataAsText(String protocol, boolean bySender) {
    b.onOffer = FileOffer::accept;
    CompletableFuture<TransferResult> first = out.send(FILE, Protocols.named(protocol));
    air.runUntil(() -> b.position() > 5000);
    (bySender ? out : b.connection()).abort();
    assertThat(await(first).outcome()).isEqualTo(bySender ? Outcome.CANCELLED : Outcome.ABORTED);
    air.waitSeconds(60);
    assertThat(b.text.length()).isLessThan(20);
    assertTextFlowsBothWays();

    assertThat(await(out.send(FILE, Protocols.named(protocol))).offset()).isGreaterThan(4500);
    assertThat(b.offers.get(1).heldBytes()).isGreaterThan(5000);
    assertThat(stationB.host.files()).isEqualTo(Map.of("file", CONTENT));
  }

  @ParameterizedTest(name = "{0}, answered meanwhile: {1}")
  @CsvSource({"bin, false", "bin, true", "yapp, false"})
  void anOfferThatIsTakenBackLapsesAndCostsNoFragment(String protocol, boolean answered) {
    b.onOffer = FileOffer::accept;
    out.send(FILE, Protocols.named(protocol));
    air.runUntil(() -> b.position() > 5000);
    out.abort();
    air.waitSeconds(60);

    b.onOffer = offer -> {};
    out.send(FILE, Protocols.named(protocol));
    air.runUntil(() -> b.offers.size() == 2);
    out.abort();
    air.waitSeconds(answered ? 0 : 30);
    b.offers.get(1).accept();
    air.waitSeconds(30);
    assertThat(b.withdrawn).hasSize(answered ? 0 : 1);
    assertTextFlowsBothWays();

    b.onOffer = FileOffer::accept;
    assertThat(await(out.send(FILE, Protocols.named(protocol))).offset()).isGreaterThan(4500);
  }

  @Test
  void anOfferNobodyAnswersIsRefusedBeforeItsSenderGivesUp() {
    assertThat(await(out.send(FILE, Protocols.bin())).detail())
        .contains("the operator did not answer");
    assertThat(b.withdrawn).isEqualTo(b.offers).hasSize(1);
  }

  @Test
  void whatASenderPushesIsKeptUntilTheAnswerEvenAfterItHasLeft() {
    TestStation pusher = air.station("N0CALL-3").attach();
    WatchedLink link = pusher.call("N0CALL-2");
    link.send(Content.text("#BIN#20000#|" + Crc16.BIN.of(CONTENT) + "#$1CBFAE74#pushed\r"));
    link.stream(CONTENT);
    air.runUntil(() -> link.acknowledged() > 20_000);
    link.close();
    air.waitSeconds(3600);
    assertThat(stationB.host.files()).isEmpty();
    assertThat(b.text).isEmpty();

    b.offers.get(0).accept();
    air.waitSeconds(1);
    assertThat(stationB.host.files()).isEqualTo(Map.of("pushed", CONTENT));
    assertThat(b.ends).containsExactly("disconnected");
  }

  @Test
  void aLineIsChatToAHostbinAndHeldWhereItWouldHarm() {
    b.onOffer = FileOffer::accept;
    for (String protocol : List.of("bin", "yapp")) {
      b.progress.clear();
      CompletableFuture<TransferResult> sent =
          out.send(Content.file(protocol, CONTENT), Protocols.named(protocol));
      air.runUntil(() -> b.position() > 2000);
      out.sendLine(Content.text("during " + protocol));
      assertThat(await(sent).outcome()).isEqualTo(Outcome.VERIFIED);
    }
    air.waitSeconds(30);
    assertThat(b.chat).containsExactly("during bin");
    assertThat(b.text.toString().strip()).isEqualTo("during yapp");
    assertThat(a.held).containsExactly(1, 0);
  }

  @Test
  void aCutShowsInTheStatusEndsEveryOrderAndTheNextConnectionResumes() {
    b.onOffer = FileOffer::accept;
    CompletableFuture<TransferResult> first = out.send(FILE, Protocols.bin());
    CompletableFuture<TransferResult> second = out.send(FILE, Protocols.bin());
    air.runUntil(() -> b.position() > 5000);
    air.channel.setCut(true);
    air.runUntil(() -> out.status().retries() == 3);
    assertThat(out.status().queuedFrames()).isEqualTo(14);
    assertThat(List.of(await(first).outcome(), await(second).outcome()))
        .containsOnly(Outcome.BROKEN);
    assertThat(out.send(FILE, Protocols.bin()).join().detail())
        .isEqualTo("the connection has ended");

    air.channel.setCut(false);
    Connection again = a.tnc.call(Route.parse("N0CALL-2"));
    assertThat(await(again.send(FILE, Protocols.bin())).offset()).isGreaterThan(5000);
    assertThat(stationB.host.files()).isEqualTo(Map.of("file", CONTENT));
  }

  @Test
  void aFileThatCannotBeReadFailsAloneAndSaysWhy() {
    b.onOffer = FileOffer::accept;
    CompletableFuture<TransferResult> missing =
        out.send(stationA.host.folder.resolve("none"), Protocols.bin());
    assertThat(await(out.send(FILE, Protocols.bin())).outcome()).isEqualTo(Outcome.VERIFIED);
    assertThat(missing.join().inWords(true))
        .isEqualTo("none stopped: cannot read it: no such file or folder.");
    assertThat(a.results).hasSize(2);
  }

  @Test
  void aProtocolThatThrowsCostsItsOwnLinkAndNoOther() {
    Program c = new Program(air.station("N0CALL-3"));
    c.onOffer = FileOffer::accept;
    CompletableFuture<TransferResult> other =
        a.tnc.call(Route.parse("N0CALL-3")).send(FILE, Protocols.bin());

    TransferProtocol broken =
        (TransferProtocol)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {TransferProtocol.class},
                (proxy, method, values) -> {
                  if (method.getName().equals("sender")) {
                    throw new IllegalStateException("plugin fault");
                  }
                  return method.invoke(Protocols.bin(), values);
                });
    assertThat(await(out.send(FILE, broken)).outcome()).isEqualTo(Outcome.BROKEN);
    assertThat(a.notices).anyMatch(notice -> notice.contains("plugin fault"));
    assertThat(await(other).outcome()).isEqualTo(Outcome.VERIFIED);
  }

  @Test
  void commandsAndUnprotoFramesReachTheTncAndLeavingSettlesEverything() {
    RawTransmitter listener = new RawTransmitter(air.channel);
    CompletableFuture<String> window = a.tnc.command("O");
    CompletableFuture<String> refused = a.tnc.command("O 9");
    CompletableFuture<Void> beacon =
        a.tnc.unproto(Route.parse("ID via N0CALL-9"), Content.text("hi"));
    assertThatThrownBy(() -> a.tnc.command("jhost0")).hasMessageContaining("only hostbin");
    air.waitSeconds(20);
    assertThat(window).isCompletedWithValue("7");
    assertThatThrownBy(refused::join).hasRootCauseMessage("INVALID VALUE: 9");
    assertThat(refused.handle((answer, failure) -> failure).join())
        .isInstanceOf(TncException.class);
    assertThat(beacon).isCompleted();
    assertThat(listener.heard(FrameType.UI))
        .extracting(Frame::route)
        .containsExactly(Route.parse("ID N0CALL-9"));

    CompletableFuture<TransferResult> sent = out.send(FILE, Protocols.bin());
    air.waitSeconds(10);
    air.runUntil(a.tnc.leave(Duration.ofMinutes(1))::isDone);
    assertThat(sent.join().outcome()).isEqualTo(Outcome.CANCELLED);
    assertThat(a.ends).hasSize(1);
    assertThat(a.tnc.command("O")).isCompletedExceptionally();
    assertThatThrownBy(() -> a.tnc.call(Route.parse("N0CALL-2"))).hasMessage("the TNC is closed");
  }
}
