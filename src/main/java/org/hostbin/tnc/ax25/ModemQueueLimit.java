package org.hostbin.tnc.ax25;

import java.util.List;

/**
 * Learns how many frames may go out in one burst. Some modems hold only one or two and drop the
 * rest without a word, which shows as a burst whose start arrives and whose whole end does not.
 */
final class ModemQueueLimit {
  /** The first burst is short, so that little is lost on such a modem or on a bad path. */
  static final int FIRST_BURST_FRAMES = 7;

  /** A lost tail that chance explains less often than this is blamed on the modem. */
  private static final double UNLIKELY = 0.03;

  /** A late answer can make it seem that a whole burst passed, so that record is not final. */
  private static final int CUT_OFFS_TO_DOUBT_RECORD = 4;

  private static final int FIRST_WAIT_BURSTS = 2;
  private static final int MAX_WAIT_BURSTS = 32;

  private int limit = FIRST_BURST_FRAMES;

  /** How many frames the modem seems to hold; 0 while nothing suggests that it drops any. */
  private int suspected;

  /** How many bursts in a row were cut off after {@code lastPassed} frames. */
  private int sameCutOffs;

  private int lastPassed;

  /** A modem that has held this much once is not blamed for losing less. */
  private int mostFramesPassed;

  private int mostBytesPassed;
  private int burstsBeforeNextTry;
  private int wholeBursts;

  int frames() {
    return limit;
  }

  /**
   * Takes a burst of which no frame after the first {@code passed} is known to have left the modem.
   *
   * @param sizes of all its frames
   * @param chance how likely the path alone was to lose that end
   * @return whether the modem is blamed for it
   */
  boolean add(List<Integer> sizes, int passed, double chance) {
    int sent = sizes.size();
    sameCutOffs =
        passed == 0 ? sameCutOffs : passed == sent ? 0 : passed == lastPassed ? sameCutOffs + 1 : 1;
    lastPassed = passed == 0 ? lastPassed : passed;
    if (sameCutOffs >= CUT_OFFS_TO_DOUBT_RECORD) {
      mostFramesPassed = 0;
    }
    boolean cutOff =
        passed > 0
            && passed < sent
            && (passed >= mostFramesPassed || bytesOf(sizes, passed + 1) > mostBytesPassed);
    mostFramesPassed = Math.max(mostFramesPassed, passed);
    mostBytesPassed = Math.max(mostBytesPassed, bytesOf(sizes, passed));
    boolean blamed = cutOff && (chance < UNLIKELY || passed == suspected || sameCutOffs >= 2);
    if (blamed) {
      burstsBeforeNextTry =
          passed == suspected
              ? Math.min(2 * burstsBeforeNextTry, MAX_WAIT_BURSTS)
              : FIRST_WAIT_BURSTS;
      suspected = passed;
      limit = passed;
      wholeBursts = 0;
    } else if (passed > suspected) {
      limit = passed > FIRST_BURST_FRAMES / 2 ? Xid.MAX_WINDOW : Math.max(limit, 2 * passed);
      suspected = 0;
    } else if (passed == sent && sent >= limit && ++wholeBursts >= burstsBeforeNextTry) {
      limit = suspected + 1;
    }

    return blamed;
  }

  private static int bytesOf(List<Integer> sizes, int frames) {
    return sizes.stream().limit(frames).mapToInt(Integer::intValue).sum();
  }
}
