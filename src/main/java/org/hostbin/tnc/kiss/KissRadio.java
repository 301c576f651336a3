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
 * reports neither carrier nor the end of its transmission, so both are reckoned here. Frames are
 * held back until then: what a modem has been given cannot be withdrawn or brought up to date.
 */
final class KissRadio implements Radio, ModemPort.Listener {
  /** Lets the host write a whole window before the first frame of it goes out alone. */
  private static final Duration GATHERING = Duration.ofMillis(40);

  /** The modem may have to wait for its slot. */
  private static final Duration LAST_SLOT = Duration.ofSeconds(1);

  private static final Duration LONGEST_FAREWELL = Duration.ofSeconds(3);

  private final Scheduler clock;
  private final ModemPort modem;
  private final Consumer<String> gone;
  private final OwnTransmission own;
  private final HeardBurst others;
  private final Alarm turn;
  private final Map<Knob, Integer> tuning = new EnumMap<>(Knob.class);
  private @Nullable User user;
  private boolean wantsTurn;

  KissRadio(KissSettings settings, PortOpener opener, Scheduler clock, Consumer<String> gone) {
    this.clock = clock;
    this.gone = gone;
    modem = new ModemPort(settings, opener, clock, this);
    BitRateEstimate speed = new BitRateEstimate(settings.bitrate());
    own = new OwnTransmission(speed);
    others = new HeardBurst(speed);
    turn = new Alarm(clock);
  }

  void start(Port port) {
    modem.use(port);
  }

  @Override
  public void attach(User user) {
    this.user = user;
  }

  @Override
  public boolean sensesCarrier() {
    return false;
  }

  /** Only what the operator sets reaches the modem, which may have better values of its own. */
  @Override
  public void tune(Knob knob, int value) {
    tuning.put(knob, value);
    sendSetting(knob, value);
  }

  private void sendSetting(Knob knob, int value) {
    int command =
        switch (knob) {
          case TX_DELAY -> KissFrame.TX_DELAY;
          case PERSISTENCE -> KissFrame.PERSISTENCE;
          case SLOT_TIME -> KissFrame.SLOT_TIME;
          case FULL_DUPLEX -> KissFrame.FULL_DUPLEX;
        };
    modem.send(command, List.of(Bytes.of(value)));
  }

  @Override
  public void requestChannel() {
    if (!wantsTurn) {
      wantsTurn = true;
      reconsider();
    }
  }

  private void reconsider() {
    Duration ours = wantsTurn ? own.end() : own.earliestRetry();
    Duration wait = Comparators.max(ours, others.end()).minus(clock.now());
    boolean busy = wait.compareTo(Duration.ZERO) > 0;
    requireNonNull(user).setOccupied(busy || wantsTurn);
    if (busy) {
      turn.set(wait, this::reconsider);
    } else if (wantsTurn && modem.isReady()) {
      turn.set(GATHERING, this::transmit);
    } else {
      turn.cancel();
    }
  }

  private void transmit() {
    wantsTurn = false;
    List<Bytes> burst = requireNonNull(user).takeFrames();
    List<Frame> frames = burst.stream().flatMap(bytes -> Frame.decode(bytes).stream()).toList();
    if (!frames.isEmpty()) {
      modem.send(KissFrame.DATA, burst);
      own.given(frames, user.access().txDelay(), clock.now());
    }
    reconsider();
  }

  @Override
  public void heard(Bytes bytes) {
    Optional<Frame> frame = Frame.decode(bytes);
    if (frame.isPresent()) {
      boolean awaited = own.awaitsAcknowledgement();
      own.heard(frame.get(), clock.now());
      others.heard(frame.get(), awaited && !own.awaitsAcknowledgement(), clock.now());
      requireNonNull(user).heard(bytes);
      reconsider();
    }
  }

  @Override
  public void ready() {
    tuning.forEach(this::sendSetting);
    reconsider();
  }

  @Override
  public void notice(String message) {
    requireNonNull(user).notice(message);
  }

  @Override
  public void gone(String reason) {
    gone.accept(reason);
  }

  /** Gives the modem what is still to be said, and leaves it. */
  void finish(Runnable finished) {
    transmit();
    Duration onAir = own.end().plus(LAST_SLOT).minus(clock.now());
    modem.finish(Comparators.min(onAir, LONGEST_FAREWELL), finished);
  }

  void close() {
    modem.close();
    turn.cancel();
  }
}
