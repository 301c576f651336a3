package org.hostbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Sets;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.hostbin.base.RealScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Tnc;
import org.hostbin.radio.TncException;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.port.LoopbackServer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;

/** The way in, with real threads. */
class HostbinTest {
  private static final Callsign MYCALL = Callsign.parse("N0CALL");

  private static Set<Thread> ownThreads() {
    return Sets.filter(
        Thread.getAllStackTraces().keySet(),
        thread -> thread.getName().matches("tnc|station|port-(reader|writer)"));
  }

  @Test
  void aTncAnswersCommandsAndClosingItEndsItsThreadsAndCalls() throws Exception {
    Set<Thread> before = ownThreads();
    try (RealScheduler air = new RealScheduler("air", 1, Throwable::printStackTrace);
        LoopbackServer server = new LoopbackServer(0)) {
      Radio radio = new SimulatedChannel(air, 9600, 0, 1).newRadio();
      server.accept(air, new BuiltInTnc(TncModel.STANDARD, radio, air)::plugIn);
      Tnc tnc = new Hostbin().set("tx-delay", "120ms").open(server.address().toString(), MYCALL);
      assertThat(tnc.command("T").join()).isEqualTo("12");
      assertThat(Sets.difference(ownThreads(), before)).isNotEmpty();
      CompletableFuture<TransferResult> unanswered =
          tnc.call(Route.parse("N0CALL-2"))
              .send(OutgoingFile.of("a", Content.DATE, Bytes.of(1)), Protocols.bin());

      tnc.close();
      tnc.close();

      assertThat(unanswered.join().outcome()).isEqualTo(Outcome.CANCELLED);
      assertThatThrownBy(() -> tnc.call(Route.parse("A")))
          .isInstanceOf(IllegalStateException.class);
    }
    Await.until("its threads have ended", () -> before.containsAll(ownThreads()));
  }

  @Test
  void theCallersMistakeAndThePortsFaultAreDifferentExceptions() {
    assertThatThrownBy(() -> new Hostbin().set("tx-dealy", "1s").open("COM3", MYCALL))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("the nearest is 'tx-delay'");
    assertThatThrownBy(() -> new Hostbin().open("/nowhere/tty", MYCALL))
        .isInstanceOf(TncException.class)
        .hasMessageContaining("there is no serial port");
    assertThatThrownBy(() -> Protocols.named("kermit")).hasMessageContaining("bin, macterminal");
  }
}
