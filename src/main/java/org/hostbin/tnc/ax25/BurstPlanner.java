package org.hostbin.tnc.ax25;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.hostbin.tnc.adapt.BurstShape;
import org.hostbin.tnc.adapt.FrameSizer;
import org.hostbin.tnc.adapt.LossEstimate;

/** Decides how many frames a link's next burst has, and how long each is. */
final class BurstPlanner {

  /** When more frames than this are lost, a second poll costs less than waiting for T1 does. */
  private static final double LOSSY = 0.06;

  /** A frame that needs more tries than this is as bad as one that never arrives. */
  private static final int HOPELESS_TRIES = 40;

  /** How likely an XID is to stay unanswered though the modem has sent it. */
  private static final double XID_UNANSWERED_ANYWAY = 0.3;

  private static final int MIN_FRAME_BYTES = 16;

  /** A file's header is at most this long, and many receivers need it in one frame. */
  private static final int LINE_BYTES = 80;

  private final DataLinkHost host;
  private final KnownPeer peer;
  private final Negotiation negotiation;
  private final int hops;
  private BurstShape best = new BurstShape(Frame.MAX_INFO_BYTES, 1);

  BurstPlanner(DataLinkHost host, KnownPeer peer, Negotiation negotiation, int hops) {
    this.host = host;
    this.peer = peer;
    this.negotiation = negotiation;
    this.hops = hops;
  }

  /** Chooses anew, by what is now known of the path, the peer and the bit rate. */
  void update() {
    BurstShape most = new BurstShape(Math.min(maxFrameBytes(), provenBytes()), window());
    if (host.parameters().adapts()) {
      int frames = Math.min(most.frames(), peer.modemQueue.frames());
      best =
          sizer()
              .best(
                  new BurstShape(most.frameBytes(), frames),
                  negotiation.isSelective() ? frames : 1);
    } else {
      best = new BurstShape(maxFrameBytes(), window());
    }
  }

  int frameBytes() {
    return best.frameBytes();
  }

  /** The longest message that may go as one frame, whatever size is best at the moment. */
  int wholeFrameBytes() {
    return Math.min(
        Math.min(Frame.MAX_INFO_BYTES, negotiation.frameBytes()),
        Math.max(LINE_BYTES, maxFrameBytes()));
  }

  int framesPerBurst() {
    return best.frames();
  }

  /** A limit this low is likely the modem's, so it holds for all frames and not only I frames. */
  boolean modemMayHoldFewFrames() {
    return Math.min(host.parameters().window(), peer.modemQueue.frames())
        < ModemQueueLimit.FIRST_BURST_FRAMES;
  }

  /** The most frames that may be unacknowledged. */
  int window() {
    return Math.min(host.parameters().window(), negotiation.window());
  }

  private int maxFrameBytes() {
    int allowed = Math.min(host.parameters().frameBytes(), negotiation.frameBytes());
    // One frame must fit into a transmission, with an acknowledgement and digipeaters' addresses.
    int fitting =
        FrameSizer.bytesIn(host.transmitter().burstBits() - FrameSizer.bitsOf(14 * (hops - 1)));
    // Stuffed bits can add a fifth. For a hostbin such a frame is split, but others need the
    // margin.
    return Math.max(
        MIN_FRAME_BYTES,
        Math.min(allowed, negotiation.peerIsHostbin() ? fitting : fitting * 5 / 6));
  }

  private int provenBytes() {
    return Math.max(Frame.MAX_INFO_BYTES, peer.longestArrived);
  }

  private FrameSizer sizer() {
    Transmitter transmitter = host.transmitter();
    return new FrameSizer(
        peer.loss, negotiation.isSelective(), transmitter.burstBits(), transmitter.turnBits());
  }

  /** The sizes of the further frames that would fill the next burst. */
  List<Integer> sizesToFill(List<OutgoingFrames.Entry> queued) {
    List<OutgoingFrames.Entry> due = queued.stream().filter(OutgoingFrames.Entry::isDue).toList();
    int frames = Math.min(best.frames() - due.size(), window() - queued.size());
    long bits =
        host.transmitter().burstBits()
            - bitsOf(0)
            - due.stream().mapToLong(entry -> bitsOf(entry.info.size())).sum();
    int trial = Math.min(2 * best.frameBytes(), maxFrameBytes());
    boolean tries =
        frames >= 1
            && bits >= bitsOf(trial)
            && isWorthTrying(trial)
            && due.stream().allMatch(entry -> entry.info.size() <= best.frameBytes());
    frames -= tries ? 1 : 0;
    bits -= tries ? bitsOf(trial) : 0;
    List<Integer> sizes = new ArrayList<>();
    while (sizes.size() < frames) {
      int size =
          Math.min(best.frameBytes(), FrameSizer.bytesIn(bits - bitsOf(0) + FrameSizer.bitsOf(0)));
      if (size < best.frameBytes() / 2 && !(due.isEmpty() && sizes.isEmpty() && !tries)) {
        break;
      }
      sizes.add(Math.max(MIN_FRAME_BYTES, size));
      bits -= bitsOf(size);
    }
    if (tries) {
      // It goes last, so that no frame waits behind it if it is too long.
      sizes.add(trial);
    }
    return sizes;
  }

