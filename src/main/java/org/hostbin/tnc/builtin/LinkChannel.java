package org.hostbin.tnc.builtin;

import static java.util.Objects.requireNonNull;

import java.util.HexFormat;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.jspecify.annotations.Nullable;

/**
 * One link channel of the built-in TNC: its settings, its AX.25 link if any, and its queue for the
 * host.
 */
final class LinkChannel implements FirmwareLinkHost {
  /** The peer is sent RNR once the host has left this many frames unfetched. */
  private static final int MAX_UNREAD_FRAMES = 29;

  final int number;
  final ParameterValues settings = new ParameterValues();
  final HostQueue queue;
  private final LinkMultiplexer multiplexer;
  private @Nullable FirmwareLink link;

  /** False only to imitate the fault that {@link TncModel#calledTimerUnset} describes. */
  private boolean t1Enabled;

  private int pid = Frame.PID_NO_LAYER_3;

  LinkChannel(int number, LinkMultiplexer multiplexer, boolean t1Enabled) {
    this.number = number;
    this.multiplexer = multiplexer;
    this.t1Enabled = t1Enabled;
    queue = new HostQueue(number);
  }

  Optional<FirmwareLink> link() {
    return Optional.ofNullable(link);
  }

  boolean isIdle() {
    return link == null;
  }

  boolean hasCallsign(Callsign local) {
    return settings.mycall.equals(Optional.of(local));
  }

  boolean isLinkBetween(Callsign local, Callsign remote) {
    return link != null && hasCallsign(local) && link.route().destination().equals(remote);
  }

  FirmwareLink open(Route route) {
    pid = Frame.PID_NO_LAYER_3;
    link =
        new FirmwareLink(
            settings.mycall.orElseThrow(),
            route,
            this,
            multiplexer.clock,
            multiplexer.idleChannelClock);
    return link;
  }

  void enableT1() {
    t1Enabled = true;
  }

  int buffersUsed() {
    return queue.buffersUsed()
        + (link == null ? 0 : link.queuedFrames().stream().mapToInt(BufferPool::cost).sum());
  }

  ChannelCounts counts() {
    if (link == null) {
      return new ChannelCounts(queue.statusMessages(), queue.receivedFrames(), 0, 0, 0, 0);
    }
    FirmwareLink.Status status = link.status();
    return new ChannelCounts(
        queue.statusMessages(),
        queue.receivedFrames(),
        status.unsent(),
        status.unacknowledged(),
        status.tries(),
        stateNumber(status));
  }

  /** The link state as WA8DED firmware numbers it in its replies to {@code L} and {@code @S}. */
  private int stateNumber(FirmwareLink.Status status) {
    boolean peerBusy = status.conditions().contains(FirmwareLink.Condition.PEER_RECEIVER_BUSY);
    int busy = (isBusy() ? 1 : 0) + (peerBusy ? 2 : 0);
    return switch (status.state()) {
      case DISCONNECTED -> 0;
      case AWAITING_CONNECTION -> 1;
      case FRAME_REJECT -> 2;
      case AWAITING_RELEASE -> 3;
      case TIMER_RECOVERY -> busy == 0 ? 6 : 9 + busy;
      case CONNECTED -> {
        if (status.conditions().contains(FirmwareLink.Condition.REJECT_EXCEPTION)) {
          yield busy == 0 ? 5 : 12 + busy;
        }
        yield busy == 0 ? 4 : 6 + busy;
      }
    };
  }

  @Override
  public FirmwareLinkHost.Parameters parameters() {
    return new FirmwareLinkHost.Parameters(
        settings.get(Parameter.WINDOW),
        settings.get(Parameter.MAX_TRIES),
        Optional.of(settings.time(Parameter.FRACK).multipliedBy(2)).filter(t1 -> t1Enabled),
        multiplexer.settings.time(Parameter.T2),
        multiplexer.settings.time(Parameter.T3),
        !multiplexer.model.likeFirmware());
  }

  @Override
  public boolean isBusy() {
    return queue.receivedFrames() >= MAX_UNREAD_FRAMES
        || multiplexer.freeBuffers() < BufferPool.NEEDED_TO_RECEIVE;
  }

  @Override
  public void transmit(Frame frame) {
    multiplexer.transmit(frame);
  }

  @Override
  public void requestChannel() {
    multiplexer.requestChannel();
  }

  @Override
  public void received(int framePid, Bytes info) {
    if (framePid != pid) {
      pid = framePid;
      multiplexer.report(queue, "(%d) PID changed to (%02X)".formatted(number, pid));
    }
    queue.add(Reply.Code.DATA, info);
  }

  @Override
  public void changed(Change change, Bytes detail) {
    String words =
        switch (change) {
          case CONNECTED -> "CONNECTED to";
          case DISCONNECTED -> "DISCONNECTED fm";
          case REFUSED -> "BUSY fm";
          case FAILED -> "LINK FAILURE with";
          case RESET_BY_PEER -> "LINK RESET fm";
          case RESET_BY_US -> "LINK RESET to";
          case FRAME_REJECTED_BY_PEER -> "FRAME REJECT fm";
          case FRAME_REJECTED_BY_US -> "FRAME REJECT to";
        };
    FirmwareLink changed = requireNonNull(link);
    String bytes = HexFormat.of().withUpperCase().formatHex(detail.toArray());
    String suffix = detail.isEmpty() ? "" : " (" + bytes + ")";
    multiplexer.report(queue, "(" + number + ") " + words + " " + changed.route() + suffix);
    if (change == Change.DISCONNECTED || change == Change.REFUSED || change == Change.FAILED) {
      link = null;
      settings.copyFrom(multiplexer.settings);
    }
  }
}
