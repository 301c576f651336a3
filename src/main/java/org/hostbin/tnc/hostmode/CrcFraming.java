package org.hostbin.tnc.hostmode;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.CrcFrame;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/** SCS's CRC host mode, in which a damaged byte on the cable costs one repeat and nothing more. */
final class CrcFraming implements Framing {
  private static final int MAX_TRIES = 6;
  private static final Duration ENTRY_PAUSE = Duration.ofSeconds(1);

  /**
   * A harmless request: the extended poll only lists channels and fetches nothing. A TNC left in
   * plain host mode reads it as the start of data for a channel that does not exist, so nothing is
   * transmitted either.
   */
  private static final Request PROBE = Request.poll(Request.EXTENDED_POLL_CHANNEL);

  private static final Bytes PLAIN_ENTRY_STRING = Bytes.ofLatin1("\030\033JHOST1\r");

  private final Port port;
  private final Bytes entryString;
  private final Alarm alarm;
  private final Framing.Listener listener;
  private @Nullable CrcExchange exchange;
  private @Nullable Synchronizer plainSynchronizer;
  private boolean sequence;

  CrcFraming(Port port, Bytes entryString, Scheduler scheduler, Framing.Listener listener) {
    this.port = port;
    this.entryString = entryString;
    this.listener = listener;
    alarm = new Alarm(scheduler);
  }

  @Override
  public void synchronize(boolean wasInHostMode) {
    stop();
    // The entry string is sent twice, because a TNC that detects the serial speed uses up the first
    // one's CR for that.
    probe(() -> enter(() -> enter(this::leavePlainHostMode)));
  }

  private void probe(Runnable unanswered) {
    sequence = false;
    exchange(
        new CrcFrame(PROBE.encode(), sequence, true),
        2,
        reply -> reply.ifPresentOrElse(any -> listener.inSync(), unanswered));
  }

  private void enter(Runnable unanswered) {
    port.write(entryString);
    alarm.set(ENTRY_PAUSE, () -> probe(unanswered));
  }

  /**
   * Another program may have left the TNC in plain host mode, where the entry string has no effect.
   * This synchronises in that mode, leaves it with {@code JHOST0}, and enters CRC host mode.
   */
  private void leavePlainHostMode() {
    Runnable giveUp =
        () ->
            listener.fail(
                "the TNC on %s has no CRC host mode. Try --profile generic."
                    .formatted(port.name()));
    Runnable leave =
        () -> {
          plainSynchronizer = null;
          port.write(Request.command(0, "JHOST0").encode());
          alarm.set(ENTRY_PAUSE, () -> enter(giveUp));
        };
    plainSynchronizer =
        new Synchronizer(port, PLAIN_ENTRY_STRING, alarm, true, leave, listener::fail);
    plainSynchronizer.start();
  }

  @Override
  public void send(Request request) {
    ask(
        request,
        reply -> {
          if (requireNonNull(exchange).wasRepeated() && request.channel() != PROBE.channel()) {
            // Replies are not numbered, so a late reply to a repeat could pass for the next
            // request's. They keep their order, though: once another channel has answered, none is
            // left.
            ask(PROBE, ignored -> listener.answered(reply));
          } else {
            listener.answered(reply);
          }
        });
  }

  private void ask(Request request, Consumer<Reply> answered) {
    sequence = !sequence;
    exchange(
        new CrcFrame(request.encode(), sequence, false),
        MAX_TRIES,
        reply -> reply.ifPresentOrElse(answered, () -> listener.syncLost("no sound answer came")));
  }

  private void exchange(CrcFrame request, int tries, Consumer<Optional<Reply>> done) {
    exchange = new CrcExchange(port, alarm, request, tries, done);
    exchange.start();
  }

  @Override
  public void received(Bytes bytes) {
    if (plainSynchronizer != null) {
      plainSynchronizer.received(bytes);
    } else if (exchange != null) {
      exchange.received(bytes);
    }
  }

  @Override
  public void stop() {
    if (exchange != null) {
      exchange.cancel();
    }
    exchange = null;
    plainSynchronizer = null;
    alarm.cancel();
  }
}
