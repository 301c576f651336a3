package org.hostbin.tnc.builtin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.RetryTimer;
import org.hostbin.tnc.builtin.FirmwareLinkHost.Change;

/**
 * One AX.25 2.0 connection as a host-mode TNC runs it, with the habits of TheFirmware, for the
 * simulated TNC. hostbin's own link layer, which goes on the air, is {@link
 * org.hostbin.tnc.ax25.DataLink}.
 *
 * <pre>
 * State                Event                               Next state
 * DISCONNECTED         SABM                                CONNECTED
 * AWAITING_CONNECTION  UA or SABM                          CONNECTED
 *                      disconnect()                        DISCONNECTED
 * CONNECTED            T1 or T3 expires                    TIMER_RECOVERY
 *                      SABM                                CONNECTED, reset
 *                      FRMR                                AWAITING_CONNECTION
 *                      bad control field, length or N(R)   FRAME_REJECT
 *                      disconnect(), once the queue drains AWAITING_RELEASE
 * TIMER_RECOVERY       RR, RNR or REJ response with F bit  CONNECTED
 *                      UA                                  AWAITING_CONNECTION
 *                      the events of CONNECTED             as from CONNECTED
 * FRAME_REJECT         SABM                                CONNECTED, reset
 *                      disconnect()                        AWAITING_RELEASE
 * AWAITING_RELEASE     UA, SABM or disconnect()            DISCONNECTED
 * any                  connect()                           AWAITING_CONNECTION
 *                      DISC, DM, or N2 tries unanswered    DISCONNECTED
 * </pre>
 *
 * <p>I frames go out in bursts of up to one window, and a new burst starts only when the last is
 * fully acknowledged. I and S frames are built when the transmitter is keyed, so they never carry a
 * stale N(R). T3 counts only time in which the radio channel is idle.
 */
final class FirmwareLink {
  private static final int FRMR_UNDEFINED_CONTROL = 0x01;
  private static final int FRMR_INVALID_NR = 0x08;

  /**
   * DEPARTURE: in FRMR the specification marks an overlong frame with bit 2 (Y). TheFirmware, the
   * common TNC2 firmware, sets bits 0 and 1, and counts the frame in the V(R) it reports.
   */
  private static final int FRMR_TOO_LONG = 0x03;

  /** Named as in the state diagrams of AX.25 2.2, except that only 2.0 has FRAME_REJECT. */
  enum State {
    DISCONNECTED,
    AWAITING_CONNECTION,
    CONNECTED,
    TIMER_RECOVERY,
    FRAME_REJECT,
    AWAITING_RELEASE
  }

  /** Independent conditions within CONNECTED and TIMER_RECOVERY. A reset clears them all. */
  enum Condition {
    /** The peer's last S frame was RNR. */
    PEER_RECEIVER_BUSY,
    /** Our last S frame was RNR, so the peer must be told when there is room again. */
    OWN_RECEIVER_BUSY,
    /** An I frame is missing and REJ has been queued or sent, which is done once for each gap. */
    REJECT_EXCEPTION,
    /** Not in the specification: the last burst ended with the P bit, and no F bit has come. */
    BURST_POLLED
  }

  /**
   * How far the link has ever got. It survives a reset, and decides how DM and SABM are reported.
   */
  private enum History {
    NEVER_CONNECTED,
    ESTABLISHED,
    DATA_RECEIVED
  }

  /** What is to go out when the transmitter is next keyed. */
  private enum PendingFrame {
    ACKNOWLEDGEMENT,
    REJECT,
    FINAL,
    POLL,
    BURST
  }

  /** A snapshot of the link; {@code unsent} and {@code unacknowledged} count I frames. */
  record Status(
      State state, Set<Condition> conditions, int unsent, int unacknowledged, int tries) {}

  private final Callsign local;
  private final Route route;
  private final FirmwareLinkHost host;

  private final RetryTimer t1;
  private final Alarm t2;
  private final Alarm t3;
  private final SendQueue queue = new SendQueue();
  private final Set<Condition> conditions = EnumSet.noneOf(Condition.class);
  private final Set<PendingFrame> pending = EnumSet.noneOf(PendingFrame.class);
  private State state = State.DISCONNECTED;
  private History history = History.NEVER_CONNECTED;
  private int vr;
  private int tries;
  private boolean disconnectWhenDrained;
  private Bytes frmrInfo = Bytes.EMPTY;

