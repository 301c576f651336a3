package org.hostbin.tnc.agw;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;
import org.jspecify.annotations.Nullable;

/**
 * The TCP connection to an AGWPE server, which is opened again when it is lost. Each time begins:
 *
 * <pre>
 * R     version, answered
 * P     login, if one is set; it has no answer. It waits for the version, or for silence instead
 * G     radio ports, answered
 * k     send us a copy of every frame heard; no answer
 * X     register our callsign, answered with 1 or 0
 * </pre>
 */
final class ServerSession implements Port.Receiver {
  /** For all the answers of the start. It leaves room for a slow network. */
  private static final Duration START_TIMEOUT = Duration.ofSeconds(10);

  /** A server that is silent for so long is asked its version, and has as long again to answer. */
  private static final Duration IDLE_CHECK = Duration.ofSeconds(30);

  /** How long to keep reopening a lost port; the same as for a KISS modem. */
  private static final Duration MAX_OUTAGE = Duration.ofMinutes(3);

  /** Told what the server does. */
  interface Listener {
    /** Calls can be placed, for the first time or again. */
    void ready(AgwProbe.Server server);

    void received(AgwFrame frame);

    /** The server has forgotten every link. The port is being opened again. */
    void interrupted();

    void notice(String message);

    /** The server is given up, and the port is closed. */
    void failed(String message);
  }

  private enum State {
    BEFORE_LOGIN,
    IDENTIFYING,
    REGISTERING,
    READY,
    LOST,
    CLOSED
  }

  private final AgwTnc.Setup setup;
  private final PortOpener opener;
  private final Scheduler clock;
  private final Listener listener;
  private final Alarm timer;
  private final Backoff pauses = new Backoff(Duration.ofSeconds(1), 2, Duration.ofSeconds(10));
  private State state = State.LOST;
  private AgwDecoder decoder = new AgwDecoder();
  private AgwProbe probe = new AgwProbe();
  private @Nullable Port port;
  private String portName = "";
  private boolean isSilent;

  /** When the server last stopped working; null while it has not, or has never worked. */
  private @Nullable Duration lostAt;

  ServerSession(AgwTnc.Setup setup, PortOpener opener, Scheduler clock, Listener listener) {
    this.setup = setup;
    this.opener = opener;
    this.clock = clock;
    this.listener = listener;
    timer = new Alarm(clock);
  }

  void use(Port opened) {
    if (state == State.CLOSED) {
      opened.close();
      return;
    }
    port = opened;
    portName = opened.name();
    state = setup.agw().login().isPresent() ? State.BEFORE_LOGIN : State.IDENTIFYING;
    isSilent = true;
    decoder = new AgwDecoder();
    probe = new AgwProbe();
    opened.start(this);
    if (state == State.BEFORE_LOGIN) {
      opened.write(AgwProbe.VERSION_REQUEST);
      timer.set(AgwProbe.VERSION_TIMEOUT, this::logInIfSilent);
    } else {
      opened.write(AgwProbe.REQUEST);
      awaitStart();
    }
  }

  /** A server may say nothing until the login. What says something else gets no password. */
  private void logInIfSilent() {
    if (isSilent) {
      logIn(login().requestToUnknownPort(setup.secrets()), AgwProbe.REQUEST);
    } else {
      timer.set(START_TIMEOUT, this::giveUpOtherDevice);
    }
  }

  private AgwSettings.Login login() {
    return setup.agw().login().orElseThrow();
  }

  private void logIn(Bytes login, Bytes questions) {
    state = State.IDENTIFYING;
    requireNonNull(port).write(login);
    requireNonNull(port).write(questions);
    awaitStart();
  }

  private void awaitStart() {
    timer.set(
        START_TIMEOUT,
        () ->
            giveUpPort(
                "it does not answer",
                "Check that this is the AGWPE port, that the server has room for another program,"
                    + " and whether it needs 'agw-user' and 'agw-password'."));
  }

  boolean isReady() {
    return state == State.READY;
  }

  /** Does nothing while the server is away. */
  void send(AgwFrame frame) {
    if (port != null) {
      port.write(frame.encode());
    }
  }

