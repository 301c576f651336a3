package org.hostbin.tnc.kiss;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;
import org.jspecify.annotations.Nullable;

/**
 * The port of a KISS modem. It sends the strings that switch the modem into and out of KISS mode,
 * and the frames in between. The modem keeps no link state, so losing the port for a while is no
 * worse than a fade: it is opened again, and links go on.
 */
final class ModemPort implements Port.Receiver {
  /** A TNC needs a moment for each line of its entry string, and the last may restart it. */
  private static final Duration LINE_PAUSE = Duration.ofSeconds(1);

  /** How long to keep reopening a lost port. By then every link has failed anyway. */
  private static final Duration MAX_OUTAGE = Duration.ofMinutes(3);

  /** A reopened port counts as back only after this long, since it may close again at once. */
  private static final Duration STABLE_AFTER = Duration.ofSeconds(10);

  /** Many modems restart when their port is opened, and are deaf for a few seconds. */
  private static final Duration MAX_START_TIME = Duration.ofSeconds(3);

  /** A modem can also restart unnoticed, so its parameters are sent again this often. */
  private static final Duration PARAMETER_INTERVAL = Duration.ofMinutes(5);

  /** Told what the modem does. */
  interface Listener {
    void heard(Bytes frame);

    /** Frames can be sent, for the first time or again. */
    void ready();

    void notice(String message);

    void failed(String reason);
  }

  private final KissSettings settings;
  private final PortOpener opener;
  private final Scheduler clock;
  private final Listener listener;
  private final Alarm timer;
  private final Backoff reopenBackoff =
      new Backoff(Duration.ofSeconds(1), 2, Duration.ofSeconds(10));
  private final Alarm startTimer;
  private final Map<Integer, Integer> parameters = new TreeMap<>();
  private Duration parametersDueAt = Duration.ZERO;
  private boolean modemHasSpoken;
  private KissDecoder decoder = new KissDecoder();
  private @Nullable Port port;
  private @Nullable Duration lostAt;
  private boolean ready;
  private boolean closed;

  ModemPort(KissSettings settings, PortOpener opener, Scheduler clock, Listener listener) {
    this.settings = settings;
    this.opener = opener;
    this.clock = clock;
    this.listener = listener;
    timer = new Alarm(clock);
    startTimer = new Alarm(clock);
  }

  void use(Port opened) {
    if (closed) {
      opened.close();
      return;
    }
    port = opened;
    decoder = new KissDecoder();
    opened.start(this);
    modemHasSpoken = false;
    sendEntryString(opened, settings.entry());
    startTimer.set(
        MAX_START_TIME.plus(LINE_PAUSE.multipliedBy(settings.entry().latin1().lines().count())),
        () -> repeatStart(opened));
  }

  /** A TNC that heard its entry string has echoed it, unless it was in KISS mode already. */
  private void repeatStart(Port opened) {
    if (!modemHasSpoken && !settings.entry().isEmpty()) {
      ready = false;
      sendEntryString(opened, settings.entry());
    } else {
      sendParameters();
    }
  }

  private void sendEntryString(Port opened, Bytes rest) {
    if (rest.isEmpty()) {
      ready = true;
      sendParameters();
      listener.ready();
      timer.set(STABLE_AFTER, this::onStable);
      return;
    }
    int lineEnd = rest.latin1().indexOf('\r');
    Bytes line = lineEnd < 0 ? rest : rest.take(lineEnd + 1);
    opened.write(line);
    timer.set(LINE_PAUSE, () -> sendEntryString(opened, rest.drop(line.size())));
  }

  private void onStable() {
    if (lostAt != null) {
      listener.notice("the KISS modem is back.");
    }
    lostAt = null;
    reopenBackoff.reset();
  }

  boolean isReady() {
    return ready;
  }

  void setParameter(int command, int value) {
    parameters.put(command, value);
    send(command, List.of(Bytes.of(value)));
  }

  private void sendParameters() {
    parameters.forEach((command, value) -> send(command, List.of(Bytes.of(value))));
    parametersDueAt = clock.now().plus(PARAMETER_INTERVAL);
  }

  /** The parameters go again with each call or answer to one, in case the modem has missed them. */
  void sendFrames(List<Frame> frames) {
    boolean startsLink =
        frames.stream()
            .map(frame -> frame.control().type())
            .anyMatch(type -> type.isCall() || type == FrameType.UA);
    if (startsLink || clock.now().compareTo(parametersDueAt) >= 0) {
      sendParameters();
    }
    send(KissFrame.DATA, frames.stream().map(Frame::encode).toList());
  }

  /** In one write, so that the modem has the whole burst before it keys up. */
  private void send(int command, List<Bytes> contents) {
    if (ready && port != null) {
      port.write(
          contents.stream()
              .map(
                  data ->
                      new KissFrame(settings.radioPort(), command, data)
                          .encode(settings.escapesC()))
              .reduce(Bytes.EMPTY, Bytes::concat));
    }
  }

  @Override
  public void received(Bytes bytes) {
    modemHasSpoken = true;
    for (KissFrame frame : decoder.accept(bytes)) {
      if (frame.port() == settings.radioPort() && frame.command() == KissFrame.DATA) {
        listener.heard(frame.data());
      }
    }
  }

  @Override
  public void lost(String reason, boolean orderly) {
    requireNonNull(port).close();
    port = null;
    ready = false;
    startTimer.cancel();
    if (lostAt == null) {
      lostAt = clock.now();
      listener.notice("lost the KISS modem (" + reason + "); opening it again.");
    }
    retry(reason);
  }

  private void retry(String reason) {
    if (closed) {
      return;
    } else if (clock.now().minus(requireNonNull(lostAt)).compareTo(MAX_OUTAGE) >= 0) {
      listener.failed(
          "the KISS modem has not come back (" + reason.replaceFirst("\\.( .*|$)", "") + ")");
      return;
    }
    timer.set(reopenBackoff.next(), () -> opener.open(this::use, this::retry));
  }

  /**
   * Sends the exit string, if any, and closes the port. Leaving KISS mode drops unsent frames, so
   * the exit string waits {@code onAir}, the time that the modem still needs for them.
   */
  void finish(Duration onAir, Runnable finished) {
    Port open = port;
    closed = true;
    startTimer.cancel();
    if (open == null) {
      close();
      finished.run();
    } else if (settings.exit().isEmpty()) {
      timer.cancel();
      open.finish(finished);
    } else {
      timer.set(
          onAir,
          () -> {
            open.write(settings.exit());
            open.finish(finished);
          });
    }
  }

  void close() {
    closed = true;
    ready = false;
    timer.cancel();
    startTimer.cancel();
    if (port != null) {
      port.close();
    }
  }
}