  FirmwareLink(
      Callsign local,
      Route route,
      FirmwareLinkHost host,
      Scheduler clock,
      Scheduler idleChannelClock) {
    this.local = local;
    this.route = route;
    this.host = host;

    t1 = new RetryTimer(clock, idleChannelClock);
    t2 = new Alarm(clock);
    t3 = new Alarm(idleChannelClock);
  }

  Route route() {
    return route;
  }

  Status status() {
    int unsent = queue.all().size() - queue.inFlight();
    return new Status(state, Set.copyOf(conditions), unsent, queue.inFlight(), tries);
  }

  Collection<Bytes> queuedFrames() {
    return queue.all();
  }

  /** Calls the peer. On a live link this is a reset. */
  void connect() {
    enter(State.AWAITING_CONNECTION);
    sendAndAwaitResponse();
  }

  void send(Bytes info) {
    queue.add(info);
    advance();
  }

  /**
   * Disconnects. Calling again escalates: the first call sends DISC once the queue has drained, the
   * second discards the queue and sends DISC now, the third stops waiting for UA.
   */
  void disconnect() {
    if (state == State.AWAITING_CONNECTION) {
      // The peer may have sent a UA that we did not hear, and think that it is connected.
      sendCommand(FrameType.DISC);
      end(Change.DISCONNECTED);
    } else if (state == State.AWAITING_RELEASE) {
      end(Change.DISCONNECTED);
    } else if (isConnected() && !disconnectWhenDrained && !queue.isEmpty()) {
      disconnectWhenDrained = true;
    } else {
      enter(State.AWAITING_RELEASE);
      sendAndAwaitResponse();
    }
  }

  /** If we have sent RNR and now have room again, sends RR. */
  void recheckOwnBusy() {
    if (isConnected() && is(Condition.OWN_RECEIVER_BUSY) && !host.isBusy()) {
      conditions.remove(Condition.OWN_RECEIVER_BUSY);
      requestTransmission(PendingFrame.ACKNOWLEDGEMENT);
    }
  }

  /** Takes a frame from the peer. A new link accepts the SABM given to it. */
  void receive(Frame frame) {
    ControlField control = frame.control();
    switch (control.type()) {
      case SABM -> onSabm(control);
      case DISC -> {
        sendResponse(
            state == State.AWAITING_CONNECTION ? FrameType.DM : FrameType.UA,
            control.pollFinal(),
            Bytes.EMPTY);
        end(Change.DISCONNECTED);
      }
      case UA -> onUa();
      case DM -> end(history == History.NEVER_CONNECTED ? Change.REFUSED : Change.DISCONNECTED);
      case FRMR -> {
        if (isConnected()) {
          host.changed(Change.FRAME_REJECTED_BY_PEER, frame.info().take(3));
          connect();
        }
      }
      case UI -> {}
      case I, RR, RNR, REJ, SREJ, SABME, XID, TEST, UNKNOWN -> {
        if (isConnected()) {
          onFrameWhileConnected(frame);
        }
      }
    }
  }

  private void onSabm(ControlField control) {
    if (state == State.AWAITING_RELEASE) {
      sendResponse(FrameType.DM, control.pollFinal(), Bytes.EMPTY);
      end(Change.DISCONNECTED);
      return;
    }
    sendResponse(FrameType.UA, control.pollFinal(), Bytes.EMPTY);
    if (state == State.DISCONNECTED || state == State.AWAITING_CONNECTION) {
      host.changed(Change.CONNECTED, Bytes.EMPTY);
    } else if (history == History.DATA_RECEIVED) {
      // Before any data, a second SABM only means that our UA was lost.
      host.changed(Change.RESET_BY_PEER, Bytes.EMPTY);
    }
    establish();
  }

  private void onUa() {
    if (state == State.AWAITING_CONNECTION) {
      host.changed(Change.CONNECTED, Bytes.EMPTY);
      establish();
    } else if (state == State.AWAITING_RELEASE) {
      end(Change.DISCONNECTED);
    } else if (state == State.TIMER_RECOVERY) {
      host.changed(Change.RESET_BY_US, Bytes.EMPTY);
      connect();
    }
  }

  private void establish() {
    enter(State.CONNECTED);
    if (history == History.NEVER_CONNECTED) {
      history = History.ESTABLISHED;
    }
    vr = 0;
    queue.renumber();
    advance();
  }

