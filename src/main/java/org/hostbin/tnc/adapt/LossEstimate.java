package org.hostbin.tnc.adapt;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Learns how likely a frame of any size is to cross a path.
 *
 * <p>Frames are lost for three kinds of reason, which call for different remedies. Collisions and
 * fades strike frames of all sizes alike, so shorter frames would only add headers. Noise strikes
 * bits, so shorter frames help. And a modem with a small buffer drops every frame above some size.
 * This class keeps a probability for each mix of the three, and updates them by Bayes' rule after
 * each burst.
 */
public final class LossEstimate {
  /** Addresses, control field, PID, FCS and a flag. */
  static final int FRAME_OVERHEAD_BYTES = 21;

  /** One possible value, and how likely it is before any frame has been sent. */
  private record Guess(double value, double prior) {}

  private static final List<Guess> BIT_ERROR_RATES =
      List.of(
          new Guess(0, 0.635),
          new Guess(5e-6, 0.04),
          new Guess(1e-5, 0.04),
          new Guess(2e-5, 0.04),
          new Guess(4e-5, 0.04),
          new Guess(8e-5, 0.03),
          new Guess(1.6e-4, 0.03),
          new Guess(3e-4, 0.02),
          new Guess(5e-4, 0.02),
          new Guess(8e-4, 0.01),
          new Guess(1.2e-3, 0.01),
          new Guess(2e-3, 0.01),
          new Guess(3e-3, 0.005),
          new Guess(5e-3, 0.005));

  /**
   * A modem like Dire Wolf decodes each frame in several ways, and one that is undamaged is enough.
   * Short frames then nearly always arrive, and the losses rise steeply with the size.
   */
  private static final List<Guess> BIT_ERROR_RATES_OF_EACH_DECODER =
      List.of(
          new Guess(4e-4, 0.01),
          new Guess(7e-4, 0.015),
          new Guess(1.1e-3, 0.015),
          new Guess(1.6e-3, 0.015),
          new Guess(2.5e-3, 0.01));

  private static final int DECODERS = 8;

  private static final List<Guess> LOSSES_AT_ANY_SIZE =
      List.of(
          new Guess(0.002, 0.48),
          new Guess(0.03, 0.2),
          new Guess(0.1, 0.2),
          new Guess(0.2, 0.09),
          new Guess(0.35, 0.03));

  private static final List<Guess> SIZE_LIMITS =
      List.of(
          new Guess(Double.POSITIVE_INFINITY, 0.8),
          new Guess(512, 0.04),
          new Guess(256, 0.14),
          new Guess(192, 0.005),
          new Guess(128, 0.005),
          new Guess(96, 0.005),
          new Guess(64, 0.005));

  /** Every mix of a bit error rate, a loss at any size and a size limit, in that order. */
  private static final List<List<Guess>> PATHS =
      Lists.cartesianProduct(
          Stream.concat(BIT_ERROR_RATES.stream(), BIT_ERROR_RATES_OF_EACH_DECODER.stream())
              .toList(),
          LOSSES_AT_ANY_SIZE,
          SIZE_LIMITS);

  private static final double[] PRIORS =
      PATHS.stream()
          .mapToDouble(path -> path.get(0).prior() * path.get(1).prior() * path.get(2).prior())
          .toArray();

  /** Kept for each frame size, since every burst needs them again. */
  private static final Map<Integer, double[]> UNDAMAGED_BY_SIZE = new ConcurrentHashMap<>();

  /** The chance that the path has changed since the last burst. It lets old evidence fade. */
  private static final double CHANCE_OF_CHANGE = 0.004;

  /**
   * The chance that the whole end of a burst is lost for one reason, such as a collision or a full
   * modem. Without it, one such burst would pass for heavy noise.
   */
  private static final double CHANCE_OF_LOST_TAIL = 0.02;

  /** What became of one frame that carried {@code bytes}. */
  public record Outcome(int bytes, boolean arrived) {}

