package org.hostbin.tnc.kiss;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.TreeSet;

/**
 * Estimates the bit rate on the air, which a KISS modem does not report. It errs on the slow side,
 * since a rate that is too high makes bursts too long and has polls pile up in the modem.
 */
final class BitRateEstimate {
  private static final List<Integer> STANDARD_RATES =
      List.of(300, 600, 1200, 2400, 3600, 4800, 9600, 19_200, 38_400);
  private static final int SAMPLE_COUNT = 5;
  private static final int COMMONEST_RATE = 1200;

  /** How far from the truth a spacing may be, by the port's delays. */
  private static final double SPACING_TOLERANCE = 0.1;

  /** A round trip can only seem too slow, unless a modem's clock is a little fast. */
  private static final double ROUND_TRIP_TOLERANCE = 0.02;

  /** The port may deliver frames in batches, so a shorter spacing says nothing. */
  private static final Duration MIN_SPACING = Duration.ofMillis(100);

  /** In a shorter round trip the turnaround hides the rate, which may be much higher. */
  private static final int MEASURABLE_BITS = 8000;

  private static final Duration MEASURABLE_TIME = Duration.ofSeconds(10);

  /** One slow round trip may be due to a busy channel; this many in a row are not. */
  private static final int SLOW_ROUND_TRIPS_TO_BELIEVE = 3;

  private final TreeSet<Integer> rates = new TreeSet<>(STANDARD_RATES);
  private final Queue<Integer> spacings = EvictingQueue.create(SAMPLE_COUNT);
  private final List<Integer> slowRoundTrips = new ArrayList<>();

  /** The operator's value, until something has been measured. */
  private int assumed;

  private int provenAtLeast;
  private boolean isKnown;

  BitRateEstimate(OptionalInt configured) {
    configured.ifPresent(rates::add);
    assumed = configured.orElse(0);
    provenAtLeast = rates.first();
    isKnown = configured.isPresent();
  }

  int bitrate() {
    int spaced =
        spacings.isEmpty() ? assumed : spacings.stream().sorted().toList().get(spacings.size() / 2);
    return Math.max(provenAtLeast, spaced);
  }

  Duration timeOf(long bits) {
    return Duration.ofSeconds(bits).dividedBy(bitrate());
  }

  /**
   * The same by the commonest rate while nothing is known, for where a wrong guess costs little.
   */
  Duration likelyTimeOf(long bits) {
    return isKnown
        ? timeOf(bits)
        : Duration.ofSeconds(bits).dividedBy(Math.max(bitrate(), COMMONEST_RATE));
  }

  long bitsIn(Duration time) {
    return time.toMillis() * bitrate() / 1000;
  }

  /**
   * Takes the time from handing frames to the modem to hearing their answer. That includes channel
   * access, so the true rate is at least the next standard one above.
   */
  void roundTrip(long bits, Duration took) {
    int atLeast = slowestAbove(rateOf(bits, took) / (1 + ROUND_TRIP_TOLERANCE));
    boolean measurable = bits >= MEASURABLE_BITS && took.compareTo(MEASURABLE_TIME) >= 0;
    isKnown |= measurable;
    if (atLeast >= bitrate()) {
      slowRoundTrips.clear();
    } else if (measurable) {
      assumed = 0;
      slowRoundTrips.add(atLeast);
    }
    provenAtLeast = Math.max(provenAtLeast, atLeast);
    if (slowRoundTrips.size() >= SLOW_ROUND_TRIPS_TO_BELIEVE) {
      provenAtLeast = Collections.max(slowRoundTrips);
      slowRoundTrips.clear();
      spacings.clear();
    }
  }

  /**
   * Takes the time between two frames heard in a row. That gives the rate only if they were sent
   * back to back, so it counts only if it is close to a standard rate.
   */
  void spacing(long bits, Duration apart) {
    double rate = rateOf(bits, apart);
    int standard = slowestAbove(rate / (1 + SPACING_TOLERANCE));
    if (apart.compareTo(MIN_SPACING) >= 0
        && Math.abs(rate - standard) <= SPACING_TOLERANCE * standard) {
      isKnown = true;
      spacings.add(standard);
    }
  }

  private static double rateOf(long bits, Duration time) {
    return bits * 1e9 / Math.max(1, time.toNanos());
  }

  private int slowestAbove(double rate) {
    return Objects.requireNonNullElse(rates.ceiling((int) rate), rates.last());
  }
}
