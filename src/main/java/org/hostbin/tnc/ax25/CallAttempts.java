package org.hostbin.tnc.ax25;

import org.hostbin.tnc.Ax25Version;

/**
 * The tries of one call, and the version that each asks for: SABME for AX.25 2.2, or SABM for 2.0.
 * A 2.0 station answers SABME with DM or FRMR, or not at all.
 */
final class CallAttempts {
  private static final int MAX_UNANSWERED_SABME = 2;

  private final boolean mayFallBack;

  /** A station that has had 2.2 before is called with SABM only as a last resort. */
  private final boolean hadVersion22;

  /**
   * A known station's first DM may answer the DISC of the last link, or come while it still closes
   * that link.
   */
  private boolean firstRefusalMayBeStale;

  private boolean extended;
  private boolean probes;
  private int tries;
  private int unansweredSabme;
  private int unansweredSabm;
  private int unansweredProbes;
  private boolean passedOverEarlyRefusal;

  CallAttempts(Ax25Version wanted, Ax25Version remembered) {
    extended = (wanted == Ax25Version.AUTO ? remembered : wanted) != Ax25Version.V2_0;
    mayFallBack = wanted == Ax25Version.AUTO;
    hadVersion22 = remembered == Ax25Version.V2_2;
    firstRefusalMayBeStale = remembered != Ax25Version.AUTO;
  }

  boolean isExtended() {
    return extended;
  }

  int tries() {
    return tries;
  }

  /** The calls that may yet bring an answer. */
  int unanswered() {
    return unansweredSabme + unansweredSabm;
  }

  /** {@code isLast} says that no further try will follow. */
  FrameType next(boolean isLast) {
    boolean givesUp =
        isLast
            ? unansweredSabme > 0 || !hadVersion22
            : !hadVersion22 && unansweredSabme >= MAX_UNANSWERED_SABME;
    if (extended && mayFallBack && givesUp) {
      extended = false;
      probes = true;
    }
    tries++;
    unansweredSabme += extended ? 1 : 0;
    unansweredSabm += extended ? 0 : 1;
    return extended ? FrameType.SABME : FrameType.SABM;
  }

  /** Whether this try is to have a {@link VersionProbe} before it. */
  boolean takeProbe() {
    // Earlier probes are not counted, or a busy station would seem to be answering them for ever.
    unansweredProbes = probes ? 1 : 0;
    return probes;
  }

  /** What a DM or FRMR means for the call. */
  enum Refusal {
    /** The station has no 2.2, and is to be called with SABM at once. */
    NO_VERSION_2_2,
    /** It may answer an earlier frame, so the call goes on. */
    ANSWERS_EARLIER_FRAME,
    BUSY
  }

  /** {@code early} says that the latest call cannot have been transmitted yet. */
  Refusal refused(boolean early) {
    if (firstRefusalMayBeStale) {
      firstRefusalMayBeStale = false;
      return Refusal.ANSWERS_EARLIER_FRAME;
    } else if (extended && mayFallBack) {
      extended = false;
      unansweredSabme--;
      // The try that found out the version is not held against the station.
      tries--;
      return Refusal.NO_VERSION_2_2;
    } else if (!extended && unansweredSabme + unansweredProbes > 0) {
      // Only a 2.0 station would refuse those, so further probes are of no use.
      probes = false;
      unansweredProbes -= unansweredSabme == 0 ? 1 : 0;
      unansweredSabme = Math.max(0, unansweredSabme - 1);
      return Refusal.ANSWERS_EARLIER_FRAME;
    } else if (early && !passedOverEarlyRefusal) {
      passedOverEarlyRefusal = true;
      return Refusal.ANSWERS_EARLIER_FRAME;
    }
    return Refusal.BUSY;
  }
}
