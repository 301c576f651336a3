package org.hostbin.fuzz;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.FakeLink;

/**
 * A fuzzer's bytes as what a peer does. Each step is a kind and a length, then that many bytes and
 * one more. Most kinds are a frame; the rest let time pass or disturb the link.
 */
final class Script {
  static final int WAIT = 0xfc;
  private static final int DISTURB = 0xfd;
  private static final int TYPE = 0xfe;
  private static final int STALL = 0xff;
  private static final int MAX_STEPS = 200;

  /** One step. */
  record Step(int kind, Bytes bytes) {
    boolean isFrame() {
      return kind < WAIT;
    }
  }

  private Script() {}

  static Bytes of(List<Bytes> frames) {
    return frames.stream()
        .map(
            frame ->
                frame.isEmpty()
                    ? Bytes.of(WAIT, 0, 2)
                    : Bytes.of(0, frame.size() - 1).concat(frame))
        .reduce(Bytes.EMPTY, Bytes::concat);
  }

  static List<Step> steps(Bytes input) {
    List<Step> steps = new ArrayList<>();
    for (Bytes rest = input;
        rest.size() > 2 && steps.size() < MAX_STEPS;
        rest = rest.drop(rest.at(1) + 3)) {
      steps.add(new Step(rest.at(0), rest.drop(2).take(rest.at(1) + 1)));
    }
    return steps;
  }

  static void play(Bytes input, FakeLink link, VirtualScheduler clock, Consumer<Bytes> type) {
    for (Step step : steps(input)) {
      int number = step.bytes().at(0);
      switch (step.kind()) {
        case WAIT -> clock.advance(Duration.ofSeconds(number));
        case DISTURB -> link.emit(new LinkEvent.Disturbed("fuzzed", number % 2 == 0));
        case TYPE -> type.accept(step.bytes());
        case STALL -> link.acknowledges = !link.acknowledges;
        default -> link.says(step.bytes());
      }
    }
    clock.advance(Duration.ofSeconds(700));
    link.ends(LinkEvent.Cause.CLOSED);
  }
}
