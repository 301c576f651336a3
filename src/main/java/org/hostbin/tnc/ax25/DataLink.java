package org.hostbin.tnc.ax25;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.Ax25Version;
import org.jspecify.annotations.Nullable;

/**
 * One AX.25 connection, in version 2.0 or 2.2, from the call to its end. Its states are here; the
 * flow of data while it is up is in {@link InformationTransfer}.
 *
 * <pre>
 * State                Event                               Next state
 * DISCONNECTED         connect()                           AWAITING_CONNECTION
 *                      SABM or SABME                       CONNECTED
 * AWAITING_CONNECTION  UA, SABM or SABME                   CONNECTED
 *                      DM or FRMR to SABME                 AWAITING_CONNECTION, with SABM
 *                      DM to SABM, or disconnect()         DISCONNECTED
 * CONNECTED            SABM or SABME                       CONNECTED, reset
 *                      FRMR, or N(R) keeps being wrong     AWAITING_CONNECTION, to reset
 *                      disconnect()                        AWAITING_RELEASE
 *                      DM                                  DISCONNECTED
 * AWAITING_RELEASE     UA, DM, SABM, SABME or disconnect() DISCONNECTED
 * any                  DISC, or N2 tries in vain           DISCONNECTED
 * </pre>
 *
 * <p>DEPARTURE: the specification resets a link on an unexpected UA, an unknown frame or one wrong
 * N(R). Behind a KISS modem those are mostly late answers to a frame that was sent twice, so they
 * are ignored.
 */
public final class DataLink {
  /** One or two frames with an impossible N(R) may be late copies. This many in a row are not. */
  private static final int MAX_WRONG_NR = 3;

  /** No radio answers sooner, so what comes sooner answers an earlier frame. */
  private static final Duration MIN_ROUND_TRIP = Duration.ofMillis(600);

  private enum State {
    DISCONNECTED,
    AWAITING_CONNECTION,
    CONNECTED,
    AWAITING_RELEASE
  }

  private final DataLinkHost host;
  private final Transmitter transmitter;
  private final KnownPeer peer;
  private final Ax25Version wantedVersion;
  private final OutgoingFrames queue = new OutgoingFrames();
  private final AdaptiveRetryTimer t1;
  private LinkAddress address;
  private State state = State.DISCONNECTED;
  private CallAttempts call = new CallAttempts(Ax25Version.AUTO, Ax25Version.AUTO);
  private @Nullable InformationTransfer transfer;
  private boolean weCalled;
  private boolean wasConnected;

  /** Whether the SABM, SABME or DISC of this state is to go out with the next transmission. */
  private boolean commandDue;

  private Duration commandSentAt = Duration.ZERO;
  private int releaseTries;
  private int wrongNrs;

  /**
   * Repeated calls that may still be on their way to the peer. Each would restart its numbering, so
   * its I frames are not taken until it has answered them all, or a frame that we sent later.
   */
  private int callsOnTheWay;

  private boolean droppedEarlyData;

  public DataLink(
      Callsign local, Route route, Ax25Version wantedVersion, KnownPeer peer, DataLinkHost host) {
    this.host = host;
    this.peer = peer;
    this.wantedVersion = wantedVersion;
    address = new LinkAddress(local, route, false);
    transmitter = host.transmitter();
    t1 = new AdaptiveRetryTimer(transmitter.clock(), transmitter.idleChannelClock());
  }

  /**
   * The response to a command from a station with which there is no link, and none is wanted; empty
   * if the frame needs none.
   */
  public static Optional<Frame> answerWithoutLink(Frame frame, int frameBytes) {
    LinkAddress back = LinkAddress.replyingTo(frame);
    boolean poll = frame.control().pollFinal();
    if (!frame.isCommand()) {
      return Optional.empty();
    }
    return switch (frame.control().type()) {
      case UI -> Optional.empty();
      case TEST ->
          Optional.of(
              back.response(
                  FrameType.TEST,
                  poll,
                  frame.info().size() <= Math.max(frameBytes, Frame.MAX_INFO_BYTES)
                      ? frame.info()
                      : Bytes.EMPTY));
      default -> Optional.of(back.response(FrameType.DM, poll, Bytes.EMPTY));
    };
  }

