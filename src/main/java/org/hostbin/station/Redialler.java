package org.hostbin.station;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Redial;
import org.hostbin.settings.StationSettings;
import org.hostbin.tnc.TncDriver;

/** Places the calls of one connection, and decides whether and when to call again. */
final class Redialler {
  /** How often a call that is waiting for a lost TNC looks whether it is back. */
  private static final Duration TNC_CHECK = Duration.ofSeconds(1);

  /** The timer for whatever this connection does next while it has no link. */
  final Alarm next;

  private final Call call;
  private final Supplier<Optional<TncDriver>> tnc;
  private final StationContext station;
  private final Backoff pauses = new Backoff(Duration.ofSeconds(5), 3, Duration.ofMinutes(10));
  private final Backoff waitPauses = new Backoff(Duration.ofSeconds(15), 2, Duration.ofMinutes(2));
  private final Route firstHop;

  /** Until then a station that has never answered is called again and again. */
  private Duration waitUntil = Duration.ZERO;

  private boolean hasDialled;
  private long furthest;
  private int retry;

  /** {@code tnc} gives the driver while the TNC is ready. */
  Redialler(Call call, Route firstHop, Supplier<Optional<TncDriver>> tnc, StationContext station) {
    this.call = call;
    this.firstHop = firstHop;
    this.tnc = tnc;
    this.station = station;
    next = new Alarm(station.scheduler());
  }

  boolean mayRedial() {
    return call.retries() > 0;
  }

  boolean isRedialling() {
    return retry > 0 || (hasDialled && isWaiting());
  }

  boolean isWaiting() {
    return station.scheduler().now().compareTo(waitUntil) < 0;
  }

  /** Calls now, or when the TNC is ready. A TNC that stays away for too long fails the call. */
  void dial(Consumer<Link> dialled, Consumer<LinkEvent.Ended> failed) {
    waitUntil = hasDialled ? waitUntil : station.scheduler().now().plus(call.waitTime());
    hasDialled = true;
    dial(station.scheduler().now().plus(station.settings().silenceLimit()), dialled, failed);
  }

  private void dial(Duration deadline, Consumer<Link> dialled, Consumer<LinkEvent.Ended> failed) {
    Optional<TncDriver> driver = tnc.get();
    if (driver.isPresent()) {
      dialled.accept(driver.get().call(firstHop));
    } else if (station.scheduler().now().compareTo(deadline) >= 0) {
      failed.accept(new LinkEvent.Ended(LinkEvent.Cause.TNC_FAILED, "there is no TNC"));
    } else {
      next.set(TNC_CHECK, () -> dial(deadline, dialled, failed));
    }
  }

  /**
   * Has {@code dial} run after a pause, if another call is worth making.
   *
   * @param cause stands in for that of {@code end}
   * @param progress retries are counted anew whenever this figure has grown
   */
  Optional<Redial> schedule(
      LinkEvent.Ended end,
      LinkEvent.Cause cause,
      boolean wasConnected,
      long progress,
      Runnable dial) {
    waitUntil = wasConnected ? Duration.ZERO : waitUntil;
    if (progress > furthest) {
      furthest = progress;
      retry = 0;
      pauses.reset();
    }
    boolean tncIsGone =
        cause == LinkEvent.Cause.TNC_FAILED
            && !station.settings().has(StationSettings.Option.REOPENS_TNC);
    if (isWaiting() && !tncIsGone) {
      Duration pause =
          Comparators.min(waitPauses.next(), waitUntil.minus(station.scheduler().now()));
      next.set(pause, dial);
      return Optional.of(new Redial(end, 0, call.retries(), pause));
    }
    // A first call that fails has had all the TNC's own retries, and there is nothing to resume.
    if ((!wasConnected && retry == 0)
        || retry == call.retries()
        || cause == LinkEvent.Cause.REFUSED
        || tncIsGone) {
      return Optional.empty();
    }
    Duration pause = pauses.next();
    next.set(pause, dial);
    return Optional.of(new Redial(end, ++retry, call.retries(), pause));
  }

  void cancel() {
    next.cancel();
  }
}
