package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hostbin.base.Alarm;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.tnc.adapt.FrameSizer;
import org.jspecify.annotations.Nullable;

/**
 * A link while it is up. It hands each I, S and XID frame to the sending or the receiving half, and
 * puts together what both have to transmit. A reset replaces it with a new one.
 */
final class InformationTransfer {
  final BurstSender sender;
  final Negotiation negotiation;

  private final LinkAddress address;
  private final DataLinkHost host;
  private final IncomingFrames incoming;
  private final KnownPeer peer;
  private final boolean weCalled;
  private final Alarm t2;
  private boolean acknowledgementDue;
  private boolean finalDue;
  private boolean saidBusy;
  private boolean receivedAny;
  private int bytesSinceAnswer;
  private @Nullable Xid xidResponse;

  /** The XID exchange is the first that is long enough to show the bit rate. */
  private Duration xidSentAt = Duration.ZERO;

  private long bitsSinceXid;

  InformationTransfer(
      LinkAddress address,
      DataLinkHost host,
      OutgoingFrames queue,
      KnownPeer peer,
      boolean weCalled,
      Runnable onFailure) {
    this.address = address;
    this.host = host;
    this.peer = peer;
    this.weCalled = weCalled;
    negotiation = new Negotiation(address.extended());
    peer.takeEarlyOffer()
        .ifPresent(offer -> negotiation.respond(offer, host.parameters().frameBytes()));
    PlainDataFilter plainData =
        new PlainDataFilter(
            data -> host.report(new LinkEvent.Received(data)),
            reason -> host.report(new LinkEvent.Disturbed(reason, false)));
    incoming = new IncomingFrames(address, negotiation, plainData);
    sender = new BurstSender(address, host, queue, negotiation, peer, onFailure);
    t2 = new Alarm(host.transmitter().clock());
  }

  boolean hasReceivedData() {
    return receivedAny;
  }

  /** Takes an I or S frame whose N(R) is valid. */
  void heard(Frame frame) {
    sender.heard(frame);
    // A frame that acknowledges ours began after the XID that went with them.
    bitsSinceXid +=
        negotiation.awaitsResponse() && frame.control().nr() != 0
            ? address.bitsOnAllHops(frame)
            : 0;
    if (frame.control().type() == FrameType.I) {
      heardInformation(frame);
    }
    if (frame.isCommand() && frame.control().pollFinal()) {
      finalDue = true;
      host.transmitter().requestChannel();
    }
  }

  private void heardInformation(Frame frame) {
    if (host.isBusy()) {
      saidBusy = false;
      acknowledge();
      return;
    }
    receivedAny = true;
    incoming.accept(frame);
    bytesSinceAnswer += frame.info().size();
    // A hostbin ends a long burst with a poll. An answer before that would be out of date.
    boolean pollWillCome =
        negotiation.peerIsHostbin()
            && (bytesSinceAnswer >= Frame.MAX_INFO_BYTES || incoming.hasGap());
    if (pollWillCome) {
      acknowledgementDue = false;
      t2.cancel();
    } else {
      acknowledgementDue = true;
      t2.set(host.parameters().t2(), this::acknowledge);
    }
  }

  private void acknowledge() {
    acknowledgementDue = true;
    host.transmitter().requestChannel();
  }

  /** Has the peer send again the I frames that were passed over. */
  void requestDroppedFrames() {
    incoming.noteDropped();
    acknowledge();
  }

  /** If the peer was told that we are busy and there is room again, tells it so. */
  void recheckOwnBusy() {
    if (saidBusy && !host.isBusy()) {
      requestDroppedFrames();
    }
  }

  void heardXid(Frame frame) {
    Xid xid = Xid.decode(frame.info());

    if (!frame.isCommand()) {
      negotiation.vrBeforeRecut(xid).ifPresent(sender::recut);
      if (negotiation.accept(xid)) {
        host.transmitter().confirmed(xidSentAt, bitsSinceXid + address.bitsOnAllHops(frame));
        sender.heardAnswerToLaterFrame();
      }
    } else if (Negotiation.isRecutCommand(xid)) {
      xidResponse = negotiation.respondToRecut(xid, incoming);
    } else {
      xidResponse = negotiation.respond(xid, host.parameters().frameBytes());
    }
    host.transmitter().requestChannel();
  }

