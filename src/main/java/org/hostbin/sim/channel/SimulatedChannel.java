package org.hostbin.sim.channel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.ax25.Hdlc;
import org.hostbin.tnc.builtin.Radio;

/**
 * One half-duplex radio frequency. A frame reaches a station if the path is open, no other signal
 * (its own included) overlaps the frame there, and it is not dropped by the seeded random loss or a
 * bit error.
 */
public final class SimulatedChannel {
  /** The transmitter stays keyed this long after the last flag. */
  private static final Duration TAIL = Duration.ofMillis(40);

  /** A signal goes unnoticed this long, so two stations that pick the same slot collide. */
  private static final Duration CARRIER_DETECT = Duration.ofMillis(20);

  /**
   * What has happened on the channel so far.
   *
   * @param keyed the time for which transmitters were on, added up
   * @param frameTime the part of that which is neither TXDELAY nor tail
   * @param collided frames that a station in range missed because of another signal
   * @param lost frames that a station in range missed by chance
   */
  public record Totals(Duration keyed, Duration frameTime, long frames, long collided, long lost) {}

  private final Scheduler scheduler;
  private final int bitrate;
  private final double loss;
  private final SplittableRandom random;
  private final List<SimulatedRadio> radios = new ArrayList<>();
  private final Set<List<Radio>> blockedPaths = new HashSet<>();
  private boolean cut;
  private double bitErrorRate;
  private Duration keyed = Duration.ZERO;
  private Duration frameTime = Duration.ZERO;
  private long frames;
  private long collided;
  private long lost;

  /** {@code loss} is the chance, from 0 to 1, that a station misses a frame. */
  public SimulatedChannel(Scheduler scheduler, int bitrate, double loss, long seed) {
    this.scheduler = scheduler;
    this.bitrate = bitrate;
    this.loss = loss;
    random = new SplittableRandom(seed);
  }

  public Radio newRadio() {
    SimulatedRadio radio = new SimulatedRadio(this, scheduler, random.split());
    radios.add(radio);
    return radio;
  }

  /** Sets the chance that one bit is wrong, which makes a long frame less safe than a short one. */
  public void setBitErrorRate(double bitErrorRate) {
    this.bitErrorRate = bitErrorRate;
  }

  /** While the channel is cut nobody hears anybody. */
  public void setCut(boolean cut) {
    this.cut = cut;
  }

  /** Cuts the channel for {@code length} again and again, on average after {@code meanGap}. */
  public void cutAtRandom(Duration meanGap, Duration length, Consumer<Boolean> onChange) {
    Duration gap = Duration.ofMillis((long) (meanGap.toMillis() * (0.5 + random.nextDouble())));
    scheduler.schedule(
        cut ? length : gap,
        () -> {
          cut = !cut;
          onChange.accept(cut);
          cutAtRandom(meanGap, length, onChange);
        });
  }

  /** Decides whether {@code to} can hear {@code from}; at first everyone hears everyone. */
  public void setPath(Radio from, Radio to, boolean open) {
    if (open) {
      blockedPaths.remove(List.of(from, to));
    } else {
      blockedPaths.add(List.of(from, to));
    }
  }

  public Totals totals() {
    return new Totals(keyed, frameTime, frames, collided, lost);
  }

  void transmit(SimulatedRadio sender, Duration txDelay, List<Bytes> burst, Runnable unkeyed) {
    List<SimulatedRadio> inRange =
        radios.stream().filter(radio -> radio != sender && reaches(sender, radio)).toList();
    inRange.forEach(SimulatedRadio::signalBegan);
    scheduler.schedule(CARRIER_DETECT, () -> inRange.forEach(radio -> radio.addCarrier(1)));
    Duration keyUp = scheduler.now();
    Duration offset = txDelay.plus(timeOf(Hdlc.FLAG_BITS));
    for (Bytes frame : burst) {
      Duration start = keyUp.plus(offset);
      offset = offset.plus(timeOf(Hdlc.bitsOnAir(frame)));
      scheduler.schedule(offset, () -> deliver(sender, inRange, frame, start));
    }
    keyed = keyed.plus(offset).plus(TAIL);
    frameTime = frameTime.plus(offset).minus(txDelay);
    frames += burst.size();
    scheduler.schedule(
        offset.plus(TAIL),
        () -> {
          inRange.forEach(SimulatedRadio::signalEnded);
          inRange.forEach(radio -> radio.addCarrier(-1));
          unkeyed.run();
        });
  }

  private void deliver(
      SimulatedRadio sender, List<SimulatedRadio> inRange, Bytes frame, Duration start) {
    for (SimulatedRadio radio : inRange) {
      if (radio.hadCollisionSince(start)) {
        collided++;
      } else if (random.nextDouble() < chanceOfLoss(frame)) {
        lost++;
      } else if (reaches(sender, radio)) {
        radio.hear(frame);
      }
    }
  }

  private double chanceOfLoss(Bytes frame) {
    double damaged =
        bitErrorRate == 0 ? 0 : 1 - StrictMath.pow(1 - bitErrorRate, Hdlc.bitsOnAir(frame));
    return loss + (1 - loss) * damaged;
  }

  private boolean reaches(Radio from, Radio to) {
    return !cut && !blockedPaths.contains(List.of(from, to));
  }

  private Duration timeOf(int bits) {
    return Duration.ofSeconds(bits).dividedBy(bitrate);
  }
}
