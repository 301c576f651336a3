package org.hostbin.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.Radio;

/** A transmitter that sends whatever frame the test makes up, and records what it hears. */
public final class RawTransmitter implements Radio.Listener {
  public final Radio radio;
  public final List<Frame> heard = new ArrayList<>();
  public Consumer<Frame> onHeard = frame -> {};
  private final List<Bytes> waiting = new ArrayList<>();

  public RawTransmitter(SimulatedChannel channel) {
    radio = channel.newRadio();
    radio.attach(this);
  }

  public void transmit(Frame frame) {
    waiting.add(frame.encode());
    radio.requestChannel();
  }

  public void command(String from, String to, int control) {
    transmit(
        Frame.command(
            Callsign.parse(from), Route.parse(to), new ControlField(control), Bytes.EMPTY));
  }

  public List<Frame> heard(FrameType type) {
    return heard.stream().filter(frame -> frame.control().type() == type).toList();
  }

  @Override
  public Radio.Access access() {
    return new Radio.Access(Duration.ofMillis(300), 255, Duration.ofMillis(100));
  }

  @Override
  public List<Bytes> takeFrames() {
    List<Bytes> frames = List.copyOf(waiting);
    waiting.clear();
    return frames;
  }

  @Override
  public void heard(Bytes frame) {
    // A KISS modem transmits whatever reaches it, however damaged.
    Optional<Frame> decoded = Frame.decode(frame);
    decoded.ifPresent(heard::add);
    decoded.ifPresent(onHeard);
  }

  @Override
  public void setChannelBusy(boolean occupied) {}
}
