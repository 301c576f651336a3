package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.Alarm;
import org.hostbin.link.LinkEvent;
import org.hostbin.tnc.adapt.FrameSizer;
import org.hostbin.tnc.adapt.LossEstimate;
import org.jspecify.annotations.Nullable;

/**
 * The sending half of a link. The channel is half duplex, so it sends a burst, waits for the
 * answer, and then sends what is missing together with new frames.
 *
 * <pre>
 * Phase        Event                                         Next phase
 * READY        frames are taken for transmission             BURST_SENT
 *              the missing frames are too long for the path  RECUTTING
 *              T3 expires                                    POLLING
 * BURST_SENT   an answer to this burst                       READY
 *              T1 expires                                    POLLING, or READY to repeat a short burst
 * POLLING      an answer with the F bit                      READY
 * RECUTTING    the peer has agreed to skip those frames      READY
 * </pre>
 *
 * <p>To recut is to send data again in shorter frames, after the long ones that held it were lost.
 * A frame's number is bound to its data, so the peer must first agree, which only a hostbin can.
 *
 * <p>What a modem has been given cannot be withdrawn, so polls and their answers can come twice or
 * late. An answer therefore counts only if the burst can have been sent by then, or the answer
 * shows that it was. One that slips through costs a repeated frame, and never changes the data.
 */
final class BurstSender {
  /** After T1, a burst of up to this many bytes is sent again, which is quicker than polling. */
  private static final int MAX_BYTES_REPEATED_UNASKED = 100;

  private enum Phase {
    READY,
    BURST_SENT,
    POLLING,
    RECUTTING
  }

  private final LinkAddress address;
  private final DataLinkHost host;
  private final Transmitter transmitter;
  private final OutgoingFrames queue;
  private final Negotiation negotiation;
  private final BurstPlanner planner;
  private final AdaptiveRetryTimer t1;
  private final Alarm t3;
  private final Runnable onFailure;
  private Phase phase = Phase.READY;
  private @Nullable Burst burst;
  private boolean commandDue;
  private boolean peerBusy;

  /** The last frame heard showed that the peer has had a frame that only the last burst held. */
  private boolean answerWasFresh;

  /** While RECUTTING, the first frame that is to be replaced. */
  private int recutIndex;

  /** Transmissions since the last answer. */
  private int unansweredTries;

  /** Answered bursts in a row of which no frame arrived. */
  private int fruitlessBursts;

  BurstSender(
      LinkAddress address,
      DataLinkHost host,
      OutgoingFrames queue,
      Negotiation negotiation,
      KnownPeer peer,
      Runnable onFailure) {
    this.address = address;
    this.host = host;
    this.queue = queue;
    this.negotiation = negotiation;
    this.onFailure = onFailure;
    transmitter = host.transmitter();
    planner = new BurstPlanner(host, peer, negotiation, address.hops());
    t1 = new AdaptiveRetryTimer(transmitter.clock(), transmitter.idleChannelClock());
    t3 = new Alarm(transmitter.idleChannelClock());
    startIdleCheck();
  }

  int retries() {
    return Math.max(unansweredTries - 1, fruitlessBursts);
  }

  /** Whether a burst has just gone out that the peer should get the channel to answer. */
  boolean hasJustPolled() {
    return phase == Phase.BURST_SENT && burst != null && burst.polls;
  }

  /** Whether the last frame heard is known to be the peer's whole answer. */
  boolean isFullyAnswered() {
    return queue.sent().isEmpty() || (negotiation.peerIsHostbin() && answerWasFresh);
  }

  boolean isValidNr(int nr) {
    return queue.indexOf(nr, address.modulus()) <= queue.sent().size();
  }

