package org.hostbin.sim.channel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.kiss.KissDecoder;
import org.hostbin.tnc.kiss.KissFrame;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/** A KISS modem on the simulated channel: it takes its turn alone, and sends all that it holds. */
public final class SimulatedModem implements Radio.Listener {
  /**
   * What Dire Wolf takes for each transmission beyond a TNC on this channel: a slot before its
   * first draw, a longer tail, and the delays of the sound system and the host.
   */
  public static final Duration DIRE_WOLF_LATENCY = Duration.ofMillis(250);

  /** The values that the host has set, by KISS command. */
  private final Map<Integer, Integer> parameters = new TreeMap<>();

  private final List<Bytes> queue = new ArrayList<>();

  private final Radio radio;
  private final int radioPort;
  private final Duration latency;
  private final Scheduler clock;
  private @Nullable Port host;

  public SimulatedModem(Radio radio, int radioPort, Duration latency, Scheduler clock) {
    this.latency = latency;
    this.radioPort = radioPort;
    this.radio = radio;
    this.clock = clock;
  }

  /** Switches the modem on, and gives the port of a new cable to it. */
  public Port newPort() {
    MemoryPort cable = new MemoryPort("the simulated modem", clock);
    KissDecoder decoder = KissDecoder.ofModem();
    radio.attach(this);
    host = cable.farEnd();
    host.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            decoder.accept(bytes).forEach(SimulatedModem.this::take);
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
    return cable;
  }

  private void take(KissFrame frame) {
    if (frame.command() == KissFrame.DATA) {
      clock.schedule(
          latency,
          () -> {
            queue.add(frame.data());
            radio.requestChannel();
          });
    } else if (!frame.data().isEmpty()) {
      parameters.put(frame.command(), frame.data().at(0));
    }
  }

  @Override
  public Radio.Access access() {
    return new Radio.Access(
        Duration.ofMillis(10L * parameters.getOrDefault(KissFrame.TX_DELAY, 30)),
        parameters.getOrDefault(KissFrame.PERSISTENCE, 63),
        Duration.ofMillis(10L * parameters.getOrDefault(KissFrame.SLOT_TIME, 10)));
  }

  @Override
  public List<Bytes> takeFrames() {
    List<Bytes> frames = List.copyOf(queue);
    queue.clear();
    return frames;
  }

  @Override
  public void heard(Bytes frame) {
    if (host != null) {
      host.write(new KissFrame(radioPort, KissFrame.DATA, frame).encode());
    }
  }

  @Override
  public void setChannelBusy(boolean occupied) {}
}
