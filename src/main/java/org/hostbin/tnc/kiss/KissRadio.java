package org.hostbin.tnc.kiss;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.hostbin.base.Alarm;
import org.hostbin.base.PausableScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;
import org.hostbin.tnc.ax25.Transmitter;
import org.hostbin.tnc.builtin.Parameter;
import org.hostbin.tnc.builtin.ParameterValues;

/**
 * Decides when frames go to a KISS modem. The modem waits for a free channel itself, but reports
 * neither carrier nor the end of its own transmission, so both are estimated here. Frames are held
 * back until the channel is thought free, because what a modem has been given cannot be withdrawn
 * or get a newer N(R).
 */
final class KissRadio implements Transmitter {
  /** A delay before transmitting, so that a reply or a whole burst can be queued first. */
  private static final Duration BATCH_DELAY = Duration.ofMillis(15);

  /** The longest that a transmission waits for a station that is slow to queue its frames. */
  private static final Duration MAX_BATCH_DELAY = Duration.ofSeconds(1);

  /** Added to the last transmission, because the modem may have to wait for its slot. */
  private static final Duration SLOT_WAIT_MARGIN = Duration.ofSeconds(1);

  private static final Duration MAX_EXIT_DELAY = Duration.ofSeconds(3);

  /** A modem keeps the transmitter keyed a little after the last frame, and may add flags. */
  private static final Duration TAIL = Duration.ofMillis(300);

  /** Two waits for a slot, two tails, and the answer. */
  private static final Duration TURN_BEYOND_TX_DELAY = Duration.ofMillis(1200);

  /** Bounds the queue of unnumbered and digipeated frames, which other stations could flood. */
  private static final int MAX_QUEUED_FRAMES = 128;

  /** The links, as the radio sees them. */
  interface Links {
    /** The channel is free, and {@link #takeFrames} will follow in a moment. */
    void planBursts();

    /** Whether the station has yet to act on something that it has been told. */
    boolean isStationBusy();

    /** Adds each link's frames to {@code queued}, within {@code bits}, and returns what to send. */
    List<Frame> takeFrames(List<Frame> queued, long bits);
  }

  private final Scheduler clock;
  private final PausableScheduler idleChannelClock;
  private final ModemPort modem;
  private final Duration maxBurst;
  private final ParameterValues parameters;
  private final Links links;
  private final BitRateEstimate bitRateEstimate;
  private final OwnTransmission ownTransmission;
  private final HeardBurst heardBurst;
  private final OtherStations otherStations;
  private final Alarm transmitTimer;
  private final Deque<Frame> queue = new ArrayDeque<>();
  private boolean channelRequested;

  KissRadio(
      KissSettings settings,
      ParameterValues parameters,
      ModemPort modem,
      Links links,
      Scheduler clock) {
    this.clock = clock;
    this.modem = modem;
    this.parameters = parameters;
    this.links = links;
    maxBurst = settings.maxBurst();
    idleChannelClock = new PausableScheduler(clock);
    bitRateEstimate = new BitRateEstimate(settings.bitrate());
    ownTransmission = new OwnTransmission(bitRateEstimate);
    heardBurst = new HeardBurst(bitRateEstimate);
    otherStations = new OtherStations(bitRateEstimate);
    transmitTimer = new Alarm(clock);
  }

  @Override
  public Scheduler clock() {
    return clock;
  }

  @Override
  public Scheduler idleChannelClock() {
    return idleChannelClock;
  }

  @Override
  public void transmit(Frame frame) {
    if (queue.size() < MAX_QUEUED_FRAMES) {
      queue.add(frame);
      requestChannel();
    }
  }

  @Override
  public void requestChannel() {
    if (!channelRequested) {
      channelRequested = true;
      updateChannelAccess();
    }
  }

  @Override
  public boolean isSending() {
    return clock.now().compareTo(ownTransmission.end()) < 0;
  }

  @Override
  public long burstBits() {
    return Math.max(1, bitRateEstimate.bitsIn(maxBurst.minus(txDelay()).minus(TAIL)));
  }

  @Override
  public long turnBits() {
    return bitRateEstimate.bitsIn(txDelay().multipliedBy(2).plus(TURN_BEYOND_TX_DELAY));
  }

  private Duration txDelay() {
    return parameters.time(Parameter.TX_DELAY);
  }

  @Override
  public void confirmed(Duration handedOverAt, long bits) {
    ownTransmission.confirm(handedOverAt, clock.now());
    bitRateEstimate.roundTrip(bits, clock.now().minus(handedOverAt));
    otherStations.burstAnswered(clock.now());
  }

  /**
   * Takes a frame that the modem has heard, after its link has.
   *
   * @param ours whether it is from or for this station
   * @param isLastAnswer whether no further S frame is expected from its sender
   */
  void heard(Frame frame, boolean ours, boolean isLastAnswer) {
    ownTransmission.heard(frame, clock.now());
    heardBurst.heard(frame, isLastAnswer, clock.now());
    if (!ours) {
      otherStations.heard(frame, clock.now());
    }
    updateChannelAccess();
  }

  /** Also to be called when the modem has become ready. */
  void updateChannelAccess() {
    Duration ownEnd =
        channelRequested ? ownTransmission.readyAt() : ownTransmission.earliestRetry();
    Duration othersEnd = Comparators.max(heardBurst.end(), otherStations.waitUntil());
    Duration wait = Comparators.max(ownEnd, othersEnd).minus(clock.now());
    boolean busy = wait.compareTo(Duration.ZERO) > 0;
    idleChannelClock.setPaused(busy || channelRequested);
    if (busy) {
      transmitTimer.set(wait, this::updateChannelAccess);
    } else if (channelRequested) {
      transmitTimer.set(Duration.ZERO, this::prepare);
    } else {
      transmitTimer.cancel();
    }
  }

  private void prepare() {
    if (modem.isReady()) {
      links.planBursts();
      transmitOnceBatched(clock.now().plus(MAX_BATCH_DELAY));
    }
  }

  private void transmitOnceBatched(Duration latest) {
    transmitTimer.set(
        BATCH_DELAY,
        () -> {
          if (links.isStationBusy() && clock.now().compareTo(latest) < 0) {
            transmitOnceBatched(latest);
          } else {
            transmitNow();
          }
        });
  }

  private void transmitNow() {
    List<Frame> queued = new ArrayList<>();
    long bits = burstBits();
    while (!queue.isEmpty()
        && (queued.isEmpty() || bits >= Hdlc.bitsOnAir(queue.element().encode()))) {
      bits -= Hdlc.bitsOnAir(queue.element().encode());
      queued.add(queue.remove());
    }
    channelRequested = !queue.isEmpty();
    Duration now = clock.now();
    List<Frame> frames = links.takeFrames(queued, bits);
    if (!frames.isEmpty()) {
      modem.sendFrames(frames);
      ownTransmission.handedToModem(frames, txDelay(), now);
      if (frames.stream()
          .anyMatch(
              frame -> frame.control().type() == FrameType.I && frame.control().pollFinal())) {
        otherStations.sentBurst();
      }
    }
    updateChannelAccess();
  }

  /** Hands the last frames to the modem, then leaves KISS mode and closes the port. */
  void finish(Runnable finished) {
    transmitNow();
    transmitTimer.cancel();
    Duration onAir = ownTransmission.end().plus(SLOT_WAIT_MARGIN).minus(clock.now());
    modem.finish(Comparators.min(onAir, MAX_EXIT_DELAY), finished);
  }

  void close() {
    modem.close();
    transmitTimer.cancel();
  }
}