  /** Takes the N(R) and the requests of an I or S frame whose N(R) is valid. */
  void heard(Frame frame) {
    if (phase == Phase.RECUTTING) {
      // Until the response has come, N(R) may count frames that the peer has only skipped.
      return;
    }
    ControlField control = frame.control();
    FrameType type = control.type();
    boolean isFinal = !frame.isCommand() && control.pollFinal();
    List<OutgoingFrames.Entry> sent = queue.sent();
    List<Integer> requested =
        type == FrameType.SREJ ? indexesRequestedBy(frame, sent.size()) : List.of();
    int acknowledged =
        type == FrameType.SREJ && !isFinal ? 0 : queue.indexOf(control.nr(), address.modulus());
    int known =
        Math.max(acknowledged, requested.isEmpty() ? 0 : requested.get(requested.size() - 1));
    boolean showsBurst = confirmBurst(sent.subList(0, known), acknowledged, frame);
    acknowledge(acknowledged);
    startIdleCheck();

    if (phase == Phase.BURST_SENT && !showsBurst && !queue.sent().isEmpty() && isOutOfDate(type)) {
      return;
    } else if (phase != Phase.READY && acknowledged > 0 && !commandDue) {
      // The rest of the answer may follow in the same transmission.
      t1.answerBegan();
      startT1();
    } else if (acknowledged > 0) {
      transmitter.requestChannel();
    }
    boolean wasBusy = peerBusy;
    peerBusy = type == FrameType.I ? peerBusy : type == FrameType.RNR;
    boolean restIsMissing =
        type == FrameType.REJ || peerBusy != wasBusy || (isFinal && type != FrameType.SREJ);
    if (type == FrameType.SREJ) {
      markRequested(sent, requested, isFinal);
    } else if (restIsMissing) {
      markRestMissing(type);
    }
    if (burst != null && isFinal && hasJustPolled()) {
      burst.pollWasAnswered = true;
    }
    boolean awaitsFinal = phase == Phase.POLLING || hasJustPolled();
    if (restIsMissing
        || (type == FrameType.SREJ && (isFinal || !awaitsFinal))
        || (acknowledged > 0 && acknowledged == sent.size())) {
      answered();
    }
  }

  /** Judges a frame that does not show that the last burst was heard. */
  private boolean isOutOfDate(FrameType type) {
    // A peer that holds frames, and has heard the one that polled, would have answered with SREJ.
    boolean pollWasNotHeard =
        type == FrameType.RR
            && negotiation.peerIsHostbin()
            && burst != null
            && burst.polls
            && !burst.pollsTwice;
    return pollWasNotHeard || transmitter.isSending();
  }

  private List<Integer> indexesRequestedBy(Frame srej, int sentCount) {
    return IncomingFrames.requestedBy(srej).stream()
        .map(number -> queue.indexOf(number, address.modulus()))
        .filter(index -> index <= sentCount)
        .sorted()
        .toList();
  }

  /** Whether the peer, which knows of the frames {@code known}, must have heard the last burst. */
  private boolean confirmBurst(List<OutgoingFrames.Entry> known, int acknowledged, Frame answer) {
    Burst last = burst;
    answerWasFresh = false;
    if (last == null || known.isEmpty()) {
      return false;
    }
    long bits = last.bitsShownBy(known.get(known.size() - 1));
    answerWasFresh = bits > 0;
    // A repeated frame may be acknowledged for its earlier copy, while the burst is still in the
    // modem.
    // Only a short one is taken as sent all the same, since little is at stake.
    boolean acknowledgesRepeat =
        known.stream().limit(acknowledged).anyMatch(last::contains)
            && last.bytes() <= Frame.MAX_INFO_BYTES;
    if (answerWasFresh || (acknowledgesRepeat && unansweredTries == 1)) {
      transmitter.confirmed(
          last.handedOverAt, answerWasFresh ? bits + address.bitsOnAllHops(answer) : 0);
    }
    return answerWasFresh || acknowledgesRepeat;
  }

  private void acknowledge(int count) {
    long before = queue.acknowledgedBytes();
    queue.acknowledge(count);

    if (queue.acknowledgedBytes() > before) {
      host.report(new LinkEvent.Acknowledged(queue.acknowledgedBytes()));
    }
  }

  private void markRequested(
      List<OutgoingFrames.Entry> sent, List<Integer> indexes, boolean isFinal) {
    boolean namesLostTail = isFinal && negotiation.peerIsHostbin() && !indexes.isEmpty();
    for (int i = 0; i < sent.size(); i++) {
      if (indexes.contains(i) || (namesLostTail && i > indexes.get(indexes.size() - 1))) {
        sent.get(i).fate = OutgoingFrames.Fate.MISSING;
      } else if (namesLostTail) {
        // A hostbin's answer is complete, so it also corrects a late one that came just before it.
        sent.get(i).fate = OutgoingFrames.Fate.ARRIVED;
      }
    }
    if (burst != null) {
      burst.selectivelyRejected = true;
    }
  }