  public boolean isConnected() {
    return state == State.CONNECTED;
  }

  /** Whether the I and S frames of this link have two control bytes. */
  public boolean isExtended() {
    return address.extended();
  }

  public int queuedFrames() {
    return queue.all().size();
  }

  public int retries() {
    int tries = state == State.AWAITING_RELEASE ? releaseTries : call.tries();
    return transfer == null ? Math.max(0, tries - 1) : transfer.sender.retries();
  }

  /** Whether a burst has just gone out that the peer should get the channel to answer. */
  public boolean hasJustPolled() {
    return transfer != null && transfer.sender.hasJustPolled();
  }

  /** Whether the peer has answered all that it had to, so that no further S frame is to come. */
  public boolean isFullyAnswered() {
    return transfer == null || transfer.sender.isFullyAnswered();
  }

  public void connect() {
    weCalled = true;
    startCall(wantedVersion, peer.version(now()));
  }

  private void startCall(Ax25Version wanted, Ax25Version remembered) {
    enter(State.AWAITING_CONNECTION);
    call = new CallAttempts(wanted, remembered);
    requestCommand();
  }

  public void send(Bytes data) {
    queue.add(data);
    if (isConnected()) {
      transmitter.requestChannel();
    }
  }

  /** Discards the queue and sends DISC. Calling it again stops waiting for the peer's answer. */
  public void disconnect() {
    if (transfer != null) {
      transfer.lastAcknowledgement().ifPresent(transmitter::transmit);
      enter(State.AWAITING_RELEASE);
      requestCommand();
    } else if (state != State.DISCONNECTED) {
      // While we call, the peer may have sent a UA that we did not hear, and think that it is
      // connected.
      if (state == State.AWAITING_CONNECTION
          ? call.unanswered() > 0 || wasConnected
          : releaseTries == 0) {
        transmitter.transmit(address.command(FrameType.DISC, Bytes.EMPTY));
      }
      end(LinkEvent.Cause.CLOSED, "disconnected");
    }
  }

  /**
   * Ends the link if {@code frame} is a new call from a station that has acknowledged our greeting
   * and sent nothing. It has restarted, and should get a new link with a new greeting.
   */
  public boolean endIfCalledAnew(Frame frame) {
    boolean anew =
        frame.control().type().isCall()
            && transfer != null
            && !weCalled
            && !transfer.hasReceivedData()
            && queue.acknowledgedBytes() > 0;
    if (anew) {
      end(LinkEvent.Cause.CLOSED, "the station called again");
    }
    return anew;
  }

  public void recheckOwnBusy() {
    if (transfer != null) {
      transfer.recheckOwnBusy();
    }
  }

  /** Takes a frame from the peer. A new link accepts the SABM or SABME given to it. */
  public void receive(Frame frame) {
    ControlField control = frame.control();
    switch (control.type()) {
      case SABM, SABME -> onCall(control);
      case UA -> onUa();
      case DM, FRMR -> onRefusal(control.type());
      case DISC -> {
        respond(state == State.AWAITING_CONNECTION ? FrameType.DM : FrameType.UA, control);
        // While we call, a DISC is left over from an earlier link.
        if (state != State.AWAITING_CONNECTION || wasConnected) {
          end(LinkEvent.Cause.CLOSED, "disconnected");
        }
      }
      case TEST ->
          answerWithoutLink(frame, host.parameters().frameBytes()).ifPresent(transmitter::transmit);
      case I, RR, RNR, REJ, SREJ, XID -> {
        if (state == State.AWAITING_CONNECTION
            && !call.isExtended()
            && VersionProbe.isResponse(frame)) {
          peer.setVersion(Ax25Version.V2_2, now());
          startCall(wantedVersion, Ax25Version.V2_2);
        } else if (transfer != null && isAfterOurCalls(transfer, frame)) {
          onFrameWhileConnected(transfer, frame);
        }
      }
      case UI, UNKNOWN -> {}
    }
  }

