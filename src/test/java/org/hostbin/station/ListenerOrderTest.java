package org.hostbin.station;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.argThat;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import java.time.Duration;
import java.util.List;
import org.hostbin.Protocols;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.FakeTnc;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;

/** The order in which a listener hears things, which programs build their state on. */
class ListenerOrderTest {
  private static final OutgoingFile FILE = Content.file("a", Content.text("A"));
  private static final Route PEER = Route.parse("N0CALL-2");

  private final VirtualScheduler clock = new VirtualScheduler();
  private final FakeLink link = new FakeLink(clock);
  private final FakeLink secondLink = new FakeLink(clock);
  private final Listener listener = mock(Listener.class);
  private final InOrder order = inOrder(listener);
  private final Tnc tnc =
      FakeTnc.start(
          List.of(link, secondLink).iterator()::next,
          new TestHost(clock).settings(),
          listener,
          clock);

  private Connection connect(Call call) {
    clock.advance(Duration.ZERO);
    Connection connection = tnc.call(call);
    answer(link);
    return connection;
  }

  private void answer(FakeLink called) {
    clock.advance(Duration.ofSeconds(5));
    called.emit(new LinkEvent.Connected(false));
    clock.advance(Duration.ZERO);
  }

  private static TransferResult endedAs(Outcome outcome) {
    return argThat(result -> result.outcome() == outcome);
  }

  @Test
  void aFileThatIsSentAcrossARedial() {
    Connection out = connect(Call.to(PEER).withRetries(1));
    out.send(FILE, Protocols.bin());
    out.disconnectWhenIdle(Duration.ZERO);
    clock.advance(Duration.ZERO);
    link.ends(LinkEvent.Cause.FAILED);
    answer(secondLink);
    secondLink.says("#OK#\r", "BIN-RX OK #65\r");

    order.verify(listener).ready(tnc);
    order.verify(listener).calling(out);
    order.verify(listener).connected(out);
    order.verify(listener).finished(eq(out), endedAs(Outcome.BROKEN), eq(true));
    order.verify(listener).redialling(eq(out), argThat(redial -> redial.retry() == 1));
    order.verify(listener).calling(out);
    order.verify(listener).connected(out);
    order.verify(listener).started(eq(out), any());
    order.verify(listener, atLeastOnce()).progress(eq(out), any());
    order.verify(listener).finished(eq(out), endedAs(Outcome.VERIFIED), eq(true));
    order.verify(listener).ended(eq(out), any());
    order.verifyNoMoreInteractions();
  }

  @Test
  void textAroundAFileThatIsReceived() {
    doAnswer(
            call -> {
              call.<FileOffer>getArgument(1).accept();
              return null;
            })
        .when(listener)
        .offered(any(), any());
    Connection in = connect(Call.to(PEER));
    link.says("before\r#BIN#1#|65#$0#a\rAafter\r");

    order.verify(listener).text(in, Content.text("before\r"));
    order.verify(listener).offered(eq(in), any());
    order.verify(listener).started(eq(in), any());
    order.verify(listener).finished(eq(in), endedAs(Outcome.VERIFIED), eq(false));
    order.verify(listener).text(in, Content.text("after\r"));
    order.verify(listener, atLeastOnce()).idle(in);
  }

  @Test
  void theEndComesAfterAnOpenOfferAndTheWaitingFiles() {
    Connection in = connect(Call.to(PEER));
    link.says(ScriptedPeer.header(Content.counting(900), "theirs"));
    in.send(FILE, Protocols.bin());
    clock.advance(Duration.ZERO);
    link.ends(LinkEvent.Cause.FAILED);

    order.verify(listener).offered(eq(in), any());
    order.verify(listener).withdrawn(eq(in), any());
    order.verify(listener).skipped(eq(in), endedAs(Outcome.BROKEN), eq(true));
    order.verify(listener).ended(eq(in), any());
    order.verifyNoMoreInteractions();
  }

  @Test
  void anAddedListenerHearsSecondAndAloneGetsTheOffers() {
    Listener added = mock(Listener.class);
    doThrow(new IllegalStateException("a fault in the program")).when(listener).text(any(), any());
    Connection in = connect(Call.to(PEER));
    in.addListener(added);
    link.says("hello\r", "#BIN#900\r");

    InOrder both = inOrder(listener, added);
    both.verify(listener).text(in, Content.text("hello\r"));
    both.verify(added).text(in, Content.text("hello\r"));
    both.verify(added).offered(eq(in), any());
    verify(listener, never()).offered(any(), any());
  }
}
