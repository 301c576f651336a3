package org.hostbin.tnc.kiss;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;
import org.jspecify.annotations.Nullable;

/**
 * The built-in TNC's radio side on a KISS modem. The modem waits for a free channel itself, but
 * reports neither carrier nor the end of its own transmission, so both are estimated here. Frames
 * are held back until the channel is thought free, because what a modem has been given cannot be
 * withdrawn or get a newer N(R).
 */
final class KissRadio implements Radio, ModemPort.Listener {
  /**
   * A delay before transmitting, so that the host can write a whole window and its first frame does
   * not go out alone.
   */
  private static final Duration BATCH_DELAY = Duration.ofMillis(40);

  /** Added to the last transmission, because the modem may have to wait for its slot. */
  private static final Duration SLOT_WAIT_MARGIN = Duration.ofSeconds(1);

  private static final Duration MAX_EXIT_DELAY = Duration.ofSeconds(3);

  private final Scheduler clock;
  private final ModemPort modem;
  private final Consumer<String> onFailure;
  private final OwnTransmission ownTransmission;
  private final HeardBurst heardBurst;
  private final Alarm transmitTimer;
  private final Map<AccessParameter, Integer> accessParameters =
      new EnumMap<>(AccessParameter.class);
  private @Nullable Listener listener;
  private boolean channelRequested;

  KissRadio(KissSettings settings, PortOpener opener, Scheduler clock, Consumer<String> onFailure) {
    this.clock = clock;
    this.onFailure = onFailure;
    modem = new ModemPort(settings, opener, clock, this);
    BitRateEstimate bitRateEstimate = new BitRateEstimate(settings.bitrate());
    ownTransmission = new OwnTransmission(bitRateEstimate);
    heardBurst = new HeardBurst(bitRateEstimate);
    transmitTimer = new Alarm(clock);
  }

  void start(Port port) {
    modem.use(port);
  }

  @Override
  public void attach(Listener listener) {
    this.listener = listener;
  }

  @Override
  public boolean sensesCarrier() {
    return false;
  }

  /**
   * Only parameters that the operator sets are sent to the modem, whose own values may be better
   * than our defaults.
   */
  @Override
  public void setAccessParameter(AccessParameter accessParameter, int value) {
    accessParameters.put(accessParameter, value);
    sendParameter(accessParameter, value);
  }

  private void sendParameter(AccessParameter accessParameter, int value) {
    int command =
        switch (accessParameter) {
          case TX_DELAY -> KissFrame.TX_DELAY;
          case PERSISTENCE -> KissFrame.PERSISTENCE;
          case SLOT_TIME -> KissFrame.SLOT_TIME;
          case FULL_DUPLEX -> KissFrame.FULL_DUPLEX;
        };
    modem.send(command, List.of(Bytes.of(value)));
  }

  @Override
  public void requestChannel() {
    if (!channelRequested) {
      channelRequested = true;
      updateChannelAccess();
    }
  }

  private void updateChannelAccess() {
    Duration ownEnd = channelRequested ? ownTransmission.end() : ownTransmission.earliestRetry();
    Duration wait = Comparators.max(ownEnd, heardBurst.end()).minus(clock.now());
    boolean busy = wait.compareTo(Duration.ZERO) > 0;
    requireNonNull(listener).setChannelBusy(busy || channelRequested);
    if (busy) {
      transmitTimer.set(wait, this::updateChannelAccess);
    } else if (channelRequested && modem.isReady()) {
      transmitTimer.set(BATCH_DELAY, this::transmit);
    } else {
      transmitTimer.cancel();
    }
  }

  private void transmit() {
    channelRequested = false;
    List<Bytes> burst = requireNonNull(listener).takeFrames();
    List<Frame> frames = burst.stream().flatMap(bytes -> Frame.decode(bytes).stream()).toList();
    if (!frames.isEmpty()) {
      modem.send(KissFrame.DATA, burst);
      ownTransmission.handedToModem(frames, listener.access().txDelay(), clock.now());
    }
    updateChannelAccess();
  }

  @Override
  public void heard(Bytes bytes) {
    Optional<Frame> frame = Frame.decode(bytes);
    if (frame.isPresent()) {
      boolean awaited = ownTransmission.awaitsAcknowledgement();
      ownTransmission.heard(frame.get(), clock.now());
      heardBurst.heard(
          frame.get(), awaited && !ownTransmission.awaitsAcknowledgement(), clock.now());
      requireNonNull(listener).heard(bytes);
      updateChannelAccess();
    }
  }

  @Override
  public void ready() {
    accessParameters.forEach(this::sendParameter);
    updateChannelAccess();
  }

  @Override
  public void notice(String message) {
    requireNonNull(listener).notice(message);
  }

  @Override
  public void failed(String reason) {
    onFailure.accept(reason);
  }

  /** Hands the last frames to the modem, then leaves KISS mode and closes the port. */
  void finish(Runnable finished) {
    transmit();
    Duration onAir = ownTransmission.end().plus(SLOT_WAIT_MARGIN).minus(clock.now());
    modem.finish(Comparators.min(onAir, MAX_EXIT_DELAY), finished);
  }

  void close() {
    modem.close();
    transmitTimer.cancel();
  }
}