  /**
   * Builds the frames to transmit now, so that none carries a stale N(R). The peer cannot tell when
   * a transmission is over unless its last frame has the P or F bit, so such a frame goes last.
   */
  List<Frame> takeFrames(long bits, boolean mayPoll) {
    FrameType rrOrRnr = host.isBusy() ? FrameType.RNR : FrameType.RR;
    boolean mustAnswer =
        finalDue || (acknowledgementDue && (incoming.hasGap() || saidBusy || host.isBusy()));
    sender.splitFrameThatFitsNoBurst();
    boolean mayAskXid =
        negotiation.wantsCommand() && !peer.rejectsXid && sender.hasRoomForSecondFrame();
    int otherFrames = (mustAnswer ? 1 : 0) + (xidResponse != null || mayAskXid ? 1 : 0);
    List<Integer> due = sender.dueIndexes(bits - FrameSizer.bitsOf(0), otherFrames);
    if (due.isEmpty() && !sender.dueIndexes(host.transmitter().burstBits(), 0).isEmpty()) {
      // Other frames have taken the room, so the burst goes in the next transmission.
      host.transmitter().requestChannel();
    }
    boolean polls = !due.isEmpty() && sender.wouldPoll(due);
    boolean sendsBurst = !due.isEmpty() && (mayPoll || !polls);
    // The peer would hear nothing while a long first frame is on the air, and would poll.
    boolean piggybacked =
        sendsBurst && (xidResponse == null || !polls) && !sender.startsWithLongFrame(due);
    List<Frame> frames = new ArrayList<>();
    if (mustAnswer || (acknowledgementDue && !piggybacked)) {
      frames.addAll(takeAnswer());
    }
    List<Frame> xid =
        takeXid(
            mayAskXid
                && (sendsBurst ? weCalled || polls : finalDue && negotiation.awaitsResponse()));
    List<Frame> burst =
        sendsBurst
            ? sender.takeBurst(
                due,
                frames.size() + (polls ? xid.size() : 0),
                xid.stream().anyMatch(Frame::isCommand),
                rrOrRnr,
                incoming.vr())
            : List.of();
    frames.addAll(polls ? xid : burst);
    if (!xid.isEmpty() && xid.get(0).isCommand()) {
      xidSentAt = host.transmitter().clock().now();
      bitsSinceXid =
          Stream.concat(xid.stream(), polls ? Stream.empty() : burst.stream())
              .mapToLong(address::bitsOnAllHops)
              .sum();
    }
    frames.addAll(polls ? burst : xid);
    sender.takeCommand(rrOrRnr, incoming.vr()).ifPresent(frames::add);
    if (acknowledgementDue || finalDue) {
      acknowledgementDue = false;
      finalDue = false;
      bytesSinceAnswer = 0;
      t2.cancel();
    }
    return frames;
  }

  private List<Frame> takeAnswer() {
    saidBusy = host.isBusy();
    return saidBusy
        ? List.of(address.answer(FrameType.RNR, incoming.vr(), finalDue, Bytes.EMPTY))
        : incoming.answer(finalDue);
  }

  /**
   * The caller starts the exchange. The called station does so only if it has much to send. A
   * command that is still unanswered is repeated with answers too, since a station that is
   * receiving a file sends no bursts.
   */
  private List<Frame> takeXid(boolean mayStart) {
    Xid response = xidResponse;
    xidResponse = null;
    if (response != null) {
      return List.of(address.response(FrameType.XID, true, response.encode(false)));
    } else if (mayStart) {
      return List.of(
          address.command(
              FrameType.XID, negotiation.command(host.parameters().frameBytes()).encode(true)));
    }
    return List.of();
  }

  /** The acknowledgement that is still owed, so that the peer knows before the link ends. */
  Optional<Frame> lastAcknowledgement() {
    return Optional.of(address.answer(FrameType.RR, incoming.vr(), finalDue, Bytes.EMPTY))
        .filter(any -> acknowledgementDue || finalDue);
  }

  void stop() {
    sender.stop();
    t2.cancel();
  }
}
