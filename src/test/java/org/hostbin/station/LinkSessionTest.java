package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.hostbin.Protocols;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.FakeTnc;
import org.hostbin.testing.Program;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The rarer transitions of a link, with the test as the peer of a program on the API. */
class LinkSessionTest {
  private static final OutgoingFile FILE = Content.file("file", Content.random(5000, 1));

  private final VirtualScheduler clock = new VirtualScheduler();
  private final TestHost host = new TestHost(clock);
  private final List<FakeLink> links = new ArrayList<>();
  private final Program program =
      new Program(listener -> FakeTnc.start(this::answer, host.settings(), listener, clock));
  private final Connection connection =
      program.tnc.call(Call.to(Route.parse("N0CALL-2")).withRetries(1));
  private FakeLink link;

  private FakeLink answer() {
    link = new FakeLink(clock);
    links.add(link);
    link.emit(new LinkEvent.Connected(false));
    return link;
  }

  private void waitSeconds(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  private static String header(String content, String name) {
    return ScriptedPeer.header(Content.text(content), name);
  }

  @BeforeEach
  void connect() {
    program.onOffer = FileOffer::accept;
    waitSeconds(0);
  }

  @Test
  void textThatEndsLikeYappsOpeningPutsNoBytesIntoTheNextFile() {
    program.onOffer = offer -> {};
    link.says(header("AAAABBBB", "a"), "hi\5\1");
    program.offers.get(0).accept();
    link.says("AAAA", "BBBB");
    assertThat(host.files()).isEqualTo(Map.of("a", Content.text("AAAABBBB")));
  }

  @Test
  void norDoesAGreetingThatEndsSo() {
    ScriptedPeer bbs = new ScriptedPeer();
    bbs.receive("BGET a");
    bbs.link.says("the rest of an old file\5\1");
    bbs.waitSeconds(25);
    bbs.link.says("#BIN#8\r", "AAAA", "BBBB");
    assertThat(bbs.host.files().values()).containsExactly(Content.text("AAAABBBB"));
  }

  @Test
  void theRestOfADamagedFileIsNeitherShownAsBinaryNorSearchedForOffers() {
    link.says(header("12345678", "a"), "1234XXXX", "\0\1 rest", "more\r#BIN#900#|7#$0#inner\rxx");
    assertThat(program.offers).hasSize(1);
    assertThat(program.text).doesNotContain("rest");
  }

  @Test
  void afterAResetInADownloadTheSendersNextOfferIsTaken() {
    link.says(header("12345678", "a"), "1234");
    link.emit(new LinkEvent.Disturbed("reset", true));
    link.says(header("abc", "b"));
    waitSeconds(2);
    link.says("abc");
    assertThat(host.files()).containsOnlyKeys("b");
    assertThat(links).hasSize(1);
  }

  @Test
  void anAbortEndsTheWaitForAnotherProtocol() {
    connection.receive(Protocols.named("yapp"), "");
    connection.abort();
    link.says("#BIN#3\r", "abc");
    assertThat(host.files()).hasSize(1);
  }

  @Test
  void aRequestToReceiveThatIsMadeInTheListenerNamesTheFileOnOffer() {
    program.onOffer =
        offer -> {
          connection.receive(Protocols.bin(), "mine");
          offer.accept();
        };
    link.says("#BIN#3\r", "abc");
    assertThat(host.files()).containsOnlyKeys("mine");
  }

  @Test
  void aCommandWhoseOfferWasCutOffIsGivenAgainThoughTheLastFileArrived() {
    connection.ask("BGET a");
    CompletableFuture<Answer> second = connection.ask("BGET b");
    link.says(">");
    waitSeconds(2);
    link.says(header("abc", "a"), "abc", ">");
    waitSeconds(2);
    program.onOffer = offer -> {};
    link.says(header("abc", "b"));
    link.ends(LinkEvent.Cause.FAILED);
    waitSeconds(30);
    assertThat(second).isNotDone();
    assertThat(links.get(1).take()).containsExactly("BGET b\r");
  }

  @Test
  void workThatIsQueuedWhileLingeringPutsTheDisconnectOff() {
    connection.disconnectWhenIdle(Duration.ofSeconds(10));
    waitSeconds(1);
    CompletableFuture<Answer> answer = connection.ask("DIR");
    waitSeconds(25);
    link.says("map.bin\rBBS>");
    waitSeconds(5);
    assertThat(answer).isCompletedWithValue(new Answer(Answer.Kind.ANSWERED, "map.bin"));
    connection.receive(Protocols.bin(), "");
    assertThat(link.ended).isFalse();
    waitSeconds(10);
    assertThat(link.ended).isTrue();
  }

  @Test
  void aPeerThatStopsAcknowledgingCannotHoldTheQueueForEver() {
    link.acknowledges = false;
    connection.send(FILE, Protocols.bin());
    connection.abort();
    connection.send(FILE, Protocols.bin());
    waitSeconds(601);
    assertThat(program.results)
        .extracting(TransferResult::outcome)
        .containsExactly(Outcome.CANCELLED, Outcome.BROKEN);
  }
}
