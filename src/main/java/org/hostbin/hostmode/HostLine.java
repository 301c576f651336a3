package org.hostbin.hostmode;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.function.Consumer;
import org.hostbin.bytes.Bytes;
import org.hostbin.hostmode.wire.ChannelCounts;
import org.hostbin.hostmode.wire.Reply;
import org.hostbin.hostmode.wire.ReplyDecoder;
import org.hostbin.hostmode.wire.Request;
import org.hostbin.port.Port;
import org.hostbin.time.Alarm;
import org.hostbin.time.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * The serial conversation with a TNC: one request, one reply. When the two ends fall out of step,
 * the handler of the request under way is never called, and the line resynchronises by itself.
 */
final class HostLine implements Port.Receiver {
  /** Counts silence; a full frame at 1200 baud on the cable takes 2.2 s to reach the TNC. */
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(5);

  private static final int MAX_SLIPS_IN_A_ROW = 5;

  /** Told how the line is doing. */
  interface Listener {
    /** Requests may be made, for the first time or again. */
    void inStep();

    /** Bytes were lost or added; anything recently written or fetched is in doubt. */
    void outOfStep(String reason);

    /** The port has been closed. */
    void failed(String message);
  }

  private record Exchange(Request request, Consumer<Reply> handler) {}

  private final Port port;
  private final Bytes entry;
  private final Alarm alarm;
  private final Listener listener;
  private @Nullable Synchronizer synchronizer;
  private @Nullable Exchange exchange;
  private @Nullable Runnable unconfirmed;
  private Bytes input = Bytes.EMPTY;
  private int slips;
  private boolean closed;

  HostLine(Port port, Bytes entry, Scheduler scheduler, Listener listener) {
    this.port = port;
    this.entry = entry;
    this.alarm = new Alarm(scheduler);
    this.listener = listener;
  }

  void open() {
    port.start(this);
    synchronize(false);
  }

  void ask(Request request, Consumer<Reply> handler) {
    if (closed) {
      return;
    }
    checkState(exchange == null && synchronizer == null, "one request at a time");
    exchange = new Exchange(request, handler);
    port.write(request.encode());
    awaitReply();
  }

  void command(int channel, String text, Consumer<Reply> handler) {
    ask(Request.command(channel, text), handler);
  }

  /** Asks {@code L} of a link channel known to exist. */
  void counts(int channel, Consumer<ChannelCounts> handler) {
    command(
        channel,
        "L",
        reply ->
            ChannelCounts.parse(reply)
                .ifPresentOrElse(handler, () -> slip("the answer to L was unreadable")));
  }

  /**
   * Runs {@code action} when the next exchange has also gone well, or never. A byte added to a
   * reply shows only then, because the reply's true last byte arrives ahead of the next one.
   */
  void onceConfirmed(Runnable action) {
    unconfirmed = action;
  }

  /** Says that the line has done a full round of work, so earlier slips are forgiven. */
  void provedSound() {
    slips = 0;
  }

  /** Returns the TNC to terminal mode and closes the port. */
  void leave(Runnable left) {
    command(
        0,
        "JHOST0",
        reply -> {
          close();
          left.run();
        });
    // Some TNCs switch without answering, and that must not start a resynchronisation.
    alarm.set(
        Duration.ofSeconds(1),
        () -> {
          close();
          left.run();
        });
  }

  void fail(String message) {
    if (!closed) {
      close();
      listener.failed(message);
    }
  }

  void close() {
    closed = true;
    alarm.cancel();
    port.close();
  }

  @Override
  public void received(Bytes bytes) {
    if (synchronizer != null) {
      synchronizer.received(bytes);
      return;
    }
    Exchange current = exchange;
    if (current == null) {
      slip("bytes arrived unasked");
      return;
    }
    input = input.concat(bytes);
    ReplyDecoder.Result result = ReplyDecoder.decode(input);
    if (result instanceof ReplyDecoder.Incomplete) {
      awaitReply();
    } else if (result instanceof ReplyDecoder.Complete complete
        && complete.surplus().isEmpty()
        && current.request().admits(complete.reply())) {
      Runnable confirmed = unconfirmed;
      forgetExchange();
      if (confirmed != null) {
        confirmed.run();
      }
      current.handler().accept(complete.reply());
    } else {
      slip("an answer did not fit its request");
    }
  }

  @Override
  public void lost(String reason, boolean orderly) {
    fail("lost the TNC on " + port.name() + ": " + reason + ".");
  }

  private void awaitReply() {
    alarm.set(REPLY_TIMEOUT, () -> slip("an answer did not come"));
  }

  private void forgetExchange() {
    alarm.cancel();
    exchange = null;
    unconfirmed = null;
    input = Bytes.EMPTY;
  }

  private void slip(String reason) {
    forgetExchange();
    if (++slips > MAX_SLIPS_IN_A_ROW) {
      fail(
          "cannot keep in step with the TNC on %s (%s). Check the cable and the profile."
              .formatted(port.name(), reason));
      return;
    }
    synchronize(true);
    listener.outOfStep(reason);
  }

  private void synchronize(boolean wasInHostMode) {
    synchronizer = new Synchronizer(port, entry, alarm, wasInHostMode, this::resume, this::fail);
    synchronizer.start();
  }

  private void resume() {
    synchronizer = null;
    listener.inStep();
  }
}
