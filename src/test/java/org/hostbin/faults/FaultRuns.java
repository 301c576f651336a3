package org.hostbin.faults;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Runs a range of seeds and prints the figures of docs/reference/reliability.md, or the transcript
 * of one seed.
 */
public final class FaultRuns {
  private FaultRuns() {}

  /** Takes {@code SEED} or {@code FIRST-LAST}, and ends with status 1 if the promise was broken. */
  public static void main(String[] args) {
    long[] range = Stream.of(args[0].split("-")).mapToLong(Long::parseLong).toArray();
    Consumer<String> transcript = range.length == 1 ? System.out::println : line -> {};
    Multiset<String> figures = TreeMultiset.create();
    Duration channelTime = Duration.ZERO;
    for (long seed = range[0]; seed <= range[range.length - 1]; seed++) {
      Scenario.Result result = Scenario.run(Plan.of(seed), UnaryOperator.identity(), transcript);
      String protocol = result.plan().protocol() + ": ";
      figures.add(protocol + "runs");
      figures.add(protocol + "faults during a transfer", result.faults());
      figures.add(protocol + "attempts", result.attempts());
      figures.add(protocol + "resumed attempts", result.resumes());
      result.beyondPromise().forEach(what -> figures.add(protocol + what));
      figures.add("BROKEN PROMISES", result.violations().isEmpty() ? 0 : 1);
      channelTime = channelTime.plus(result.took());
      result.plan().features().forEach(feature -> figures.add("Runs with " + feature));
      if (range.length == 1
          || !result.violations().isEmpty()
          || !result.beyondPromise().isEmpty()) {
        System.out.println(
            result.plan() + " " + result.violations() + " " + result.beyondPromise());
      }
    }
    figures.forEachEntry((what, count) -> System.out.println(what + ": " + count));
    System.out.println("Hours on the channel: " + channelTime.toHours());
    System.exit(figures.contains("BROKEN PROMISES") ? 1 : 0);
  }
}
