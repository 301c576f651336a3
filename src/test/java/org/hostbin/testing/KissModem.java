package org.hostbin.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.kiss.KissDecoder;
import org.hostbin.tnc.kiss.KissFrame;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;

/** A KISS modem on the simulated channel: it takes its turn alone, and sends all that it holds. */
public final class KissModem implements Radio.Listener, PortOpener {
  /** Every byte from the host. */
  public final StringBuilder input = new StringBuilder();

  /** The values that the host has set, by KISS command. */
  public final Map<Integer, Integer> settings = new TreeMap<>();

  public int radioPort;
  public boolean unplugged;

  private final Radio radio;
  private final Scheduler clock;
  private final List<Bytes> queue = new ArrayList<>();
  private Port host;

  public KissModem(Radio radio, Scheduler clock) {
    this.radio = radio;
    this.clock = clock;
    radio.attach(this);
  }

  public Port newPort() {
    MemoryPort cable = new MemoryPort("the test modem", clock);
    KissDecoder decoder = new KissDecoder();
    host = cable.farEnd();
    host.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            input.append(bytes.latin1());
            decoder.accept(bytes).forEach(KissModem.this::take);
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
    return cable;
  }

  private void take(KissFrame frame) {
    if (frame.port() == radioPort && frame.command() == KissFrame.DATA) {
      queue.add(frame.data());
      radio.requestChannel();
    } else if (frame.port() == radioPort && !frame.data().isEmpty()) {
      settings.put(frame.command(), frame.data().at(0));
    }
  }

  /** It forgets its settings and its queue, and cannot be opened while {@link #unplugged}. */
  public void unplug() {
    unplugged = true;
    settings.clear();
    queue.clear();
    host.close();
  }

  public void toHost(Bytes bytes) {
    host.write(bytes);
  }

  @Override
  public void open(Consumer<Port> opened, Consumer<String> failed) {
    clock.execute(
        unplugged ? () -> failed.accept("it is unplugged.") : () -> opened.accept(newPort()));
  }

  @Override
  public Radio.Access access() {
    return new Radio.Access(
        Duration.ofMillis(10L * settings.getOrDefault(1, 30)),
        settings.getOrDefault(2, 63),
        Duration.ofMillis(10L * settings.getOrDefault(3, 10)));
  }

  @Override
  public List<Bytes> takeFrames() {
    List<Bytes> frames = List.copyOf(queue);
    queue.clear();
    return frames;
  }

  @Override
  public void heard(Bytes frame) {
    toHost(new KissFrame(radioPort, KissFrame.DATA, frame).encode());
  }

  @Override
  public void setChannelBusy(boolean occupied) {}
}