  /** Some peers name their gaps in SREJ frames and then answer the poll with RR. */
  private void markRestMissing(FrameType answer) {
    boolean holdsOthers =
        burst != null
            && burst.selectivelyRejected
            && answer == FrameType.RR
            && !negotiation.peerIsHostbin();
    queue.sent().stream()
        .limit(holdsOthers ? 1 : Long.MAX_VALUE)
        .forEach(entry -> entry.fate = OutgoingFrames.Fate.MISSING);
    if (burst != null) {
      burst.rejected |= answer == FrameType.REJ;
    }
  }

  /** The peer has answered a frame that went to the modem after the last burst. */
  void heardAnswerToLaterFrame() {
    if (phase == Phase.BURST_SENT && burst != null && !burst.polls) {
      markRestMissing(FrameType.RR);
      answered();
    }
  }

  private void answered() {
    t1.stop();
    phase = Phase.READY;
    commandDue = false;
    unansweredTries = 0;
    if (peerBusy) {
      // What a busy peer drops says nothing about the path.
      burst = null;
      startT1();
    } else {
      startIdleCheck();
    }
    transmitter.requestChannel();
  }

  /** Takes the V(R) that the peer had when it agreed to skip the frames that are to be replaced. */
  void recut(int nr) {
    if (phase == Phase.RECUTTING && nr < address.modulus() && isValidNr(nr)) {
      int taken = queue.indexOf(nr, address.modulus());
      acknowledge(taken);
      queue.recut(Math.max(0, recutIndex - taken), planner.frameBytes());
      answered();
    }
  }

  /** Gets an answer from the peer: by a poll, unless data is about to go anyway. */
  void elicitAnswer() {
    if (queue.isEmpty()) {
      poll();
    }
  }

  private void poll() {
    if (phase == Phase.READY) {
      phase = Phase.POLLING;
      commandDue = true;
      transmitter.requestChannel();
    }
  }

  /**
   * Draws the lessons of the last burst and asks for the frames of the next. This waits until the
   * channel is free, because an answer can consist of several frames.
   */
  void planBurst() {
    if (phase != Phase.READY || peerBusy) {
      return;
    } else if (burst != null) {
      List<LossEstimate.Outcome> outcomes = burst.settle();
      planner.learn(burst, outcomes);
      fruitlessBursts =
          outcomes.stream().anyMatch(LossEstimate.Outcome::arrived) ? 0 : fruitlessBursts + 1;
      burst = null;
    }
    if (!queue.sent().isEmpty()) {
      // Whatever was assumed, a peer that had the frame at V(A) would have acknowledged it.
      queue.sent().get(0).fate = OutgoingFrames.Fate.MISSING;
    }
    planner.update();
    OptionalInt recutPoint = planner.recutPoint(queue.sent());
    if (host.parameters().isLastTry(fruitlessBursts)) {
      onFailure.run();
    } else if (recutPoint.isPresent()) {
      recutIndex = recutPoint.getAsInt();
      phase = Phase.RECUTTING;
      commandDue = true;
      negotiation.startRecut();
    } else {
      host.requestFrames(
          planner.sizesToFill(queue.all()), planner.frameBytes(), planner.wholeFrameBytes());
    }
  }

  /** The poll or XID command that is due, if any. */
  Optional<Frame> takeCommand(FrameType rrOrRnr, int vr) {
    if (!commandDue) {
      return Optional.empty();
    }
    commandDue = false;
    unansweredTries++;
    startT1();
    return Optional.of(
        phase == Phase.RECUTTING
            ? address.command(
                FrameType.XID,
                negotiation
                    .recutCommand(
                        queue.numberAt(recutIndex, address.modulus()),
                        queue.numberAt(queue.sent().size(), address.modulus()))
                    .encode(true))
            : address.poll(rrOrRnr, vr));
  }

  /** Stuffed bits can make a long frame too long for any transmission. */
  void splitFrameThatFitsNoBurst() {
    int index = queue.sent().size();
    if (negotiation.peerIsHostbin() && index < queue.all().size()) {
      OutgoingFrames.Entry next = queue.all().get(index);
      if (next.pid != Segments.PID
          && next.info.size() > 1
          && bitsOf(next) > transmitter.burstBits() - FrameSizer.bitsOf(0)) {
        queue.split(index);
      }
    }
  }