  private final double[] weights = PRIORS.clone();
  private boolean sawLoss;

  /** Takes the frames of one burst whose fate is known, in the order they were sent. */
  public void add(List<Outcome> burst) {
    int lostFrom = lostTailStart(burst);
    double[] before = likelihoods(burst.subList(0, lostFrom));
    double[] end = likelihoods(burst.subList(lostFrom, burst.size()));
    for (int i = 0; i < weights.length; i++) {
      double prior = (1 - CHANCE_OF_CHANGE) * weights[i] + CHANCE_OF_CHANGE * PRIORS[i];
      weights[i] = prior * before[i] * (CHANCE_OF_LOST_TAIL + (1 - CHANCE_OF_LOST_TAIL) * end[i]);
    }
    double sum = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / sum);
    sawLoss |= burst.stream().anyMatch(outcome -> !outcome.arrived());
  }

  /** The index from which on every frame of the burst was lost. */
  public static int lostTailStart(List<Outcome> burst) {
    int start = burst.size();
    while (start > 0 && !burst.get(start - 1).arrived()) {
      start--;
    }
    return start;
  }

  public boolean sawLoss() {
    return sawLoss;
  }

  /** How likely these outcomes are, by all that is known so far. */
  public double chanceOf(List<Outcome> outcomes) {
    return mean(likelihoods(outcomes));
  }

  public double chanceToArrive(int bytes) {
    return mean(chancesToArrive(bytes));
  }

  /** How often a frame must be sent on average, counting at most {@code most} on any path. */
  public double expectedTries(int bytes, int most) {
    return mean(onEachPath(bytes, chance -> Math.min(most, 1 / chance)));
  }

  /** Averages a value for each possible path, by how likely each path is. */
  double mean(double[] values) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * values[i];
    }
    return sum;
  }

  private static double[] likelihoods(List<Outcome> outcomes) {
    double[] product = new double[PRIORS.length];
    Arrays.fill(product, 1);
    for (Outcome outcome : outcomes) {
      double[] chances = chancesToArrive(outcome.bytes());
      Arrays.setAll(product, i -> product[i] * (outcome.arrived() ? chances[i] : 1 - chances[i]));
    }
    return product;
  }

  private static double[] chancesToArrive(int bytes) {
    return onEachPath(bytes, chance -> chance);
  }

  /**
   * Applies {@code ofChance} to a frame's chance to arrive on each possible path. It is called only
   * once for paths that differ in nothing but their size limit.
   */
  static double[] onEachPath(int bytes, DoubleUnaryOperator ofChance) {
    double[] values = new double[PRIORS.length];
    Arrays.fill(values, ofChance.applyAsDouble(0));
    // The limits fall, so those that let the frame pass come first.
    int limitsPassed = (int) SIZE_LIMITS.stream().filter(limit -> bytes <= limit.value()).count();
    int path = 0;
    for (double undamaged :
        UNDAMAGED_BY_SIZE.computeIfAbsent(bytes, LossEstimate::chancesToBeUndamaged)) {
      for (Guess loss : LOSSES_AT_ANY_SIZE) {
        Arrays.fill(
            values,
            path,
            path + limitsPassed,
            ofChance.applyAsDouble(undamaged * (1 - loss.value())));
        path += SIZE_LIMITS.size();
      }
    }
    return values;
  }

  /** StrictMath gives the same result on every computer, so a seeded simulation does too. */
  private static double[] chancesToBeUndamaged(int bytes) {
    ToDoubleFunction<Guess> inOneDecoder =
        errorRate -> StrictMath.exp(-errorRate.value() * 8 * (bytes + FRAME_OVERHEAD_BYTES));
    return DoubleStream.concat(
            BIT_ERROR_RATES.stream().mapToDouble(inOneDecoder),
            BIT_ERROR_RATES_OF_EACH_DECODER.stream()
                .mapToDouble(inOneDecoder)
                .map(one -> 1 - StrictMath.pow(1 - one, DECODERS)))
        .toArray();
  }
}