  private long bitsOf(int frameBytes) {
    return FrameSizer.bitsOf(frameBytes + 7 * (hops - 1));
  }

  /**
   * A longer frame is tried only on a hostbin, to which its data can be sent again in shorter ones.
   */
  private boolean isWorthTrying(int bytes) {
    return negotiation.peerIsHostbin()
        && bytes > best.frameBytes()
        && sizer().chanceOfBeating(new BurstShape(bytes, best.frames()), best)
            >= FrameSizer.WORTH_TRYING;
  }

  boolean isLossy() {
    return peer.loss.sawLoss() && peer.loss.chanceToArrive(best.frameBytes()) < 1 - LOSSY;
  }

  /**
   * The index of the frame from which on all data had best be sent again in frames of the best
   * size; empty if it is quicker to go on repeating the frames that are missing.
   */
  OptionalInt recutPoint(List<OutgoingFrames.Entry> sent) {
    OptionalInt point = OptionalInt.empty();
    if (!negotiation.peerIsHostbin() || !host.parameters().adapts() || sent.isEmpty()) {
      return point;
    }
    double bitsPerByte = expectedBits(best.frameBytes()) / best.frameBytes();
    double mostSaved = host.transmitter().turnBits();
    double saved = 0;
    for (int i = sent.size() - 1; i >= 0; i--) {
      int size = sent.get(i).info.size();
      saved += (sent.get(i).isDue() ? expectedBits(size) : 0) - size * bitsPerByte;
      boolean startsData = i == 0 || !sent.get(i - 1).isUnfinishedSegment();
      boolean anyTooLong =
          sent.stream()
              .skip(i)
              .anyMatch(entry -> entry.isDue() && entry.info.size() > best.frameBytes());
      if (saved > mostSaved && startsData && anyTooLong) {
        mostSaved = saved;
        point = OptionalInt.of(i);
      }
    }
    return point;
  }

  private double expectedBits(int frameBytes) {
    return bitsOf(frameBytes) * peer.loss.expectedTries(frameBytes, HOPELESS_TRIES);
  }

  /** Learns from what became of the frames of an answered burst. */
  void learn(Burst burst, List<LossEstimate.Outcome> outcomes) {
    int arrived = LossEstimate.lostTailStart(outcomes);
    double chance = peer.loss.chanceOf(outcomes) / peer.loss.chanceOf(outcomes.subList(0, arrived));
    List<Integer> sizes = new ArrayList<>(Collections.nCopies(burst.framesBefore, 0));
    outcomes.forEach(outcome -> sizes.add(outcome.bytes()));
    boolean xidPassed = burst.hasXidCommand && !negotiation.awaitsResponse();
    boolean anyPassed = arrived > 0 || (xidPassed && burst.polls);
    int leftModem =
        burst.pollWasAnswered ? sizes.size() : anyPassed ? burst.framesBefore + arrived : 0;
    if (burst.hasXidCommand && !xidPassed && !burst.polls) {
      // The first burst is often just a header and the XID, so only the XID can show a full modem.
      sizes.add(0);
      chance *= XID_UNANSWERED_ANYWAY;
    }
    // REJ shows that a later frame left the modem, but not which.
    boolean showsModem = burst.pollWasAnswered || !burst.rejected;
    if (showsModem && peer.modemQueue.add(sizes, leftModem, chance)) {
      peer.loss.add(outcomes.subList(0, arrived));
    } else {
      // After REJ, the frames behind the first lost one may have arrived and been dropped.
      peer.loss.add(
          burst.rejected ? outcomes.subList(0, Math.min(outcomes.size(), arrived + 1)) : outcomes);
    }
    for (LossEstimate.Outcome outcome : outcomes) {
      peer.longestArrived = Math.max(peer.longestArrived, outcome.arrived() ? outcome.bytes() : 0);
    }
  }
}
