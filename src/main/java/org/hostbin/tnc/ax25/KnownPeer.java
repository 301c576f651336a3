package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.adapt.LossEstimate;
import org.jspecify.annotations.Nullable;

/** What has been learnt about a station and the path to it. It outlives a link, for the redial. */
public final class KnownPeer {
  /** A station that was only off the air looks like one that ignores 2.2, so 2.2 is tried again. */
  private static final Duration VERSION_MEMORY = Duration.ofHours(1);

  final LossEstimate loss = new LossEstimate();
  final ModemQueueLimit modemQueue = new ModemQueueLimit();

  /** The most data that has reached the peer in one frame. */
  int longestArrived;

  /** Whether the peer has answered XID with a frame reject. */
  boolean rejectsXid;

  /** What the peer has offered by XID before its call, for the link that follows. */
  private @Nullable Xid earlyOffer;

  private Ax25Version version = Ax25Version.AUTO;
  private Duration versionLearntAt = Duration.ZERO;

  /**
   * The response to an XID command that comes before the call. Empty if the peer asks for modulo 8,
   * as LinBPQ does: it would take any response for consent to selective reject, which is unsafe
   * with so few numbers. Refused with DM, it calls with AX.25 2.0.
   */
  public Optional<Frame> respondToEarlyXid(Frame command, int frameBytes) {
    Xid offer = Xid.decode(command.info());
    if (offer.functions().filter(functions -> !functions.extended()).isPresent()) {
      return Optional.empty();
    }
    earlyOffer = offer;
    Bytes response = new Negotiation(true).respond(offer, frameBytes).encode(false);
    return Optional.of(
        LinkAddress.replyingTo(command)
            .response(FrameType.XID, command.control().pollFinal(), response));
  }

  Optional<Xid> takeEarlyOffer() {
    Optional<Xid> offer = Optional.ofNullable(earlyOffer);
    earlyOffer = null;
    return offer;
  }

  /** {@code AUTO} if it is not known. */
  Ax25Version version(Duration now) {
    return now.minus(versionLearntAt).compareTo(VERSION_MEMORY) < 0 ? version : Ax25Version.AUTO;
  }

  void setVersion(Ax25Version learnt, Duration now) {
    version = learnt;
    versionLearntAt = now;
  }
}
