package org.hostbin.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.sim.channel.SimulatedModem;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.kiss.KissDecoder;
import org.hostbin.tnc.kiss.KissFrame;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;

/** A {@link SimulatedModem} whose port is watched, and which can have the faults of real modems. */
public final class KissModem implements PortOpener {
  /** Every byte from the host. */
  public final StringBuilder input = new StringBuilder();

  /** Every frame from the host, also those that the modem drops. */
  public final List<Frame> handedOver = new ArrayList<>();

  /** The values that the host has set, by KISS command. */
  public final Map<Integer, Integer> settings = new TreeMap<>();

  /** The most frames that one write has held. */
  public int mostFramesAtOnce;

  /** How many frames were dropped for lack of room. */
  public int overflows;

  public int radioPort;
  public boolean unplugged;

  /** Of the frames in one write, those beyond this many are dropped. */
  public int maxQueuedFrames = Integer.MAX_VALUE;

  /** Frames with a longer information field are dropped. */
  public int maxFrameBytes = Integer.MAX_VALUE;

  public Duration deafUntil = Duration.ZERO;

  /** Passes on what the modem has heard; a test can lose, double or delay it. */
  public BiConsumer<Bytes, Consumer<Bytes>> towardsHost = (frame, deliver) -> deliver.accept(frame);

  private final Radio radio;
  private final Scheduler clock;
  private Port modem;
  private Port host;

  public KissModem(Radio radio, Scheduler clock) {
    this.radio = radio;
    this.clock = clock;
    restart();
  }

  private void restart() {
    modem = new SimulatedModem(radio, 0, Duration.ZERO, clock).newPort();
    listen(
        modem,
        bytes -> {},
        frames -> frames.forEach(frame -> towardsHost.accept(frame.data(), this::heard)));
  }

  public Port newPort() {
    MemoryPort cable = new MemoryPort("the test modem", clock);
    host = cable.farEnd();
    listen(host, bytes -> input.append(bytes.latin1()), this::take);
    return cable;
  }

  private static void listen(
      Port port, Consumer<Bytes> onBytes, Consumer<List<KissFrame>> onFrames) {
    KissDecoder decoder = KissDecoder.ofModem();
    port.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            onBytes.accept(bytes);
            onFrames.accept(decoder.accept(bytes));
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
  }

  private void take(List<KissFrame> frames) {
    int queued = 0;
    mostFramesAtOnce = Math.max(mostFramesAtOnce, frames.size());
    for (KissFrame frame : frames) {
      Optional<Frame> decoded =
          Frame.decode(frame.data()).filter(any -> frame.command() == KissFrame.DATA);
      decoded.ifPresent(handedOver::add);
      if (frame.port() != radioPort || clock.now().compareTo(deafUntil) < 0) {
        continue;
      } else if (frame.command() != KissFrame.DATA && !frame.data().isEmpty()) {
        settings.put(frame.command(), frame.data().at(0));
      }
      if (decoded.isEmpty()
          || (decoded.get().info().size() <= maxFrameBytes && ++queued <= maxQueuedFrames)) {
        modem.write(new KissFrame(0, frame.command(), frame.data()).encode());
      }
    }
    overflows += Math.max(0, queued - maxQueuedFrames);
  }

  public List<Frame> handedOver(FrameType type) {
    return handedOver.stream().filter(frame -> frame.control().type() == type).toList();
  }

  /** It forgets its settings and its queue, and cannot be opened while {@link #unplugged}. */
  public void unplug() {
    unplugged = true;
    settings.clear();
    restart();
    host.close();
  }

  /** Gives the host a frame as if it had come over the air. */
  public void heard(Bytes frame) {
    toHost(new KissFrame(radioPort, KissFrame.DATA, frame).encode());
  }

  public void toHost(Bytes bytes) {
    if (host != null) {
      host.write(bytes);
    }
  }

  @Override
  public void open(Consumer<Port> opened, Consumer<String> failed) {
    clock.execute(
        unplugged ? () -> failed.accept("it is unplugged.") : () -> opened.accept(newPort()));
  }
}
