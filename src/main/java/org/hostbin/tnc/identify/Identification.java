package org.hostbin.tnc.identify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.Probe;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.wire.CrcDecoder;
import org.hostbin.tnc.hostmode.wire.CrcFrame;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what is on a port: sends the {@link ProbeBytes}, looks for host mode as the driver
 * would, tries CRC host mode if nothing has answered, and otherwise goes by the {@link
 * PortAnswers}.
 *
 * <p>A later change must keep these rules, or some device will transmit. The first byte is {@code
 * 18}. No byte is KISS's frame mark {@code c0}. No CR or LF is sent but the one that ends the entry
 * string, until a TNC has answered in host mode.
 */
public final class Identification implements Port.Receiver {
  /**
   * How to look.
   *
   * @param hostMode supplies the entry string and the queries
   * @param crcMode the same for a controller that was left in CRC host mode
   * @param expectsKiss give host mode up after one try, which takes 2 s and not 12
   * @param listening the least time to listen for KISS frames
   * @param staysInHostMode whether a driver is going to take such a TNC over in plain host mode
   */
  public record Plan(
      boolean isTcp,
      TncProfile hostMode,
      TncProfile crcMode,
      boolean expectsKiss,
      Duration listening,
      Predicate<TncInfo> staysInHostMode) {}

  /** The extended poll, which fetches nothing. */
  private static final Bytes CRC_REQUEST =
      new CrcFrame(Request.poll(Request.EXTENDED_POLL_CHANNEL).encode(), false, false).encode();

  private static final Duration CRC_TIMEOUT = Duration.ofMillis(500);

  /** Long enough for a TNC that has just been sent the entry string to answer in host mode. */
  private static final Duration LEAVE_TIMEOUT = Duration.ofSeconds(2);

  /** Long enough to count the channels at 1200 baud, after which host mode is left. */
  private static final Duration ANSWERED_LEAVE_TIMEOUT = Duration.ofSeconds(10);

  private final Port port;
  private final Plan plan;
  private final Scheduler scheduler;
  private final Consumer<Identity> done;
  private final Alarm alarm;
  private final Alarm leaveTimer;
  private final List<Runnable> onLeft = new ArrayList<>();
  private final ProbeBytes probeBytes;
  private final PortAnswers answers = new PortAnswers();
  private final CrcDecoder crcReplies = CrcDecoder.ofReplies();
  private @Nullable HostModeAttempt attempt;
  private Duration startedAt = Duration.ZERO;
  private boolean awaitsCrcReply;
  private boolean isFinished;
  private boolean isKeptInHostMode;

  /**
   * @param port not yet started, and belonging to {@code scheduler}. It is left open
   */
  public Identification(Port port, Plan plan, Scheduler scheduler, Consumer<Identity> done) {
    this.port = port;
    this.plan = plan;
    this.scheduler = scheduler;
    this.done = done;
    alarm = new Alarm(scheduler);
    leaveTimer = new Alarm(scheduler);
    probeBytes = new ProbeBytes(port, plan.isTcp(), scheduler, this::finish);
  }

  /** Call this and {@link #leave} on the scheduler's thread. */
  public void start() {
    startedAt = scheduler.now();
    probeBytes.send(() -> tryHostMode(plan.hostMode()));
    port.start(this);
  }

  /**
   * Gives the port up when no driver is going to take it over, before or after the result. A TNC
   * that was put into host mode is first returned to terminal mode, unless this is called a second
   * time. Nothing more is reported, and nothing is written once {@code left} has run.
   */
  public void leave(Runnable left) {
    boolean isHurried = isLeaving();
    onLeft.add(left);
    if (attempt == null || isHurried) {
      finishLeaving();
    } else {
      // JHOST0 in the middle of another request could be read as text and transmitted, so the
      // probe goes on, and sends it at its end.
      leaveTimer.set(
          attempt.isAnswered ? ANSWERED_LEAVE_TIMEOUT : LEAVE_TIMEOUT, this::finishLeaving);
    }
  }

  private boolean isLeaving() {
    return !onLeft.isEmpty();
  }

  private void finishLeaving() {
    cancel();
    if (isKeptInHostMode) {
      isKeptInHostMode = false;
      port.write(Request.command(0, "JHOST0").encode());
    }
    List<Runnable> waiting = List.copyOf(onLeft);
    onLeft.clear();
    waiting.forEach(Runnable::run);
  }

