package org.hostbin.tnc.hostmode;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/**
 * The serial line to a TNC in host mode: one request at a time, each with one reply. When host and
 * TNC lose sync, the handler of the request in progress is never called, and the line
 * resynchronises by itself.
 */
final class HostModeLine implements Port.Receiver, Framing.Listener {
  private static final int MAX_SYNC_LOSSES_IN_A_ROW = 5;

  /**
   * How long to wait for the reply to {@code JHOST0}. Some TNCs leave host mode without answering,
   * and that must not start a resynchronisation.
   */
  private static final Duration EXIT_REPLY_TIMEOUT = Duration.ofMillis(400);

  /** Told when the line gains or loses sync, or fails. */
  interface Listener {
    /** Requests may be made, for the first time or again. */
    void inSync();

    /** Bytes were lost or added; anything recently written or fetched is in doubt. */
    void outOfSync(String reason);

    /** The port has been closed. */
    void failed(String message);
  }

  private final Port port;
  private final Framing framing;
  private final Alarm exitTimer;
  private final Listener listener;
  private @Nullable Consumer<Reply> replyHandler;
  private @Nullable Runnable deferredAction;
  private int syncLosses;
  private boolean closed;

  HostModeLine(Port port, TncProfile profile, Scheduler scheduler, Listener listener) {
    this.port = port;
    this.listener = listener;
    exitTimer = new Alarm(scheduler);
    framing =
        profile.crc()
            ? new CrcFraming(port, profile.entry(), scheduler, this)
            : new PlainFraming(port, profile.entry(), scheduler, this);
  }

  void open() {
    port.start(this);
    framing.synchronize(false);
  }

  void ask(Request request, Consumer<Reply> onReply) {
    if (!closed) {
      checkState(replyHandler == null, "one request at a time");
      replyHandler = onReply;
      framing.send(request);
    }
  }

  void command(int channel, String text, Consumer<Reply> onReply) {
    ask(Request.command(channel, text), onReply);
  }

  /**
   * Asks {@code L} for the queue counts and link state of a link channel that is known to exist.
   */
  void counts(int channel, Consumer<ChannelCounts> onCounts) {
    command(
        channel,
        "L",
        reply ->
            ChannelCounts.parse(reply)
                .ifPresentOrElse(onCounts, () -> syncLost("the answer to L was unreadable")));
  }

  /**
   * Runs {@code action} once the next request has had a valid reply, and never if sync is lost
   * first. A byte added to a reply shows only then: it pushes that reply's true last byte to the
   * front of the next one.
   */
  void afterNextReply(Runnable action) {
    deferredAction = action;
  }

  /** Call it after a complete poll cycle, so that only sync losses in a row count to the limit. */
  void resetSyncLossCount() {
    syncLosses = 0;
  }

  /** Returns the TNC to terminal mode and closes the port. */
  void exitHostMode(Runnable onClosed) {
    Runnable finish =
        () -> {
          stop();
          port.finish(onClosed);
        };
    command(0, "JHOST0", reply -> finish.run());
    exitTimer.set(EXIT_REPLY_TIMEOUT, finish);
  }

  @Override
  public void fail(String message) {
    if (!closed) {
      close();
      listener.failed(message);
    }
  }

  void close() {
    stop();
    port.close();
  }

  private void stop() {
    closed = true;
    exitTimer.cancel();
    framing.stop();
  }

  @Override
  public void received(Bytes bytes) {
    framing.received(bytes);
  }

  @Override
  public void lost(String reason, boolean orderly) {
    fail("lost the TNC on " + port.name() + ": " + reason + ".");
  }

  @Override
  public void inSync() {
    listener.inSync();
  }

  @Override
  public void answered(Reply reply) {
    Consumer<Reply> onReply = requireNonNull(replyHandler);
    Runnable deferred = deferredAction;
    replyHandler = null;
    deferredAction = null;
    if (deferred != null) {
      deferred.run();
    }
    onReply.accept(reply);
  }

  @Override
  public void syncLost(String reason) {
    replyHandler = null;
    deferredAction = null;
    if (++syncLosses > MAX_SYNC_LOSSES_IN_A_ROW) {
      fail(
          "cannot keep in step with the TNC on %s (%s). Check the cable and the profile."
              .formatted(port.name(), reason));
      return;
    }
    exitTimer.cancel();
    framing.synchronize(true);
    listener.outOfSync(reason);
  }
}
