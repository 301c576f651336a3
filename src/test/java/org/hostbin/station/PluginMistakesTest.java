package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the author of a protocol gets wrong ends one link, at once and by name. */
class PluginMistakesTest {
  private static final TransferEvent DONE =
      new TransferEvent.Finished(new TransferResult("a", 1, 0, 1, Outcome.UNVERIFIED, ""));
  private static final Offer OFFER = new Offer("a", 2, OptionalInt.empty(), Optional.empty());

  private final VirtualScheduler clock = new VirtualScheduler();
  private final FakeLink link = new FakeLink(clock);
  private final TestHost host = new TestHost(clock);
  private final List<String> notices = new ArrayList<>();
  private final List<LinkEvent.Ended> ends = new ArrayList<>();
  private Connection connection;

  private interface Start {
    void with(TransferContext context, Inbox inbox) throws IOException;
  }

  /** Does nothing but what it is given, when it is started. */
  private record Plugin(Start start) implements TransferProtocol {
    @Override
    public String label() {
      return "mine";
    }

    @Override
    public boolean canResume() {
      return false;
    }

    @Override
    public boolean carriesOneFile() {
      return true;
    }

    @Override
    public Transfer sender(OutgoingFile file, TransferContext context) {
      return receiver(null, context);
    }

    @Override
    public Transfer receiver(Inbox inbox, TransferContext context) {
      InvocationHandler handler =
          (proxy, method, values) -> {
            if (method.getName().equals("start")) {
              start.with(context, inbox);
            }
            return false;
          };
      return (Transfer)
          Proxy.newProxyInstance(
              getClass().getClassLoader(), new Class<?>[] {Transfer.class}, handler);
    }
  }

  @BeforeEach
  void connect() {
    Listener listener =
        new Listener() {
          @Override
          public void notice(Connection on, String message) {
            notices.add(message);
          }

          @Override
          public void ended(Connection on, LinkEvent.Ended end) {
            ends.add(end);
          }
        };
    connection = Station.attach(link, host.settings(), listener, clock, () -> {});
    link.emit(new LinkEvent.Connected(false));
  }

  private static Arguments mistake(String words, Consumer<TransferContext> start) {
    return arguments(words, (Start) (context, inbox) -> start.accept(context));
  }

  static Stream<Arguments> mistakes() {
    Consumer<TransferContext> finish = context -> context.report(DONE);
    Consumer<TransferContext> release = context -> context.release(Bytes.EMPTY);
    return Stream.of(
        mistake("'mine' released the link without reporting a result", release),
        mistake("'mine' reported two results", finish.andThen(finish)),
        mistake("'mine' waits without a timer", finish),
        mistake("'mine' waits without a timer", context -> {}),
        mistake(
            "'mine' used the link after releasing it",
            finish.andThen(release).andThen(context -> context.send(Bytes.of(1)))),
        mistake(
            "NoClassDefFoundError: missing",
            context -> {
              throw new NoClassDefFoundError("missing");
            }));
  }

  private void assertEndedFor(String words) {
    clock.advance(Duration.ofMinutes(6));
    assertThat(notices)
        .filteredOn(notice -> !notice.startsWith("No answer"))
        .first()
        .asString()
        .contains(words);
    assertThat(link.ended).isTrue();
    assertThat(Iterables.getOnlyElement(ends).cause()).isEqualTo(LinkEvent.Cause.FAILED);
    assertThat(ends.get(0).reason()).contains(words);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void ofASender(String words, Start start) {
    CompletableFuture<TransferResult> result =
        connection.send(Content.file("a", Bytes.of(1)), new Plugin(start));
    assertEndedFor(words);
    assertThat(result).isDone();
    assertThat(link.sent).isEmpty();
  }

  @Test
  void aFileThatWasNeverCommittedIsNoSuccessAndIsLetGo() throws IOException {
    CompletableFuture<TransferResult> result =
        connection.receive(
            new Plugin(
                (context, inbox) -> {
                  inbox.open(OFFER).write(0, Bytes.of(1));
                  context.report(DONE);
                }),
            "");
    assertEndedFor("'mine' reported a file that it did not commit");
    assertThat(result.join().outcome()).isEqualTo(Outcome.BROKEN);
    assertThat(host.open("N0CALL-2", OFFER).size()).isEqualTo(1);
  }

  @Test
  void theContextIsOfNoUseBetweenCalls() {
    List<TransferContext> kept = new ArrayList<>();
    connection.receive(new Plugin((context, inbox) -> kept.add(context)), "");
    clock.advance(Duration.ZERO);
    assertThatThrownBy(() -> kept.get(0).send(Bytes.of(1))).hasMessageContaining("outside a call");
  }
}
