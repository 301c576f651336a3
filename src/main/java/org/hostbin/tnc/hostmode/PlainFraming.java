package org.hostbin.tnc.hostmode;

import java.time.Duration;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.ReplyDecoder;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/**
 * The original WA8DED host mode. It has no checksum, so any reply that is late, unasked or
 * implausible is taken as a loss of sync.
 */
final class PlainFraming implements Framing {
  /**
   * The longest silence from the TNC. At 1200 baud on the cable, a full frame takes 2.2 s to reach
   * it.
   */
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(5);

  private final Port port;
  private final Bytes entryString;
  private final Alarm alarm;
  private final Framing.Listener listener;
  private @Nullable Synchronizer synchronizer;
  private @Nullable Request request;
  private Bytes input = Bytes.EMPTY;
  private boolean stopped;

  PlainFraming(Port port, Bytes entryString, Scheduler scheduler, Framing.Listener listener) {
    this.port = port;
    this.entryString = entryString;
    this.listener = listener;
    alarm = new Alarm(scheduler);
  }

  @Override
  public void synchronize(boolean wasInHostMode) {
    forgetRequest();
    synchronizer =
        new Synchronizer(
            port, entryString, alarm, wasInHostMode, this::onSynchronized, listener::fail);
    synchronizer.start();
  }

  private void onSynchronized() {
    synchronizer = null;
    listener.inSync();
  }

  @Override
  public void send(Request next) {
    request = next;
    port.write(next.encode());
    awaitReply();
  }

  @Override
  public void received(Bytes bytes) {
    if (synchronizer != null) {
      synchronizer.received(bytes);
    } else if (request != null) {
      input = input.concat(bytes);
      onDecoded(request, ReplyDecoder.decode(input));
    } else if (!stopped) {
      listener.syncLost("bytes arrived unasked");
    }
  }

  private void onDecoded(Request asked, ReplyDecoder.Result result) {
    if (result instanceof ReplyDecoder.Incomplete) {
      awaitReply();
    } else if (result instanceof ReplyDecoder.Complete complete
        && complete.surplus().isEmpty()
        && asked.isPlausibleReply(complete.reply())) {
      forgetRequest();
      listener.answered(complete.reply());
    } else {
      listener.syncLost("an answer did not fit its request");
    }
  }

  private void awaitReply() {
    alarm.set(REPLY_TIMEOUT, () -> listener.syncLost("an answer did not come"));
  }

  private void forgetRequest() {
    alarm.cancel();
    request = null;
    input = Bytes.EMPTY;
  }

  @Override
  public void stop() {
    stopped = true;
    synchronizer = null;
    forgetRequest();
  }
}
