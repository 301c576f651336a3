package org.hostbin.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.link.Callsign;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.tnc.builtin.TncModel;

/** Built-in TNCs on one simulated 1200-baud channel, in virtual time. */
public final class Air {
  public final VirtualScheduler clock = new VirtualScheduler();
  public final SimulatedChannel channel;

  public Air() {
    this(0, 1);
  }

  public Air(double loss, long seed) {
    this(1200, loss, seed);
  }

  public Air(int bitrate, double loss, long seed) {
    channel = new SimulatedChannel(clock, bitrate, loss, seed);
  }

  public TestStation station(String call) {
    return station(call, TncModel.STANDARD);
  }

  public TestStation station(String call, TncModel model) {
    return new TestStation(this, Callsign.parse(call), model);
  }

  public void waitSeconds(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  /** Fails if it takes more than six hours of channel time. */
  public void runUntil(BooleanSupplier done) {
    assertThat(clock.runUntil(done, Duration.ofHours(6))).as("finished in time").isTrue();
  }
}