  private void onFrameWhileConnected(Frame frame) {
    ControlField control = frame.control();
    if (!control.hasNr() || control.type() == FrameType.SREJ) {
      sendFrameReject(frame, FRMR_UNDEFINED_CONTROL);
    } else if (frame.info().size() > Frame.MAX_INFO_BYTES) {
      vr = control.ns() == vr ? (vr + 1) % 8 : vr;
      sendFrameReject(frame, FRMR_TOO_LONG);
    } else if (!queue.isValidNr(control.nr())) {
      sendFrameReject(frame, FRMR_INVALID_NR);
    } else {
      boolean progress = queue.acknowledge(control.nr());

      if (progress && state == State.CONNECTED) {
        t1.cancel();
        tries = Math.min(1, queue.inFlight());
      }
      if (control.type() == FrameType.I) {
        onInformation(frame);
      } else {
        onSupervisory(frame);
      }
      if (frame.isCommand() && control.pollFinal()) {
        requestTransmission(PendingFrame.FINAL);
      }
      advance();
    }
  }

  private void onInformation(Frame frame) {
    if (host.isBusy()) {
      requestTransmission(PendingFrame.ACKNOWLEDGEMENT);
    } else if (frame.control().ns() == vr) {
      vr = (vr + 1) % 8;
      conditions.remove(Condition.REJECT_EXCEPTION);
      history = History.DATA_RECEIVED;
      pending.remove(PendingFrame.REJECT);
      if (!disconnectWhenDrained) {
        host.received(frame.pid(), frame.info());
      }
      if (!host.parameters().fewerTurnarounds()) {
        // TheFirmware acknowledges T2 after the last I frame, even if T2 expired between two.
        pending.remove(PendingFrame.ACKNOWLEDGEMENT);
      }
      t2.set(host.parameters().t2(), () -> requestTransmission(PendingFrame.ACKNOWLEDGEMENT));
    } else if (!is(Condition.REJECT_EXCEPTION)) {
      conditions.add(Condition.REJECT_EXCEPTION);
      requestTransmission(PendingFrame.REJECT);
    }
  }

  private void onSupervisory(Frame frame) {
    FrameType type = frame.control().type();
    boolean wasBusy = is(Condition.PEER_RECEIVER_BUSY);
    set(Condition.PEER_RECEIVER_BUSY, type == FrameType.RNR);

    boolean polled = state == State.TIMER_RECOVERY || is(Condition.BURST_POLLED);
    boolean answersPoll = polled && !frame.isCommand() && frame.control().pollFinal();
    if (answersPoll || (state == State.CONNECTED && (type != FrameType.RR || wasBusy))) {
      state = State.CONNECTED;
      conditions.remove(Condition.BURST_POLLED);
      tries = 0;
      t1.cancel();
      pending.remove(PendingFrame.POLL);
      queue.rewind();
    }
  }

  private void sendFrameReject(Frame frame, int reason) {
    int sequenceNumbers = vr << 5 | (frame.isCommand() ? 0 : 0x10) | queue.vs() << 1;
    frmrInfo = Bytes.of(frame.control().bits(), sequenceNumbers, reason);
    host.changed(Change.FRAME_REJECTED_BY_US, frmrInfo);
    enter(State.FRAME_REJECT);
    sendAndAwaitResponse();
  }

  /** Starts a burst or the disconnect if one is possible, and keeps the right timer running. */
  private void advance() {
    if (state != State.CONNECTED) {
      return;
    }
    if (queue.isEmpty() && disconnectWhenDrained) {
      disconnect();
    } else if (queue.isEmpty()) {
      t1.cancel();
      Duration idle = host.parameters().t3();
      if (!idle.isZero()) {
        t3.set(idle, this::sendAndAwaitResponse);
      }
    } else {
      t3.cancel();
      if (queue.inFlight() == 0 && !is(Condition.PEER_RECEIVER_BUSY)) {
        queue.startBurst(host.parameters().window());
        requestTransmission(PendingFrame.BURST);
        tries = startT1() ? 1 : 0;
      } else if (!t1.isSet()) {
        startT1();
      }
    }
  }

  private boolean startT1() {
    Optional<Duration> wait = host.parameters().t1();
    wait.map(oneHop -> oneHop.multipliedBy(route.via().size() + 1L))
        .ifPresent(minimum -> t1.set(minimum, this::sendAndAwaitResponse));
    return wait.isPresent();
  }