  private void onCall(ControlField control) {
    boolean extended = control.type() == FrameType.SABME;
    if (state == State.AWAITING_RELEASE) {
      respond(FrameType.DM, control);
      end(LinkEvent.Cause.CLOSED, "disconnected");
      return;
    } else if (extended && wantedVersion == Ax25Version.V2_0) {
      respond(FrameType.DM, control);
      return;
    } else if (extended) {
      peer.setVersion(Ax25Version.V2_2, now());
    }
    respond(FrameType.UA, control);
    if (transfer != null && isReset(transfer)) {
      reportReset("the link was reset");
    }
    callsOnTheWay = state == State.AWAITING_CONNECTION ? call.unanswered() : 0;
    establish(extended);
  }

  /**
   * Before any data has come, a second call only means that our UA was lost or late. A greeting
   * that the caller has not acknowledged is then simply sent again.
   */
  private boolean isReset(InformationTransfer up) {
    return up.hasReceivedData() || (weCalled && !queue.sent().isEmpty());
  }

  /** What was queued for the link as it was must not be taken for an answer to what comes next. */
  private void reportReset(String reason) {
    host.report(new LinkEvent.Disturbed(reason, true));
    if (!queue.isEmpty()) {
      queue.discardAll();
      host.report(new LinkEvent.Acknowledged(queue.acknowledgedBytes()));
    }
  }

  private void onUa() {
    if (state == State.AWAITING_CONNECTION && call.unanswered() > 0) {
      if (call.isExtended() || peer.version(now()) != Ax25Version.V2_0) {
        peer.setVersion(call.isExtended() ? Ax25Version.V2_2 : Ax25Version.V2_0, now());
      }
      callsOnTheWay = call.unanswered() - 1;
      establish(call.isExtended());
    } else if (state == State.AWAITING_RELEASE && releaseTries > 0) {
      end(LinkEvent.Cause.CLOSED, "disconnected");
    } else if (callsOnTheWay > 0) {
      callsOnTheWay--;
    }
  }

  private void onRefusal(FrameType type) {
    if (state == State.AWAITING_CONNECTION) {
      onRefusedCall();
    } else if (type == FrameType.DM) {
      end(LinkEvent.Cause.CLOSED, "disconnected");
    } else if (transfer != null) {
      peer.rejectsXid |= transfer.negotiation.awaitsResponse();
      reset("a frame was rejected and the link reset");
    }
  }

  private void onRefusedCall() {
    if (call.unanswered() == 0) {
      return;
    }
    switch (call.refused(now().minus(commandSentAt).compareTo(MIN_ROUND_TRIP) < 0)) {
      case NO_VERSION_2_2 -> {
        t1.stop();
        requestCommand();
      }
      case ANSWERS_EARLIER_FRAME -> {}
      case BUSY -> {
        if (wasConnected) {
          end(LinkEvent.Cause.CLOSED, "disconnected");
        } else {
          end(
              LinkEvent.Cause.REFUSED,
              call.isExtended()
                  ? "the station is busy, or has no AX.25 2.2"
                  : "the station is busy");
        }
      }
    }
  }

  private void reset(String reason) {
    reportReset(reason);
    startCall(wantedVersion, address.extended() ? Ax25Version.V2_2 : Ax25Version.V2_0);
  }

  private void establish(boolean extended) {
    enter(State.CONNECTED);
    address = new LinkAddress(address.local(), address.route(), extended);
    queue.renumber();
    transfer = new InformationTransfer(address, host, queue, peer, weCalled, this::giveUp);
    if (!wasConnected) {
      wasConnected = true;
      host.report(new LinkEvent.Connected(false));
    }
    transmitter.requestChannel();
  }

