package org.hostbin.tnc.adapt;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Works out which frame size and window deliver the most bytes for the airtime, on the path that a
 * {@link LossEstimate} describes.
 *
 * @param selective whether only the lost frames are sent again. If not, so is all that followed
 *     them
 * @param burstBits the most that one transmission may hold
 * @param turnBits the time that a burst and its answer take beyond the frames, counted in bits
 */
public record FrameSizer(LossEstimate loss, boolean selective, long burstBits, long turnBits) {
  private static final List<Integer> SIZES = List.of(768, 512, 384, 256, 192, 128, 96, 64, 48, 32);

  /** A smaller frame or window must promise this much more, since the estimate is never exact. */
  private static final double GAIN_NEEDED = 1.01;

  /** Another size is tried when it is at least this likely to do better. */
  public static final double WORTH_TRYING = 0.2;

  /** The bits of a frame on the air. Random data gets one stuffed bit in about 60. */
  public static long bitsOf(int frameBytes) {
    return 8L * (frameBytes + LossEstimate.FRAME_OVERHEAD_BYTES) * 51 / 50;
  }

  /** The most data that a frame of {@code bits} carries; may be negative. */
  public static int bytesIn(long bits) {
    return (int) (bits * 50 / 51 / 8) - LossEstimate.FRAME_OVERHEAD_BYTES;
  }

  /** The best burst within {@code most}, of at least {@code minFrames} frames. */
  public BurstShape best(BurstShape most, int minFrames) {
    BurstShape best = most;
    if (!loss.sawLoss()) {
      return best;
    }
    double bestYield = loss.mean(yields(best));
    List<Integer> sizes =
        Stream.concat(
                Stream.of(most.frameBytes()),
                SIZES.stream().filter(size -> size < most.frameBytes()))
            .toList();
    for (int size : sizes) {
      for (int frames = most.frames(); frames >= minFrames; frames = Math.min(frames - 1, 7)) {
        BurstShape burst = new BurstShape(size, frames);
        double rate = loss.mean(yields(burst));
        if (rate > bestYield * GAIN_NEEDED) {
          best = burst;
          bestYield = rate;
        }
      }
    }
    // Frames of one size cannot tell noise from other losses, so a shorter one is tried when in
    // doubt.
    BurstShape shorter = new BurstShape(best.frameBytes() / 2, best.frames());
    boolean tries =
        !selective
            && best.frameBytes() == most.frameBytes()
            && shorter.frameBytes() >= SIZES.get(SIZES.size() - 1)
            && chanceOfBeating(shorter, best) >= WORTH_TRYING;
    return tries ? shorter : best;
  }

  /** How likely it is that {@code one} delivers more than {@code other}. */
  public double chanceOfBeating(BurstShape one, BurstShape other) {
    double[] ones = yields(one);
    double[] others = yields(other);
    Arrays.setAll(ones, i -> ones[i] > others[i] ? 1 : 0);
    return loss.mean(ones);
  }

  /** The bytes delivered for each bit of channel time, on each possible path. */
  private double[] yields(BurstShape burst) {
    return LossEstimate.onEachPath(burst.frameBytes(), chance -> yieldOf(burst, chance));
  }

  private double yieldOf(BurstShape burst, double chance) {
    long frameBits = bitsOf(burst.frameBytes());
    double fitting = Math.max(1, (double) burstBits / frameBits);
    // Frames that wait behind a lost one take up the window, so that later bursts are shorter.
    double window = selective ? burst.frames() / (1 + 3 * (1 - chance)) : burst.frames();
    double sent = Math.max(1, Math.min(fitting, window));
    double useful =
        selective ? sent * chance : framesBeforeFirstLoss((int) sent, chance) * sent / (int) sent;
    // When the poll or its answer is lost, the turn takes the retry timer and another turn.
    double turn = turnBits * (1 + (selective ? 1 : 3) * (1 - chance));
    return useful * burst.frameBytes() / (sent * frameBits + turn);
  }

  private static double framesBeforeFirstLoss(int frames, double chance) {
    double expected = 0;
    for (int i = 0; i < frames; i++) {
      expected = chance * (1 + expected);
    }
    return expected;
  }
}
