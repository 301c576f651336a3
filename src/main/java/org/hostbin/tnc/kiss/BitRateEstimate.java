package org.hostbin.tnc.kiss;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeSet;

/**
 * Estimates the bit rate on the air, which a KISS modem does not report. It is the configured rate
 * until there are measurements, and then the median of the last few.
 */
final class BitRateEstimate {
  private static final List<Integer> STANDARD_RATES = List.of(300, 1200, 2400, 4800, 9600, 19_200);
  private static final int SAMPLE_COUNT = 5;
  private static final double TOLERANCE = 0.1;

  private final TreeSet<Integer> rates = new TreeSet<>(STANDARD_RATES);
  private final Queue<Integer> samples = EvictingQueue.create(SAMPLE_COUNT);
  private int bitrate;

  BitRateEstimate(int bitrate) {
    this.bitrate = bitrate;
    rates.add(bitrate);
  }

  Duration timeOf(long bits) {
    return Duration.ofSeconds(bits).dividedBy(bitrate);
  }

  /**
   * Takes the time from handing a burst to the modem to its acknowledgement. That includes channel
   * access and the answer, so the true rate is the next standard one above.
   */
  void roundTrip(long bits, Duration took) {
    addSample(slowestAbove(rateOf(bits, took)));
  }

  /**
   * Takes the time between two frames heard in a row. That gives the rate only if they were sent
   * back to back, so it counts only if it is close to a standard rate.
   */
  void spacing(long bits, Duration apart) {
    double rate = rateOf(bits, apart);
    int standard = slowestAbove(rate);
    if (Math.abs(rate - standard) <= TOLERANCE * standard) {
      addSample(standard);
    }
  }

  private static double rateOf(long bits, Duration time) {
    return bits * 1e9 / Math.max(1, time.toNanos());
  }

  private int slowestAbove(double rate) {
    return Objects.requireNonNullElse(rates.ceiling((int) (rate / (1 + TOLERANCE))), rates.last());
  }

  private void addSample(int rate) {
    samples.add(rate);
    bitrate = samples.stream().sorted().toList().get((samples.size() - 1) / 2);
  }
}
