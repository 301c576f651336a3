package org.hostbin.tnc.kiss;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Collections;
import java.util.Queue;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.hostbin.tnc.ax25.Xid;
import org.jspecify.annotations.Nullable;

/**
 * Estimates from the frames heard when their sender will stop transmitting, since KISS reports no
 * carrier. Otherwise each frame of a burst would get an acknowledgement of its own, and the modem
 * would send them all afterwards.
 */
final class HeardBurst {
  private static final int BASIC_WINDOW = 7;

  /** An XID, or a supervisory frame with a digipeater or two. */
  private static final int SHORT_FRAME_BITS = 300;

  /**
   * A frame of one byte is mostly the CR that goes before a file's header, which is a line long.
   */
  private static final int LINE_FRAME_BITS = 720;

  /** A shorter I frame is a typed line or a prompt, so no long frame is expected to follow it. */
  private static final int MIN_BULK_BYTES = 32;

  private static final Duration JITTER_MARGIN = Duration.ofMillis(60);

  private final BitRateEstimate bitRateEstimate;
  private final Queue<Integer> recentBits = EvictingQueue.create(2);
  private @Nullable Frame lastOfAnyType;
  private Duration lastOfAnyTypeAt = Duration.ZERO;
  private @Nullable Frame previous;
  private Duration previousAt = Duration.ZERO;
  private Duration end = Duration.ZERO;
  private int framesInBurst;
  private int framesInPreviousBurst;
  private int peerWindow;

  HeardBurst(BitRateEstimate bitRateEstimate) {
    this.bitRateEstimate = bitRateEstimate;
  }

  Duration end() {
    return end;
  }

  /** {@code isLastAnswer} says that the sender has no reason for a further S frame. */
  void heard(Frame frame, boolean isLastAnswer, Duration now) {
    int bits = Hdlc.bitsOnAir(frame.encode());
    if (lastOfAnyType != null
        && !lastOfAnyType.control().pollFinal()
        && isSameHop(lastOfAnyType, frame)) {
      bitRateEstimate.spacing(bits, now.minus(lastOfAnyTypeAt));
    }
    lastOfAnyType = frame;
    lastOfAnyTypeAt = now;
    ControlField control = frame.control();
    long bitsToCome;
    if (control.type() == FrameType.I) {
      long next = recordIFrame(frame, bits, now);
      bitsToCome = !control.pollFinal() ? next : isLastAnswer ? 0 : SHORT_FRAME_BITS;
    } else {
      // A peer on KISS may have several answers in its modem, and only the last is up to date.
      bitsToCome = control.pollFinal() && isLastAnswer ? 0 : SHORT_FRAME_BITS;
    }
    end = bitsToCome == 0 ? now : expectedEnd(now, bitsToCome);
  }

  private Duration expectedEnd(Duration start, long bits) {
    // While the rate is unknown, waiting for a long frame at the slowest one would make the peer
    // poll.
    long most = bits + bits / 16;
    return start
        .plus(
            bits > LINE_FRAME_BITS
                ? bitRateEstimate.likelyTimeOf(most)
                : bitRateEstimate.timeOf(most))
        .plus(JITTER_MARGIN);
  }

  /** Returns the length in bits of the frame that is likely to follow, or 0 if none is. */
  private long recordIFrame(Frame frame, int bits, Duration now) {
    int maxWindow = frame.control().extended() ? Xid.MAX_WINDOW : BASIC_WINDOW;
    boolean sameLink = previous != null && isSameHop(previous, frame);
    if (!sameLink) {
      recentBits.clear();
      framesInBurst = 0;
      peerWindow = maxWindow;
    }
    if (now.compareTo(expectedEnd(previousAt, bits)) > 0) {
      // A new burst has begun. Two bursts of equal length reveal the peer's window. Without that,
      // waiting for a further frame after each burst of four would cost two seconds in ten.
      peerWindow =
          framesInBurst > 0 && framesInBurst == framesInPreviousBurst ? framesInBurst : peerWindow;
      framesInPreviousBurst = framesInBurst;
      framesInBurst = 0;
    }
    peerWindow = ++framesInBurst > peerWindow ? maxWindow : peerWindow;
    recentBits.add(bits);
    previous = frame;
    previousAt = now;
    int longest = Collections.max(recentBits);
    if (framesInBurst >= peerWindow) {
      return 0;
    } else if (frame.info().size() == 1) {
      return LINE_FRAME_BITS;
    }
    return frame.info().size() >= MIN_BULK_BYTES && 4 * bits >= 3 * longest
        ? longest
        : SHORT_FRAME_BITS;
  }

  private static boolean isSameHop(Frame one, Frame other) {
    return one.source().equals(other.source())
        && one.route().equals(other.route())
        && one.repeated() == other.repeated();
  }
}
