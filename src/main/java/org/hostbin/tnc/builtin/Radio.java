package org.hostbin.tnc.builtin;

import java.time.Duration;
import java.util.List;
import org.hostbin.data.Bytes;

/** The radio side of the built-in TNC. It belongs to the TNC's scheduler. */
public interface Radio {
  /** Call it once, before anything else. */
  void attach(Listener listener);

  /**
   * Asks to transmit once; {@link Listener#takeFrames} is called when the channel is won. Asking
   * again before then changes nothing.
   */
  void requestChannel();

  /**
   * The settings for p-persistent channel access.
   *
   * @param persistence the chance of taking a free slot is {@code (persistence + 1) / 256}
   */
  record Access(Duration txDelay, int persistence, Duration slotTime) {}

  /** The TNC as the radio sees it. Frames have no flags and no FCS. */
  interface Listener {
    Access access();

    /** The transmitter is about to be keyed. Returns the frames to send, which may be none. */
    List<Bytes> takeFrames();

    void heard(Bytes frame);

    /**
     * Tells whether anyone is transmitting, or this station is waiting to. Timers that count idle
     * channel time stop meanwhile.
     */
    void setChannelBusy(boolean occupied);
  }
}
