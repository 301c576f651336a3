package org.hostbin.tnc.kiss;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Collections;
import java.util.Queue;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.jspecify.annotations.Nullable;

/**
 * Guesses from the frames heard whether their sender is still transmitting. Otherwise each frame of
 * a burst would get an acknowledgement of its own, and the modem would send them all afterwards.
 */
final class HeardBurst {
  private static final int MAX_WINDOW = 7;

  /** A supervisory frame with a digipeater or two. */
  private static final int SHORT_FRAME_BITS = 240;

  /** Less than this is a typed line or a prompt, not a piece of something longer. */
  private static final int BULK_BYTES = 32;

  private static final Duration JITTER = Duration.ofMillis(60);

  private final BitRateEstimate speed;
  private final Queue<Integer> recentBits = EvictingQueue.create(2 * MAX_WINDOW);
  private @Nullable Frame previous;
  private Duration previousAt = Duration.ZERO;
  private Duration end = Duration.ZERO;
  private int frames;
  private int framesBefore;
  private int window = MAX_WINDOW;

  HeardBurst(BitRateEstimate speed) {
    this.speed = speed;
  }

  Duration end() {
    return end;
  }

  /** {@code settles} says that the frame has acknowledged all that we had sent. */
  void heard(Frame frame, boolean settles, Duration now) {
    ControlField control = frame.control();
    long bitsToCome;
    if (control.type() == FrameType.I) {
      long next = count(frame, now);
      bitsToCome = control.pollFinal() ? 0 : next;
    } else {
      // A peer on KISS may have several answers in its modem, and only the last is up to date.
      bitsToCome = control.pollFinal() && (settles || !control.isNumbered()) ? 0 : SHORT_FRAME_BITS;
    }
    end = bitsToCome == 0 ? now : after(now, bitsToCome);
  }

  private Duration after(Duration start, long bits) {
    return start.plus(speed.timeOf(bits + bits / 16)).plus(JITTER);
  }

  /** Returns the length of the frame that is likely to follow. */
  private long count(Frame frame, Duration now) {
    int bits = Hdlc.bitsOnAir(frame.encode());
    boolean sameLink = previous != null && isSameHop(previous, frame);
    if (!sameLink) {
      recentBits.clear();
      frames = 0;
      window = MAX_WINDOW;
    } else if (frame.info().size() >= BULK_BYTES) {
      speed.spacing(bits, now.minus(previousAt));
    }
    if (now.compareTo(after(previousAt, bits)) > 0) {
      // Waiting for an eighth of a peer's four frames would cost two seconds in every ten.
      window = frames > 0 && frames == framesBefore ? frames : window;
      framesBefore = frames;
      frames = 0;
    }
    window = ++frames > window ? MAX_WINDOW : window;
    recentBits.add(bits);
    previous = frame;
    previousAt = now;
    int longest = Collections.max(recentBits);
    if (frames >= window) {
      return 0;
    }
    return frame.info().size() >= BULK_BYTES && 4 * bits >= 3 * longest
        ? longest
        : SHORT_FRAME_BITS;
  }

  private static boolean isSameHop(Frame one, Frame other) {
    return one.source().equals(other.source())
        && one.route().equals(other.route())
        && one.repeated() == other.repeated();
  }
}
