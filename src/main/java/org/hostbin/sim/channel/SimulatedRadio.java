package org.hostbin.sim.channel;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.builtin.Radio;
import org.jspecify.annotations.Nullable;

/** One station's transceiver on a {@link SimulatedChannel}, taking turns by p-persistence. */
final class SimulatedRadio implements Radio {
  private final SimulatedChannel channel;
  private final Scheduler scheduler;
  private final SplittableRandom random;
  private final Alarm slotTimer;
  private @Nullable Listener listener;
  private boolean wantsToTransmit;
  private boolean keyed;

  /** Other stations' signals that carrier detect has noticed. */
  private int carriers;

  /** Signals at the antenna, this station's own included. More than one is a collision. */
  private int signals;

  private Duration lastCollisionEnded = Duration.ZERO;

  SimulatedRadio(SimulatedChannel channel, Scheduler scheduler, SplittableRandom random) {
    this.channel = channel;
    this.scheduler = scheduler;
    this.random = random;
    slotTimer = new Alarm(scheduler);
  }

  @Override
  public void attach(Listener listener) {
    this.listener = listener;
  }

  @Override
  public void requestChannel() {
    wantsToTransmit = true;
    updateChannelAccess();
  }

  void addCarrier(int change) {
    carriers += change;
    updateChannelAccess();
  }

  void signalBegan() {
    signals++;
  }

  void signalEnded() {
    if (signals-- > 1) {
      lastCollisionEnded = scheduler.now();
    }
  }

  boolean hadCollisionSince(Duration start) {
    return signals > 1 || lastCollisionEnded.compareTo(start) > 0;
  }

  void hear(Bytes frame) {
    requireNonNull(listener).heard(frame);
  }

  private void updateChannelAccess() {
    requireNonNull(listener).setChannelBusy(wantsToTransmit || keyed || carriers > 0);
    if (!wantsToTransmit || keyed || carriers > 0) {
      slotTimer.cancel();
    } else if (!slotTimer.isSet()) {
      slotTimer.set(Duration.ZERO, this::trySlot);
    }
  }

  private void trySlot() {
    Access access = requireNonNull(listener).access();
    if (random.nextInt(256) > access.persistence()) {
      slotTimer.set(access.slotTime(), this::trySlot);
      return;
    }
    wantsToTransmit = false;
    List<Bytes> burst = listener.takeFrames();
    if (!burst.isEmpty()) {
      keyed = true;
      signalBegan();
      channel.transmit(this, access.txDelay(), burst, this::unkey);
    }
    updateChannelAccess();
  }

  private void unkey() {
    keyed = false;
    signalEnded();
    updateChannelAccess();
  }
}