  @Override
  public void received(Bytes bytes) {
    isSilent = false;
    for (AgwFrame frame : decoder.accept(bytes)) {
      if (state == State.BEFORE_LOGIN) {
        probe.take(frame);
        if (probe.hasVersion()) {
          logIn(login().request(setup.secrets()), AgwProbe.RADIO_PORTS_REQUEST);
        }
      } else if (state == State.IDENTIFYING) {
        probe.take(frame);
        probe.server().ifPresent(this::register);
      } else if (state == State.REGISTERING && frame.kind() == AgwFrame.REGISTER) {
        registered(frame.data().startsWith(Bytes.of(1)));
      } else if (port != null) {
        listener.received(frame);
      }
    }
    if (port != null && decoder.isBroken()) {
      giveUpOtherDevice();
    } else if (isReady()) {
      timer.set(IDLE_CHECK, this::checkAlive);
    }
  }

  private void giveUpOtherDevice() {
    giveUpPort(
        "what it sends is not AGWPE",
        setup.agw().login().isPresent()
            ? "Check the port's number."
            : "Check the port's number; a KISS port needs --profile kiss.");
  }

  private void checkAlive() {
    send(AgwFrame.of(AgwFrame.VERSION, Bytes.EMPTY));
    timer.set(IDLE_CHECK, () -> giveUpPort("it has stopped answering", ""));
  }

  private void register(AgwProbe.Server server) {
    int radioPort = setup.agw().radioPort();
    List<String> ports = server.radioPorts();
    // Dire Wolf's numbers can have gaps, and LinBPQ counts only the ports that it lists.
    if (radioPort >= ports.size()
        && ports.stream().noneMatch(name -> name.startsWith("Port" + (radioPort + 1) + " "))) {
      giveUpPort("it has no radio port " + radioPort, radioPortAdvice(server));
      return;
    }
    state = State.REGISTERING;
    send(AgwFrame.of(AgwFrame.TOGGLE_RAW, Bytes.EMPTY));
    send(new AgwFrame(radioPort, AgwFrame.REGISTER, 0, setup.mycall().toString(), "", Bytes.EMPTY));
  }

  private static String radioPortAdvice(AgwProbe.Server server) {
    return "'radio-port' counts from 0, and the server lists: "
        + (server.radioPorts().isEmpty() ? "none" : String.join("; ", server.radioPorts()))
        + ".";
  }

  private void registered(boolean accepted) {
    AgwProbe.Server server = probe.server().orElseThrow();
    if (!accepted) {
      giveUpPort(
          "it refuses %s on radio port %d".formatted(setup.mycall(), setup.agw().radioPort()),
          "If another program has that callsign, use another SSID. " + radioPortAdvice(server));
      return;
    }
    state = State.READY;
    if (lostAt != null) {
      listener.notice("The AGWPE server is back.");
    }
    lostAt = null;
    listener.ready(server);
  }

  @Override
  public void lost(String reason, boolean orderly) {
    giveUpPort(
        reason,
        setup.agw().login().isPresent()
            ? "Check 'agw-user' and 'agw-password'. LinBPQ takes no login, so leave them out there."
            : "Check that this is the AGWPE port, and whether it needs 'agw-user' and 'agw-password'.");
  }

  /** A server that has never worked is more likely a wrong setting, which {@code advice} names. */
  private void giveUpPort(String reason, String advice) {
    if (port == null) {
      return;
    }
    boolean wasReady = isReady();
    port.close();
    port = null;
    state = State.LOST;
    if (wasReady) {
      lostAt = clock.now();
      pauses.reset();
      listener.notice("Lost the AGWPE server (" + reason + "); connecting again.");
    } else if (lostAt == null) {
      fail("cannot use the AGWPE server on %s: %s. %s".formatted(portName, reason, advice));
      return;
    }
    listener.interrupted();
    retry(reason);
  }

  private void retry(String reason) {
    if (state == State.CLOSED) {
      return;
    } else if (clock.now().minus(requireNonNull(lostAt)).compareTo(MAX_OUTAGE) >= 0) {
      fail(
          "lost the AGWPE server on %s, and it has not come back (%s)."
              .formatted(portName, reason.replaceFirst("\\.( .*|$)", "")));
      return;
    }
    timer.set(pauses.next(), () -> opener.open(this::use, this::retry));
  }

  private void fail(String message) {
    state = State.CLOSED;
    timer.cancel();
    listener.failed(message);
  }

  /** Closes the port once what was written has gone out. The server then frees our callsign. */
  void finish(Runnable finished) {
    Port open = port;
    port = null;
    state = State.CLOSED;
    timer.cancel();
    if (open == null) {
      finished.run();
    } else {
      open.finish(finished);
    }
  }
}