  private int bitsOf(OutgoingFrames.Entry entry) {
    return Hdlc.bitsOnAir(address.information(0, 0, false, entry.pid, entry.info).encode());
  }

  /** The indexes of the frames that would make up a burst of at most {@code bits} now. */
  List<Integer> dueIndexes(long bits, int otherFrames) {
    List<Integer> indexes = new ArrayList<>();
    if (phase != Phase.READY || peerBusy || (burst != null && unansweredTries == 0)) {
      return indexes;
    }
    List<OutgoingFrames.Entry> all = queue.all();
    int most = planner.framesPerBurst() - (planner.modemMayHoldFewFrames() ? otherFrames : 0);
    long left = bits;
    for (int i = 0; i < all.size() && indexes.size() < most; i++) {
      OutgoingFrames.Entry entry = all.get(i);
      if (entry.isDue()) {
        left -= bitsOf(entry);
        boolean fitsNoBurst =
            indexes.isEmpty() && bits >= transmitter.burstBits() - 2 * FrameSizer.bitsOf(0);
        if ((left < 0 && !fitsNoBurst)
            || (entry.fate == OutgoingFrames.Fate.UNSENT && i >= planner.window())) {
          break;
        }
        indexes.add(i);
      }
    }
    return indexes;
  }

  /**
   * Whether such a burst asks for an answer at once. A line or two does not: the peer may be about
   * to reply, and its I frame can carry the acknowledgement.
   */
  boolean wouldPoll(List<Integer> indexes) {
    List<OutgoingFrames.Entry> all = queue.all();
    return indexes.size() < all.size()
        || all.stream().anyMatch(entry -> entry.transmissions > 0)
        || all.stream().mapToInt(entry -> entry.info.size()).sum()
            >= Math.min(Frame.MAX_INFO_BYTES, planner.frameBytes());
  }

  /** Whether a burst and one more frame fit into the modem. */
  boolean hasRoomForSecondFrame() {
    return planner.framesPerBurst() > 1;
  }

  boolean startsWithLongFrame(List<Integer> indexes) {
    return queue.all().get(indexes.get(0)).info.size() > Frame.MAX_INFO_BYTES;
  }

  List<Frame> takeBurst(
      List<Integer> indexes, int framesBefore, boolean withXidCommand, FrameType rrOrRnr, int vr) {
    Burst next = new Burst(transmitter.clock().now(), wouldPoll(indexes), framesBefore);
    next.hasXidCommand = withXidCommand;
    List<Frame> frames = new ArrayList<>();
    for (int index : indexes) {
      OutgoingFrames.Entry entry = queue.all().get(index);
      boolean polls = next.polls && frames.size() == indexes.size() - 1;
      Frame frame =
          address.information(
              queue.numberAt(index, address.modulus()), vr, polls, entry.pid, entry.info);
      frames.add(frame);
      next.add(entry, address.bitsOnAllHops(frame));
    }
    if (next.polls
        && negotiation.peerIsHostbin()
        && planner.isLossy()
        && planner.framesPerBurst() > ModemQueueLimit.FIRST_BURST_FRAMES) {
      next.pollsTwice = true;
      frames.add(address.poll(rrOrRnr, vr));
    }
    burst = next;
    phase = Phase.BURST_SENT;
    unansweredTries++;
    startT1();
    host.requestFrames(List.of(), planner.frameBytes(), planner.wholeFrameBytes());
    return frames;
  }

  private void startT1() {
    t3.cancel();
    t1.set(host.parameters().t1().multipliedBy(address.hops()), unansweredTries, this::t1Expired);
  }

  private void t1Expired() {
    if (host.parameters().isLastTry(unansweredTries)) {
      onFailure.run();
      return;
    } else if (phase == Phase.BURST_SENT
        && burst != null
        && !burst.polls
        && burst.bytes() <= MAX_BYTES_REPEATED_UNASKED) {
      markRestMissing(FrameType.RR);
      phase = Phase.READY;
    } else {
      phase = phase == Phase.RECUTTING ? phase : Phase.POLLING;
      commandDue = true;
    }
    transmitter.requestChannel();
  }

  private void startIdleCheck() {
    Duration idle = host.parameters().t3();
    if (!idle.isZero()) {
      t3.set(idle, this::poll);
    }
  }

  void stop() {
    t1.stop();
    t3.cancel();
  }
}
