package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.CrcDecoder;
import org.hostbin.tnc.hostmode.wire.CrcFrame;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.ReplyDecoder;
import org.hostbin.tnc.port.Port;

/**
 * One request in CRC host mode, repeated until a reply with a valid CRC comes. Repeating is safe,
 * because the TNC then sends its last reply again and does not act twice.
 */
final class CrcExchange {
  /**
   * How long the TNC may be silent on the first try: twice the shortest timeout that SCS allows. It
   * grows with each try.
   */
  private static final Duration BASE_TIMEOUT = Duration.ofMillis(500);

  /** The silence awaited after a damaged reply, so that its rest passes before the repeat. */
  private static final Duration REPEAT_DELAY = Duration.ofMillis(50);

  /**
   * More than the longest replies to all tries together. Further input is noise, and no longer
   * restarts the timeout.
   */
  private static final int MAX_INPUT_BYTES = 16 * 1024;

  private final Port port;
  private final Alarm alarm;
  private final CrcFrame request;
  private final int maxTries;
  private final Consumer<Optional<Reply>> done;
  private final CrcDecoder decoder = CrcDecoder.ofReplies();

  private Duration timeout = BASE_TIMEOUT;
  private int tries;
  private int inputBytes;
  private boolean finished;

  /** {@code done} is given nothing if every try has failed. Other channels' replies are ignored. */
  CrcExchange(
      Port port, Alarm alarm, CrcFrame request, int maxTries, Consumer<Optional<Reply>> done) {
    this.port = port;
    this.alarm = alarm;
    this.request = request;
    this.maxTries = maxTries;
    this.done = done;
  }

  void start() {
    int thisTry = ++tries;
    timeout = BASE_TIMEOUT.multipliedBy(tries);
    decoder.reset();
    alarm.set(timeout.plusSeconds(3), this::onTimeout);
    // On a slow cable writing the request takes longer than the timeout, so the timeout proper
    // starts once it is written.
    port.write(
        request.encode(),
        () -> {
          if (!finished && tries == thisTry) {
            alarm.set(timeout, this::onTimeout);
          }
        });
  }

  void received(Bytes bytes) {
    inputBytes += bytes.size();
    for (int i = 0; i < bytes.size() && !finished; i++) {
      decoder.accept(bytes.at(i)).ifPresent(this::onDecoded);
    }
    if (!finished && inputBytes <= MAX_INPUT_BYTES) {
      alarm.set(timeout, this::onTimeout);
    }
  }

  private void onDecoded(CrcDecoder.Result result) {
    if (!(result instanceof CrcDecoder.Valid valid)) {
      timeout = REPEAT_DELAY;
    } else if (ReplyDecoder.decode(valid.frame().plain()) instanceof ReplyDecoder.Complete complete
        && complete.reply().channel() == request.plain().at(0)) {
      finish(Optional.of(complete.reply()));
    }
  }

  private void onTimeout() {
    if (tries == maxTries) {
      finish(Optional.empty());
    } else {
      start();
    }
  }

  /** Whether the request was sent more than once, so that further replies may be on their way. */
  boolean wasRepeated() {
    return tries > 1;
  }

  private void finish(Optional<Reply> reply) {
    cancel();
    done.accept(reply);
  }

  void cancel() {
    finished = true;
    alarm.cancel();
  }
}
