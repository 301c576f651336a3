package org.hostbin.tnc.agw;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Works out from the server's count of a link's outstanding frames what the peer has acknowledged,
 * and how many more frames the server should get.
 *
 * <p>The count should cover frames that are queued or unacknowledged. It is too high if the server
 * splits frames, which only delays an acknowledgement. A count that is too low would report lost
 * data as delivered, so these are not believed:
 *
 * <ul>
 *   <li>Any count, if the first frame was not counted. Such a server says zero always, or counts
 *       only what waits for the transmitter.
 *   <li>A count that the server may be stuck at, until it has given a higher one. That is its first
 *       count, and any that is less than the frames it has only just been given.
 * </ul>
 *
 * <p>Without a count to believe, frames are passed on at the speed of the channel, and none is
 * reported as acknowledged.
 */
final class OutstandingFrames {
  /** Two of the largest windows of AX.25 2.0, so that the next one is always waiting. */
  static final int MIN_DEPTH = 16;

  /** Dire Wolf's usual window, which is kept full until so many frames have shown the real one. */
  static final int FIRST_DEPTH = 32;

  /** LinBPQ may discard what is queued beyond 100 frames. */
  static final int MAX_DEPTH = 96;

  /** Bounds our memory and the server's if no count is believed. It is a megabyte of data. */
  static final int MAX_UNACKNOWLEDGED = 4096;

  /** Dire Wolf keeps a frame for each sequence number. */
  private static final int MAX_LEFT_OVER = 128;

  private static final int MAX_QUERIES = 16;
  private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(10);
  private static final long NONE = -1;

  /** A query that followed {@code sent} frames in all, {@code fresh} of them at once. */
  private record Query(long sent, long fresh, Duration askedAt) {}

  /**
   * Answers carry no number. If one is left out, later ones are matched with an earlier query,
   * which can only make less seem acknowledged.
   */
  private final Deque<Query> queries = new ArrayDeque<>();

  private final Deque<Integer> unacknowledgedSizes = new ArrayDeque<>();
  private final Duration frameTime;
  private long sent;
  private long sentAtLastQuery;
  private long acknowledgedBytes;

  /** The most that was acknowledged at once. It stands for the window, which no server tells. */
  private long largestStep;

  /**
   * What the count may include that is not ours. Dire Wolf 1.6 goes on counting the unacknowledged
   * frames of an earlier link to the same station. It drops them unannounced, so they cannot be
   * subtracted from the count, but they must not take the place of real frames.
   */
  private long leftOver;

  private boolean wasReset;
  private boolean hasAnswered;
  private boolean missedFirstFrame;
  private long maybeStuckAt = NONE;
  private boolean lastCountWasTooLow;

  /** How many frames are taken to have left the server, and up to when that was worked out. */
  private long assumedGone;

  private Duration assumedAt = Duration.ZERO;

  /** {@code frameTime} is what the channel is taken to need for each frame. */
  OutstandingFrames(Duration frameTime) {
    this.frameTime = frameTime;
  }

  void sent(int bytes, Duration now) {
    if (assumedGone == sent) {
      assumedAt = now;
    }
    sent++;
    unacknowledgedSizes.add(bytes);
  }

  /** Notes a query, if one is to be sent now. It must follow new frames without delay. */
  boolean ask(Duration now) {
    long fresh = sent - sentAtLastQuery;
    boolean isStillAwaited = fresh == 0 && !queries.isEmpty() && !isOverdue(queries.getLast(), now);
    if (unacknowledgedSizes.isEmpty() || isStillAwaited || queries.size() == MAX_QUERIES) {
      return false;
    }
    queries.add(new Query(sent, fresh, now));
    sentAtLastQuery = sent;
    return true;
  }

  private static boolean isOverdue(Query query, Duration now) {
    return now.minus(query.askedAt()).compareTo(ANSWER_TIMEOUT) >= 0;
  }

  void answered(long count, Duration now) {
    Query query = queries.poll();
    if (query == null) {
      return;
    }
    missedFirstFrame |= !hasAnswered && count == 0;
    if (!hasAnswered || count < query.fresh()) {
      maybeStuckAt = count;
    } else if (count > maybeStuckAt) {
      maybeStuckAt = NONE;
    }
    long beyondFresh = Math.max(0, count - query.fresh());
    leftOver = Math.min(beyondFresh, !hasAnswered || wasReset ? MAX_LEFT_OVER : leftOver);
    wasReset = false;
    hasAnswered = true;
    long newlyGone = query.sent() - count - acknowledged();
    boolean isBelieved = !missedFirstFrame && count != maybeStuckAt;
    boolean wasCounting = !lastCountWasTooLow;
    lastCountWasTooLow = missedFirstFrame || (!isBelieved && newlyGone > 0);
    if (isBelieved && newlyGone > 0) {
      for (long i = 0; i < newlyGone; i++) {
        acknowledgedBytes += unacknowledgedSizes.remove();
      }
      largestStep = Math.max(largestStep, wasCounting ? newlyGone : 0);
      assumedGone = acknowledged();
      assumedAt = now;
    }
  }

  /** The link was reset, which can leave frames behind in the count. */
  void reset() {
    wasReset = true;
  }

  /** Whether the server's count is of no use at present. */
  boolean isUncounted(Duration now) {
    return lastCountWasTooLow || (!queries.isEmpty() && isOverdue(queries.getFirst(), now));
  }

  /** The number of frames, from the start of the link, that the server should have by now. */
  long frameLimit(Duration now) {
    long least = acknowledged() < FIRST_DEPTH ? FIRST_DEPTH : MIN_DEPTH;
    long depth = Math.min(MAX_DEPTH, Math.max(least, 2 * largestStep));
    return Math.min(gone(now) + depth + leftOver, acknowledged() + MAX_UNACKNOWLEDGED);
  }

  /** How long the channel should need for what the server still holds. */
  Duration timeToDrain(Duration now) {
    return frameTime.multipliedBy(sent - gone(now));
  }

  private long gone(Duration now) {
    if (!isUncounted(now)) {
      return acknowledged();
    }
    long more = Math.min(sent - assumedGone, now.minus(assumedAt).dividedBy(frameTime));
    assumedGone += more;
    assumedAt = assumedAt.plus(frameTime.multipliedBy(more));
    return assumedGone;
  }

  private long acknowledged() {
    return sent - unacknowledgedSizes.size();
  }

  int unacknowledged() {
    return unacknowledgedSizes.size();
  }

  long acknowledgedBytes() {
    return acknowledgedBytes;
  }
}
