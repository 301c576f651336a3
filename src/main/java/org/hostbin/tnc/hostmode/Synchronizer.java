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
 * Brings a TNC from any state into host mode, at the start of a request.
 *
 * <p>The TNC's parser has no timeout, so a half-received request can only be completed with filler:
 * single {@code 01} bytes until something is answered. Five of them make one harmless bad command,
 * which is why filler is also the first probe. A real request sent out of step could be misread as
 * data and transmitted; filler never turns a command into data.
 */
final class Synchronizer {
  private static final Bytes FILLER = Bytes.of(1);
  private static final int FILLERS_IN_STEP = 5;
  private static final int FILLERS_AT_WORST = Request.MAX_BODY_BYTES + FILLERS_IN_STEP;
  private static final Duration QUICK_PACE = Duration.ofMillis(30);

  /** Longer than any answer takes to begin. */
  private static final Duration SLOW_PACE = Duration.ofMillis(400);

  private static final Duration QUIET = Duration.ofMillis(100);
  private static final int MAX_QUIET_WAITS = 15;

  private enum Step {
    SHORT_FILL,
    LONG_FILL,
    ENTRY
  }

  /** The second entry is for a TNC that took the first one's CR to find the serial speed. */
  private static final List<Step> FROM_UNKNOWN =
      List.of(
          Step.SHORT_FILL,
          Step.ENTRY,
          Step.SHORT_FILL,
          Step.ENTRY,
          Step.LONG_FILL,
          Step.ENTRY,
          Step.SHORT_FILL);

  /** Entry comes last here because it is needed only if the TNC has restarted. */
  private static final List<Step> FROM_HOST_MODE =
      List.of(Step.LONG_FILL, Step.ENTRY, Step.SHORT_FILL, Step.ENTRY, Step.LONG_FILL);

  private final Port port;
  private final Bytes entry;
  private final Alarm alarm;
  private final Deque<Step> steps;
  private final Runnable inStep;
  private final Consumer<String> failed;
  private Bytes heard = Bytes.EMPTY;
  private long heardInAll;

  Synchronizer(
      Port port,
      Bytes entry,
      Alarm alarm,
      boolean wasInHostMode,
      Runnable inStep,
      Consumer<String> failed) {
    this.port = port;
    this.entry = entry;
    this.alarm = alarm;
    this.steps = new ArrayDeque<>(wasInHostMode ? FROM_HOST_MODE : FROM_UNKNOWN);
    this.inStep = inStep;
    this.failed = failed;
  }

  void start() {
    whenQuiet(0, this::nextStep);
  }

  void received(Bytes bytes) {
    heard = heard.concat(bytes).take(ReplyDecoder.MAX_REPLY_BYTES);
    heardInAll += bytes.size();
  }

  private void nextStep() {
    Step step = steps.poll();
    if (step == null) {
      failed.accept(
          heardInAll == 0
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
      case SHORT_FILL -> new Fill(FILLERS_IN_STEP, QUICK_PACE).next();
      case LONG_FILL -> new Fill(FILLERS_AT_WORST, QUICK_PACE).next();
      case ENTRY -> {
        port.write(entry);
        alarm.set(QUIET, () -> whenQuiet(0, this::nextStep));
      }
    }
  }

  private void whenQuiet(int waits, Runnable then) {
    long before = heardInAll;
    alarm.set(
        QUIET,
        () -> {
          if (heardInAll == before || waits >= MAX_QUIET_WAITS) {
            then.run();
          } else {
            whenQuiet(waits + 1, then);
          }
        });
  }

  /** One run of filler bytes. */
  private final class Fill {
    private final int limit;
    private final Duration pace;
    private int sent;
    private int strayAnswers;

    Fill(int limit, Duration pace) {
      this.limit = limit;
      this.pace = pace;
    }

    void next() {
      // A TNC in host mode is silent until it replies; one that keeps talking is echoing.
      if (sent == limit || strayAnswers == FILLERS_IN_STEP) {
        nextStep();
        return;
      }
      heard = Bytes.EMPTY;
      port.write(FILLER);
      sent++;
      boolean answerIsLikely = sent == FILLERS_IN_STEP || sent == limit;
      alarm.set(QUICK_PACE, () -> await(answerIsLikely ? SLOW_PACE : pace));
    }

    private void await(Duration patience) {
      Duration left = patience.minus(QUICK_PACE);
      if (!heard.isEmpty()) {
        whenQuiet(0, this::judge);
      } else if (left.compareTo(Duration.ZERO) > 0) {
        alarm.set(QUICK_PACE, () -> await(left));
      } else {
        next();
      }
    }

    private void judge() {
      if (!(ReplyDecoder.decode(heard) instanceof ReplyDecoder.Complete)) {
        strayAnswers++;
        next();
      } else if (sent == FILLERS_IN_STEP || pace.equals(SLOW_PACE)) {
        inStep.run();
      } else {
        // On a slow line more filler went out before the answer came. Use it up, unhurried.
        new Fill(FILLERS_IN_STEP, SLOW_PACE).next();
      }
    }
  }
}
