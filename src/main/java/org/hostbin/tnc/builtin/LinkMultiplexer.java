package org.hostbin.tnc.builtin;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.hostbin.base.PausableScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * Owns the built-in TNC's channels. It hands each frame heard to its link, answers calls, digipeats
 * and monitors, and collects every link's frames for transmission.
 */
final class LinkMultiplexer implements Radio.Listener {
  /** Bounds the queue of unnumbered and digipeated frames, which other stations could flood. */
  private static final int MAX_QUEUED_FRAMES = 128;

  final TncModel model;
  final Scheduler clock;
  final PausableScheduler idleChannelClock;
  final ParameterValues settings = new ParameterValues();
  final HostQueue channelZero = new HostQueue(0);
  final List<LinkChannel> channels = new ArrayList<>();
  final CommonCommands common;

  private final Radio radio;
  private final Predicate<String> printInTerminalMode;
  private final List<Frame> transmitQueue = new ArrayList<>();

  /**
   * {@code printInTerminalMode} prints a message and returns true, or returns false in host mode.
   */
  LinkMultiplexer(
      TncModel model, Radio radio, Scheduler clock, Predicate<String> printInTerminalMode) {
    this.model = model;
    this.radio = radio;
    this.clock = clock;
    this.printInTerminalMode = printInTerminalMode;
    idleChannelClock = new PausableScheduler(clock);
    common = new CommonCommands(model.channels(), () -> links().size(), clock);
    for (int number = 1; number <= model.channels(); number++) {
      channels.add(new LinkChannel(number, this, !model.calledTimerUnset()));
    }
    radio.attach(this);
  }

  List<FirmwareLink> links() {
    return channels.stream().flatMap(channel -> channel.link().stream()).toList();
  }

  int freeBuffers() {
    int used = channelZero.buffersUsed();
    for (LinkChannel channel : channels) {
      used += channel.isIdle() && channel.queue.isEmpty() ? 0 : channel.buffersUsed();
    }
    return Math.max(0, model.buffers() - used);
  }

  void report(HostQueue queue, String status) {
    String text = common.stamped(status);
    // Each refused call is reported on channel 0. If no host is polling, those reports must not
    // fill the memory.
    boolean hasRoom = queue != channelZero || freeBuffers() >= BufferPool.NEEDED_TO_MONITOR;
    if (!printInTerminalMode.test("* " + text + " *\007") && hasRoom) {
      queue.add(Reply.Code.STATUS, Bytes.ofLatin1(text));
    }
  }

  void transmit(Frame frame) {
    if (transmitQueue.size() < MAX_QUEUED_FRAMES) {
      transmitQueue.add(frame);
      requestChannel();
    }
  }

  void requestChannel() {
    radio.requestChannel();
  }

  @Override
  public Radio.Access access() {
    return new Radio.Access(
        settings.time(Parameter.TX_DELAY),
        settings.get(Parameter.PERSISTENCE),
        settings.time(Parameter.SLOT_TIME));
  }

  @Override
  public List<Bytes> takeFrames() {
    List<Frame> frames = new ArrayList<>(transmitQueue);
    transmitQueue.clear();
    links().forEach(link -> frames.addAll(link.takeFrames()));
    if (settings.get(Parameter.TRANSMIT) == 0) {
      return List.of();
    }
    frames.forEach(this::monitor);
    return frames.stream().map(Frame::encode).toList();
  }

  @Override
  public void setChannelBusy(boolean occupied) {
    idleChannelClock.setPaused(occupied);
  }

  @Override
  public void heard(Bytes bytes) {
    Frame.decode(bytes).ifPresent(this::heard);
  }

  private void heard(Frame frame) {
    monitor(frame);
    if (frame.nextDigipeater().isEmpty()) {
      channels.stream()
          .filter(channel -> channel.isLinkBetween(frame.route().destination(), frame.source()))
          .findFirst()
          .flatMap(LinkChannel::link)
          .ifPresentOrElse(link -> link.receive(frame), () -> heardWithoutLink(frame));
    } else if (frame.nextDigipeater().equals(settings.mycall)
        && settings.get(Parameter.DIGIPEAT) == 1) {
      transmit(frame.repeatedOnce());
    }
  }

  private void heardWithoutLink(Frame frame) {
    Callsign local = frame.route().destination();
    ControlField control = frame.control();
    if (!frame.isCommand()
        || control.type() == FrameType.UI
        || channels.stream().noneMatch(channel -> channel.hasCallsign(local))) {
      return;
    }
    if (control.type() == FrameType.SABM) {
      Optional<LinkChannel> free =
          channels.stream().filter(one -> one.isIdle() && one.hasCallsign(local)).findFirst();
      if (free.isPresent()
          && links().size() < common.maxLinks()
          && freeBuffers() >= BufferPool.NEEDED_TO_ACCEPT_CALLS) {
        free.get().open(frame.routeBack()).receive(frame);
        return;
      }
      report(channelZero, "CONNECT REQUEST fm " + frame.routeBack());
    }
    // This also answers the SABME of AX.25 2.2, whose sender then calls again with SABM at once.
    ControlField dm = ControlField.unnumbered(FrameType.DM, control.pollFinal());
    transmit(Frame.response(local, frame.routeBack(), dm, Bytes.EMPTY));
  }

  private void monitor(Frame frame) {
    boolean anyLinkUp = !common.monitorMode().equals("N") && !links().isEmpty();
    if (!FrameMonitor.shows(common.monitorMode(), frame, anyLinkUp)
        || freeBuffers() < BufferPool.NEEDED_TO_MONITOR) {
      return;
    }
    String header = common.monitorHeader(frame);
    if (printInTerminalMode.test(header)) {
      return;
    }
    if (frame.info().isEmpty()) {
      channelZero.add(Reply.Code.MONITOR_HEADER, Bytes.ofLatin1(header));
    } else {
      channelZero.add(Reply.Code.MONITOR_HEADER_WITH_PAYLOAD, Bytes.ofLatin1(header));
      channelZero.add(Reply.Code.MONITOR_PAYLOAD, frame.info().take(Request.MAX_BODY_BYTES));
    }
  }
}
