package org.hostbin.cli.options;

import java.time.Duration;
import java.util.OptionalInt;
import org.hostbin.protocol.xmodem.XmodemService;
import org.hostbin.transfer.TransferProtocol;

/**
 * A rule of thumb for how many bytes go in what time on a clear channel. It rests on the settings
 * alone: a measured speed would give a photo another size at each attempt, and it could not resume.
 *
 * @param bitrate bits per second on the air
 */
public record AirSpeed(int bitrate, double bytesPerSecond) {
  public static final int USUAL_BITRATE = 1200;

  /** The share of the bit rate that carries the file. TheFirmware reaches this, and KISS more. */
  private static final double STREAMING = 0.76;

  // XMODEM waits for an answer after each block.
  private static final double LONG_BLOCKS = 0.66;
  private static final double SHORT_BLOCKS = 0.28;

  /** For the call, the offer and the verdict. */
  private static final Duration OVERHEAD = Duration.ofSeconds(12);

  public static AirSpeed of(OptionalInt configuredBitrate, TransferProtocol protocol) {
    int bitrate = configuredBitrate.orElse(USUAL_BITRATE);
    double share = STREAMING;
    if (protocol instanceof XmodemService) {
      share = protocol instanceof XmodemService.OneK ? LONG_BLOCKS : SHORT_BLOCKS;
    }
    return new AirSpeed(bitrate, bitrate * share / Byte.SIZE);
  }

  /** 0 if the call alone takes that long. */
  public long bytesIn(Duration time) {
    return Math.max(0, Math.round(time.minus(OVERHEAD).toMillis() * bytesPerSecond / 1000));
  }

  public Duration timeFor(long bytes) {
    return OVERHEAD.plusSeconds((long) Math.ceil(bytes / bytesPerSecond));
  }
}
