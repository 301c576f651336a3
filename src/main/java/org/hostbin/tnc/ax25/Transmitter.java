package org.hostbin.tnc.ax25;

import java.time.Duration;
import org.hostbin.base.Scheduler;

/** The modem and radio as a {@link DataLink} sees them. They are shared by all links. */
public interface Transmitter {
  Scheduler clock();

  /** A clock that stands still while anyone is thought to transmit. */
  Scheduler idleChannelClock();

  /** Queues an unnumbered frame, which must go out even if the link ends first. */
  void transmit(Frame frame);

  /**
   * Asks for {@link DataLink#planBurst}, then {@link DataLink#takeFrames}, once the channel is
   * free.
   */
  void requestChannel();

  /** Whether the modem cannot yet have sent all that it was given. */
  boolean isSending();

  /** The most that one transmission may hold. */
  long burstBits();

  /** The time that a burst and its answer take beyond the frames, counted in bits. */
  long turnBits();

  /**
   * The peer has shown that it heard the frames that went to the modem at {@code handedOverAt}.
   *
   * @param bits how many bits must have crossed the channel since then
   */
  void confirmed(Duration handedOverAt, long bits);
}
