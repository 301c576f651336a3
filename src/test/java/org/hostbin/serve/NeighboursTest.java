package org.hostbin.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens on one channel, a file on another arrives at its first attempt. */
class NeighboursTest {
  private static final Bytes CONTENT = Content.random(40_000, 1);

  private final Air air = new Air(9600, 0, 1);
  private final TestStation sender = air.station("N0CALL-1");

  private void assertUndisturbed(Map<String, Bytes> files) {
    assertThat(sender.host.outcomes()).containsExactly(Outcome.VERIFIED);
    assertThat(files).containsEntry("good", CONTENT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "#BIN#99999#|1#$1CBFAE74?#good\r",
        "\5\1",
        "//WXMODEM good\r",
        "//RPRG nothing\r"
      })
  void nonsenseAfter(String start) throws IOException {
    TestServer station = new TestServer(air, "N0CALL").start();
    TestStation fool = air.station("N0CALL-2").attach();
    sender.send("N0CALL", 0, Content.file("good", CONTENT));
    for (int round = 0; sender.end == null; round++) {
      WatchedLink link = fool.call("N0CALL");
      air.runUntil(() -> !link.events.isEmpty());
      assertThat(link.isConnected()).as("%s", link.events).isTrue();
      link.send(Content.text(start.isEmpty() ? "\r" : start));
      link.stream(Content.awkward(3000, round));
      air.waitSeconds(10);
      link.drop();
      air.runUntil(link::hasEnded);
      air.waitSeconds(15);
    }

    assertThat(station.all(LogEntry.Connected.class)).hasSizeGreaterThan(2);
    assertThat(station.all(LogEntry.Notice.class).toString()).doesNotContain("Internal error");
    assertUndisturbed(station.site.host.files());
  }

  @Test
  void anEngineThatThrowsCostsItsOwnLinkOnly() {
    TestStation site = air.station("N0CALL");
    Program program = new Program(site);
    program.onOffer = FileOffer::accept;
    new Program(air.station("N0CALL-2"));
    sender.send("N0CALL", 0, Content.file("good", CONTENT));
    air.runUntil(() -> program.position() > 0);

    AtomicInteger reads = new AtomicInteger();
    OutgoingFile faulty =
        Content.changingFile("bad", () -> Bytes.of(1 / (1 - reads.getAndIncrement())));
    CompletableFuture<TransferResult> result =
        program.tnc.call(Route.parse("N0CALL-2")).send(faulty, Protocols.bin());
    air.runUntil(() -> result.isDone() && sender.end != null);

    assertThat(result.join().outcome()).isEqualTo(Outcome.BROKEN);
    assertThat(program.notices).anyMatch(text -> text.contains("ArithmeticException"));
    assertUndisturbed(site.host.files());
  }
}
