package org.hostbin.cli.sim;

import java.util.OptionalInt;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.sim.channel.SimulatedChannel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a simulated channel. */
final class ChannelOptions {
  @Option(
      names = "--bitrate",
      paramLabel = "N",
      description = "Bits per second (default: 1200; in estimate, your settings').")
  private @Nullable Integer bitrate;

  @Option(
      names = "--loss",
      paramLabel = "SHARE",
      description = "Frames lost, from 0 (default) to 1.")
  private double loss;

  @Option(
      names = "--ber",
      paramLabel = "RATE",
      description = "Bits that are wrong, from 0 (default) to 0.1, such as 1e-4.")
  private double bitErrorRate;

  @Option(names = "--seed", paramLabel = "N", description = "For all that is random (default: 1).")
  private long seed = 1;

  private int defaultBitrate = AirSpeed.USUAL_BITRATE;

  /** The speed from the settings, which applies unless the flag is given. */
  void defaultTo(OptionalInt configuredBitrate) {
    defaultBitrate = configuredBitrate.orElse(defaultBitrate);
  }

  int bitrate() {
    return bitrate == null ? defaultBitrate : bitrate;
  }

  SimulatedChannel create(Scheduler scheduler) {
    CommandFailure.requireInRange("--bitrate", bitrate(), 50, 10_000_000);
    if (!(loss >= 0 && loss <= 1)) {
      throw CommandFailure.usage(
          "--loss must be from 0 to 1, such as 0.1 for a tenth, not " + loss);
    }
    if (!(bitErrorRate >= 0 && bitErrorRate <= 0.1)) {
      throw CommandFailure.usage(
          "--ber must be from 0 to 0.1, such as 1e-4 for one bit in 10,000, not " + bitErrorRate);
    }
    SimulatedChannel channel = new SimulatedChannel(scheduler, bitrate(), loss, seed);
    channel.setBitErrorRate(bitErrorRate);
    return channel;
  }
}