  private void cancel() {
    isFinished = true;
    leaveTimer.cancel();
    alarm.cancel();
    probeBytes.stop();
    endAttempt();
  }

  private void tryHostMode(TncProfile profile) {
    HostModeAttempt started = new HostModeAttempt(profile);
    attempt = started;
    Probe.run(started, profile, scheduler, started);
  }

  private void endAttempt() {
    HostModeAttempt ended = attempt;
    attempt = null;
    if (ended != null && ended.probe != null) {
      ended.probe.lost("no longer needed", true);
    }
  }

  private void tryCrcMode() {
    awaitsCrcReply = true;
    port.write(CRC_REQUEST);
    alarm.set(CRC_TIMEOUT, this::conclude);
  }

  private void conclude() {
    awaitsCrcReply = false;
    endAttempt();
    Duration left = plan.listening().minus(scheduler.now().minus(startedAt));
    alarm.set(left.isNegative() ? Duration.ZERO : left, () -> finish(answers.conclusion()));
  }

  private void finish(Identity identity) {
    if (isLeaving()) {
      finishLeaving();
    } else if (!isFinished) {
      cancel();
      done.accept(identity);
    }
  }

  @Override
  public void received(Bytes bytes) {
    if (isFinished) {
      return;
    }
    answers.add(bytes);
    probeBytes.received(bytes);
    if (attempt != null && attempt.probe != null) {
      attempt.probe.received(bytes);
    }
    for (int i = 0; i < bytes.size() && awaitsCrcReply; i++) {
      if (crcReplies.accept(bytes.at(i)).orElse(null) instanceof CrcDecoder.Valid) {
        awaitsCrcReply = false;
        alarm.cancel();
        tryHostMode(plan.crcMode());
      }
    }
  }

  @Override
  public void lost(String reason, boolean orderly) {
    finish(new Identity.Failed("lost the TNC on " + port.name() + ": " + reason + ".", true));
  }

  /** Lends the port to a {@link Probe}, which cannot close it, and takes it back at any time. */
  private final class HostModeAttempt implements Port, Probe.Listener {
    private final TncProfile profile;
    private @Nullable Receiver probe;
    private int entryStrings;
    private boolean isAnswered;

    HostModeAttempt(TncProfile profile) {
      this.profile = profile;
    }

    private boolean isCurrent() {
      return equals(attempt);
    }

    @Override
    public String name() {
      return port.name();
    }

    @Override
    public void start(Receiver receiver) {
      probe = receiver;
    }

    /**
     * KISS frames count only once the entry string has failed. A TNC in terminal mode prints what
     * it monitors, so anyone on the air could make it look like a KISS modem.
     */
    @Override
    public void write(Bytes bytes, Runnable written) {
      entryStrings += bytes.equals(profile.entry()) ? 1 : 0;
      if (!isCurrent()) {
        return;
      } else if (isLeaving() && bytes.equals(profile.entry())) {
        finishLeaving();
      } else if (entryStrings > 1
          && (plan.expectsKiss() || answers.conclusion() instanceof Identity.Kiss)) {
        conclude();
      } else {
        port.write(bytes, written);
      }
    }

    @Override
    public void close() {}

    @Override
    public void answered() {
      if (isCurrent() && isLeaving() && !isAnswered) {
        leaveTimer.set(ANSWERED_LEAVE_TIMEOUT, Identification.this::finishLeaving);
      }
      isAnswered = true;
    }

    @Override
    public boolean staysInHostMode(TncInfo info) {
      isKeptInHostMode = !isLeaving() && !profile.crc() && plan.staysInHostMode().test(info);
      return isKeptInHostMode;
    }

    @Override
    public void found(TncInfo info) {
      if (isCurrent()) {
        attempt = null;
        Identification.this.finish(new Identity.HostMode(info, profile.crc()));
      }
    }

    @Override
    public void failed(String message, boolean hasAnswered) {
      if (!isCurrent()) {
        return;
      }
      attempt = null;
      Identity seen = answers.conclusion();
      if (seen instanceof Identity.Silent && !profile.crc()) {
        tryCrcMode();
      } else if (seen instanceof Identity.Unknown && (hasAnswered || profile.crc())) {
        Identification.this.finish(new Identity.Failed(message, false));
      } else {
        conclude();
      }
    }
  }
}
