package org.hostbin.tnc.kiss;

import com.google.common.collect.Comparators;
import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Queue;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.jspecify.annotations.Nullable;

/**
 * Leaves room for other stations' links. Left to the modems, the channel would go to whoever wins a
 * slot, and two that win the same slot each lose a whole burst.
 */
final class OtherStations {
  /** Long enough for another modem to win a slot and be noticed by ours. */
  private static final Duration HEAD_START = Duration.ofMillis(2500);

  /** A link that has been silent for longer than this is not waiting for the channel. */
  private static final Duration ACTIVE_FOR = Duration.ofSeconds(70);

  private final BitRateEstimate bitRateEstimate;
  private final Queue<Integer> recentFrameBits = EvictingQueue.create(4);
  private @Nullable Duration lastHeardAt;
  private boolean pollIsOpen;
  private boolean burstAwaitsAnswer;
  private boolean ourTurnWasLast;
  private Duration waitUntil = Duration.ZERO;

  OtherStations(BitRateEstimate bitRateEstimate) {
    this.bitRateEstimate = bitRateEstimate;
  }

  Duration waitUntil() {
    return waitUntil;
  }

  /** Takes a frame that is neither from nor for this station. */
  void heard(Frame frame, Duration now) {
    ControlField control = frame.control();
    if (control.type() == FrameType.UI) {
      return;
    }
    lastHeardAt = now;
    if (control.type() == FrameType.I) {
      ourTurnWasLast = false;
      recentFrameBits.add(Hdlc.bitsOnAir(frame.encode()));
    }
    if (frame.isCommand() && control.pollFinal()) {
      // The answer to that poll goes first. If we cannot hear the answers, only the first is waited
      // for.
      waitUntil = pollIsOpen ? waitUntil : Comparators.max(waitUntil, now.plus(HEAD_START));
      pollIsOpen = true;
    } else if (control.pollFinal()) {
      pollIsOpen = false;
      waitUntil = ourTurnWasLast ? waitUntil : now;
    }
  }

  void sentBurst() {
    burstAwaitsAnswer = true;
  }

  /** Our burst has been answered, so any other link that is waiting goes next. */
  void burstAnswered(Duration now) {
    if (!burstAwaitsAnswer) {
      return;
    }
    burstAwaitsAnswer = false;
    ourTurnWasLast = true;
    if (lastHeardAt != null && now.minus(lastHeardAt).compareTo(ACTIVE_FOR) < 0) {
      // We hear of its burst only at the end of the first frame.
      waitUntil =
          now.plus(HEAD_START)
              .plus(bitRateEstimate.likelyTimeOf(recentFrameBits.stream().reduce(0, Math::max)));
      // A link that does not take this turn has nothing to send.
      lastHeardAt = null;
    }
  }
}
