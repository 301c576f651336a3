package org.hostbin.tnc.ax25;

import java.time.Duration;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two hostbins from settling for AX.25 2.0 just because both SABME tries were lost, or came
 * while the other was off the air. A caller that has fallen back for silence puts this XID before
 * each SABM. A hostbin answers it and passes over that SABM, and is then called with SABME again. A
 * 2.0 station that ignored SABME ignores XID too.
 */
public final class VersionProbe {
  /** These go on from the meanings in {@link Negotiation}. */
  private static final Bytes COMMAND = Xid.ofHostbin(Bytes.of(5)).encode(true);

  private static final Bytes RESPONSE = Xid.ofHostbin(Bytes.of(6)).encode(false);

  /** The SABM is in the same transmission, so it comes within this time even at 300 baud. */
  private static final Duration SABM_FOLLOWS_WITHIN = Duration.ofSeconds(3);

  private @Nullable Callsign lastCaller;
  private Duration lastAnsweredAt = Duration.ZERO;

  static Frame command(LinkAddress address) {
    return address.command(FrameType.XID, COMMAND);
  }

  static boolean isResponse(Frame frame) {
    return frame.control().type() == FrameType.XID && frame.info().equals(RESPONSE);
  }

  /** Takes a frame for this station. Returns true if it is a probe, or the SABM after one. */
  public boolean intercepts(Frame frame, Transmitter transmitter) {
    Duration now = transmitter.clock().now();
    if (frame.control().type() == FrameType.XID && frame.info().equals(COMMAND)) {
      lastCaller = frame.source();
      lastAnsweredAt = now;
      transmitter.transmit(LinkAddress.replyingTo(frame).response(FrameType.XID, true, RESPONSE));
      return true;
    }
    return frame.control().type() == FrameType.SABM
        && frame.source().equals(lastCaller)
        && now.minus(lastAnsweredAt).compareTo(SABM_FOLLOWS_WITHIN) < 0;
  }
}