  /**
   * Frames keep their order on the way, so an answer to a later frame shows that no call is left.
   */
  private boolean isAfterOurCalls(InformationTransfer up, Frame frame) {
    ControlField control = frame.control();
    if ((control.hasNr() && control.nr() != 0) || (!frame.isCommand() && control.pollFinal())) {
      callsOnTheWay = 0;
    }
    if (callsOnTheWay > 0 && control.type() == FrameType.I) {
      droppedEarlyData = true;
      up.sender.elicitAnswer();
      return false;
    } else if (callsOnTheWay == 0 && droppedEarlyData) {
      droppedEarlyData = false;
      up.requestDroppedFrames();
    }
    return true;
  }

  private void onFrameWhileConnected(InformationTransfer up, Frame frame) {
    if (frame.control().type() == FrameType.XID) {
      up.heardXid(frame);
    } else if (up.sender.isValidNr(frame.control().nr())) {
      wrongNrs = 0;
      up.heard(frame);
    } else if (frame.control().pollFinal()
        && !queue.wasValidNr(frame.control().nr(), address.modulus())
        && ++wrongNrs >= MAX_WRONG_NR) {
      reset("the stations lost count of the frames, and the link was reset");
    }
  }

  /** Called when the channel is free, a moment before {@link #takeFrames}. */
  public void planBurst() {
    if (transfer != null) {
      transfer.sender.planBurst();
    }
  }

  /**
   * Builds the frames to transmit now.
   *
   * @param bits the room that is left in this transmission
   * @param mayPoll false if another link's burst is to be answered first
   */
  public List<Frame> takeFrames(long bits, boolean mayPoll) {
    if (transfer != null) {
      return transfer.takeFrames(bits, mayPoll);
    } else if (!commandDue) {
      return List.of();
    }
    commandDue = false;
    commandSentAt = now();
    FrameType type =
        state == State.AWAITING_RELEASE
            ? FrameType.DISC
            : call.next(host.parameters().isLastTry(call.tries() + 1));
    releaseTries += type == FrameType.DISC ? 1 : 0;
    t1.set(host.parameters().t1().multipliedBy(address.hops()), tries(), this::t1Expired);
    Frame command = address.command(type, Bytes.EMPTY);
    return type == FrameType.SABM && call.takeProbe()
        ? List.of(VersionProbe.command(address), command)
        : List.of(command);
  }

  private int tries() {
    return state == State.AWAITING_RELEASE ? releaseTries : call.tries();
  }

  private void t1Expired() {
    if (!host.parameters().isLastTry(tries())) {
      requestCommand();
    } else if (state == State.AWAITING_RELEASE) {
      end(LinkEvent.Cause.CLOSED, "disconnected");
    } else {

      end(LinkEvent.Cause.FAILED, wasConnected ? "link failure" : "no answer");
    }
  }

  /** The peer may still hear us, so it is told. */
  private void giveUp() {
    respond(FrameType.DM, ControlField.unnumbered(FrameType.DM, false));
    end(LinkEvent.Cause.FAILED, "link failure");
  }

  private void requestCommand() {
    commandDue = true;
    transmitter.requestChannel();
  }

  private void respond(FrameType type, ControlField command) {
    transmitter.transmit(address.response(type, command.pollFinal(), Bytes.EMPTY));
  }

  private void enter(State next) {
    state = next;
    commandDue = false;
    wrongNrs = 0;
    t1.stop();
    if (transfer != null) {
      transfer.stop();
      transfer = null;
    }
  }

  private void end(LinkEvent.Cause cause, String reason) {
    enter(State.DISCONNECTED);
    host.report(new LinkEvent.Ended(cause, reason));
  }

  private Duration now() {
    return transmitter.clock().now();
  }
}