  /** Sends the SABM, DISC, FRMR or poll that this state needs answered; gives up after N2 tries. */
  private void sendAndAwaitResponse() {
    int maxTries = host.parameters().maxTries();
    if (maxTries > 0 && tries >= maxTries) {
      end(state == State.AWAITING_RELEASE ? Change.DISCONNECTED : Change.FAILED);
      return;
    }
    tries++;
    switch (state) {
      case AWAITING_CONNECTION -> sendCommand(FrameType.SABM);
      case AWAITING_RELEASE -> sendCommand(FrameType.DISC);
      case FRAME_REJECT -> sendResponse(FrameType.FRMR, false, frmrInfo);
      case CONNECTED, TIMER_RECOVERY -> {
        state = State.TIMER_RECOVERY;
        requestTransmission(PendingFrame.POLL);
      }
      case DISCONNECTED -> throw new IllegalStateException("a timer outlived its link");
    }
    startT1();
  }

  /** Builds the I and S frames to transmit now. Call it when the transmitter is keyed. */
  List<Frame> takeFrames() {
    List<Frame> frames = new ArrayList<>();
    boolean busy = host.isBusy();
    List<Frame> burst =
        pending.contains(PendingFrame.BURST) && queue.inFlight() > 0 ? takeBurst() : List.of();
    boolean piggybacked = !burst.isEmpty() && !busy && !is(Condition.OWN_RECEIVER_BUSY);
    FrameType rrOrRnr = busy ? FrameType.RNR : FrameType.RR;
    if (pending.contains(PendingFrame.FINAL)
        || pending.contains(PendingFrame.REJECT)
        || (pending.contains(PendingFrame.ACKNOWLEDGEMENT) && !piggybacked)) {
      FrameType type = pending.contains(PendingFrame.REJECT) && !busy ? FrameType.REJ : rrOrRnr;
      ControlField control =
          ControlField.supervisory(type, vr, pending.contains(PendingFrame.FINAL));
      frames.add(Frame.response(local, route, control, Bytes.EMPTY));
    }
    if (pending.contains(PendingFrame.POLL)) {
      frames.add(
          Frame.command(local, route, ControlField.supervisory(rrOrRnr, vr, true), Bytes.EMPTY));
    }
    if (!frames.isEmpty()) {
      set(Condition.OWN_RECEIVER_BUSY, busy);
    }
    frames.addAll(burst);
    if (!frames.isEmpty()) {
      t2.cancel();
    }
    pending.clear();
    return frames;
  }

  /**
   * With {@code fewerTurnarounds}, frames queued since the burst began are added to it, and its
   * last frame has the P bit, so that any peer answers at once and a loss shows without waiting for
   * T1. If no more than one full frame of data is queued, P is left off: the peer may be about to
   * reply to that data, and its I frame can carry the acknowledgement.
   */
  private List<Frame> takeBurst() {
    FirmwareLinkHost.Parameters parameters = host.parameters();
    if (parameters.fewerTurnarounds()) {
      queue.startBurst(parameters.window());
    }

    boolean poll = parameters.fewerTurnarounds() && queue.bytes() > Frame.MAX_INFO_BYTES;
    set(Condition.BURST_POLLED, poll);
    return queue.burst(local, route, vr, poll);
  }

  private void requestTransmission(PendingFrame frame) {
    pending.add(frame);
    host.requestChannel();
  }

  private boolean isConnected() {
    return state == State.CONNECTED || state == State.TIMER_RECOVERY;
  }

  private boolean is(Condition condition) {
    return conditions.contains(condition);
  }

  private void set(Condition condition, boolean holds) {
    if (holds) {
      conditions.add(condition);
    } else {
      conditions.remove(condition);
    }
  }

  private void enter(State next) {
    state = next;

    tries = 0;
    conditions.clear();
    queue.rewind();
    pending.clear();
    t1.cancel();
    t2.cancel();
    t3.cancel();
  }

  private void end(Change change) {
    enter(State.DISCONNECTED);
    host.changed(change, Bytes.EMPTY);
  }

  private void sendCommand(FrameType type) {
    host.transmit(Frame.command(local, route, ControlField.unnumbered(type, true), Bytes.EMPTY));
  }

  private void sendResponse(FrameType type, boolean isFinal, Bytes info) {
    host.transmit(Frame.response(local, route, ControlField.unnumbered(type, isFinal), info));
  }
}
