package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.ReplyDecoder;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;

/**
 * Brings a TNC from any state into host mode, with its parser at the start of a request.
 *
 * <p>The TNC's parser has no timeout, so a half-received request can only be completed with filler:
 * single {@code 01} bytes, sent until the TNC replies. In sync, five of them make one harmless
 * invalid command, which is why filler is also the first probe. A real request sent out of sync
 * could be misread as data and transmitted; filler never turns a command into data.
 */
final class Synchronizer {
  private static final Bytes FILLER = Bytes.of(1);
  private static final int FILLERS_PER_COMMAND = 5;
  private static final int MAX_FILLERS = Request.MAX_BODY_BYTES + FILLERS_PER_COMMAND;
  private static final Duration SHORT_INTERVAL = Duration.ofMillis(30);

  /** Longer than any answer takes to begin. */
  private static final Duration LONG_INTERVAL = Duration.ofMillis(400);

  private static final Duration QUIET_PERIOD = Duration.ofMillis(100);
  private static final int MAX_QUIET_WAITS = 15;

  private enum Step {
    SHORT_FILL,
    LONG_FILL,
    ENTRY
  }

  /**
   * The entry string is repeated, because a TNC that detects the serial speed uses up the first
   * one's CR for that.
   */
  private static final List<Step> FROM_UNKNOWN =
      List.of(
          Step.SHORT_FILL,
          Step.ENTRY,
          Step.SHORT_FILL,
          Step.ENTRY,
          Step.LONG_FILL,
          Step.ENTRY,
          Step.SHORT_FILL);

  /**
   * Here the long filler run comes first: the entry string is needed only if the TNC has restarted.
   */
  private static final List<Step> FROM_HOST_MODE =
      List.of(Step.LONG_FILL, Step.ENTRY, Step.SHORT_FILL, Step.ENTRY, Step.LONG_FILL);

  private final Port port;
  private final Bytes entryString;
  private final Alarm alarm;
  private final Deque<Step> steps;
  private final Runnable inSync;
  private final Consumer<String> failed;
  private Bytes input = Bytes.EMPTY;
  private long totalInputBytes;

  Synchronizer(
      Port port,
      Bytes entryString,
      Alarm alarm,
      boolean wasInHostMode,
      Runnable inSync,
      Consumer<String> failed) {
    this.port = port;
    this.entryString = entryString;
    this.alarm = alarm;
    this.steps = new ArrayDeque<>(wasInHostMode ? FROM_HOST_MODE : FROM_UNKNOWN);
    this.inSync = inSync;
    this.failed = failed;
  }

  void start() {
    whenQuiet(0, this::nextStep);
  }

  void received(Bytes bytes) {
    input = input.concat(bytes).take(ReplyDecoder.MAX_REPLY_BYTES);
    totalInputBytes += bytes.size();
  }

  private void nextStep() {
    Step step = steps.poll();
    if (step == null) {
      failed.accept(
          totalInputBytes == 0
              ? "no answer from a TNC on "
                  + port.name()
                  + ". Check its power, the cable and the serial speed (--baud)."
                  + " A KISS modem needs --profile kiss."
              : "the device on "
                  + port.name()
                  + " does not enter WA8DED host mode."
                  + " Check the serial speed (--baud), the firmware and the profile.");
      return;
    }
    switch (step) {
      case SHORT_FILL -> new FillerRun(FILLERS_PER_COMMAND, SHORT_INTERVAL).next();
      case LONG_FILL -> new FillerRun(MAX_FILLERS, SHORT_INTERVAL).next();
      case ENTRY -> {
        port.write(entryString);
        alarm.set(QUIET_PERIOD, () -> whenQuiet(0, this::nextStep));
      }
    }
  }

  private void whenQuiet(int waits, Runnable then) {
    long before = totalInputBytes;
    alarm.set(
        QUIET_PERIOD,
        () -> {
          if (totalInputBytes == before || waits >= MAX_QUIET_WAITS) {
            then.run();
          } else {
            whenQuiet(waits + 1, then);
          }
        });
  }

  /** One run of filler bytes. */
  private final class FillerRun {
    private final int limit;
    private final Duration interval;
    private int sent;
    private int nonReplies;

    FillerRun(int limit, Duration interval) {
      this.limit = limit;
      this.interval = interval;
    }

    void next() {
      // A TNC in host mode is silent until it replies; one that keeps talking is echoing.
      if (sent == limit || nonReplies == FILLERS_PER_COMMAND) {
        nextStep();
        return;
      }
      input = Bytes.EMPTY;
      port.write(FILLER);
      sent++;
      boolean answerIsLikely = sent == FILLERS_PER_COMMAND || sent == limit;
      alarm.set(SHORT_INTERVAL, () -> awaitReply(answerIsLikely ? LONG_INTERVAL : interval));
    }

    private void awaitReply(Duration timeout) {
      Duration remaining = timeout.minus(SHORT_INTERVAL);
      if (!input.isEmpty()) {
        whenQuiet(0, this::checkReply);
      } else if (remaining.compareTo(Duration.ZERO) > 0) {
        alarm.set(SHORT_INTERVAL, () -> awaitReply(remaining));
      } else {
        next();
      }
    }

    private void checkReply() {
      if (!(ReplyDecoder.decode(input) instanceof ReplyDecoder.Complete)) {
        nonReplies++;
        next();
      } else if (sent == FILLERS_PER_COMMAND || interval.equals(LONG_INTERVAL)) {
        inSync.run();
      } else {
        // On a slow line more filler went out before the reply came, and began another command.
        // Complete that one, waiting longer after each byte.
        new FillerRun(FILLERS_PER_COMMAND, LONG_INTERVAL).next();
      }
    }
  }
}
