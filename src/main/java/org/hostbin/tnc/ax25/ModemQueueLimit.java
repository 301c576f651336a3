package org.hostbin.tnc.ax25;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Learns how many frames may go out in one burst. Some modems hold only one or two and drop the
 * rest without a word, which shows as a burst whose start arrives and whose whole tail does not.
 * Noise does that too, so the modem is blamed only for what noise is unlikely to explain.
 */
final class ModemQueueLimit {
  /** The first burst is short, so that little is lost on such a modem or on a bad path. */
  static final int FIRST_BURST_FRAMES = 7;

  /** Lost tails that chance explains less often than this are blamed on the modem. */
  private static final double UNLIKELY = 0.02;

  /** The same when one frame more than the suspected limit has been tried, and lost. */
  private static final double UNLIKELY_AGAIN = 0.1;

  /** The same for a modem that has seemed to hold more, as a late answer can make it seem. */
  private static final double UNLIKELY_DESPITE_RECORD = 1e-5;

  private static final int FIRST_WAIT_BURSTS = 2;
  private static final int MAX_WAIT_BURSTS = 32;

  private int limit = FIRST_BURST_FRAMES;

  /** How many frames the modem seems to hold; 0 while nothing suggests that it drops any. */
  private int suspected;

  /**
   * For each number of frames, how likely chance was to cut off all the bursts that ended there.
   * Only a burst of which more has passed refutes that; noise can always end one earlier.
   */
  private final NavigableMap<Integer, Double> chanceOfCutOffs = new TreeMap<>();

  private int mostFramesPassed;
  private int mostBytesPassed;
  private int burstsBeforeNextTry;
  private int burstsAtLimit;

  int frames() {
    return limit;
  }

  /**
   * Takes a burst of which no frame after the first {@code passed} is known to have left the modem.
   *
   * @param sizes of all its frames
   * @param chance how likely the path alone was to lose that tail
   * @return whether the modem is blamed for it
   */
  boolean add(List<Integer> sizes, int passed, double chance) {
    if (passed > 0 && passed < sizes.size() && isModemsFault(sizes, passed, chance)) {
      burstsBeforeNextTry =
          passed == suspected
              ? Math.min(2 * burstsBeforeNextTry, MAX_WAIT_BURSTS)
              : FIRST_WAIT_BURSTS;
      suspected = passed;
      limit = passed;
      burstsAtLimit = 0;
      chanceOfCutOffs.clear();
      mostFramesPassed = passed;
      return true;
    }
    mostFramesPassed = Math.max(mostFramesPassed, passed);
    mostBytesPassed = Math.max(mostBytesPassed, bytesOf(sizes, passed));
    chanceOfCutOffs.headMap(passed).clear();
    if (passed > suspected) {
      limit = passed > FIRST_BURST_FRAMES / 2 ? Xid.MAX_WINDOW : Math.max(limit, 2 * passed);
      suspected = 0;
    } else if (suspected > 0 && sizes.size() >= limit && ++burstsAtLimit >= burstsBeforeNextTry) {
      limit = suspected + 1;
    }
    return false;
  }

  private boolean isModemsFault(List<Integer> sizes, int passed, double chance) {
    double chanceOfAll = chanceOfCutOffs.merge(passed, chance, (before, now) -> before * now);
    boolean hasHeldAsMuch =
        passed < mostFramesPassed && bytesOf(sizes, passed + 1) <= mostBytesPassed;
    return chanceOfAll
        < (hasHeldAsMuch
            ? UNLIKELY_DESPITE_RECORD
            : passed == suspected ? UNLIKELY_AGAIN : UNLIKELY);
  }

  private static int bytesOf(List<Integer> sizes, int frames) {
    return sizes.stream().limit(frames).mapToInt(Integer::intValue).sum();
  }
}
