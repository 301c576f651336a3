package org.hostbin.serve;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.IoErrors;
import org.hostbin.files.OutboxFile;
import org.hostbin.files.SourceFile;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.Route;
import org.hostbin.station.DialJob;
import org.hostbin.station.Job;
import org.hostbin.station.JobResult;
import org.hostbin.station.Station;
import org.hostbin.tnc.Dialer;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Delivers the outbox, to one station at a time, with growing pauses after a failure. */
final class OutboxSender {
  private static final Duration SCAN_INTERVAL = Duration.ofSeconds(5);

  /** A file that has changed more recently may still be being written. */
  private static final Duration SETTLING_TIME = Duration.ofSeconds(15);

  private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(2);
  private static final int RETRIES = 2;
  private static final int MAX_FILES_PER_CALL = 20;

  /** {@code unreachable}: the station did not answer, as opposed to not wanting the files. */
  private record Setback(Backoff pauses, Duration until, boolean unreachable) {}

  private final Station station;
  private final ServerContext premises;
  private final Alarm scan;

  /** Keeps two stations with files for each other from calling in step for ever. */
  private final SplittableRandom jitter;

  private final Map<Callsign, Setback> setbacks = new HashMap<>();
  private final Map<OutboxFile, Duration> unchangedSince = new HashMap<>();

  /** Files that cannot be read, or were delivered and cannot be moved; a change frees them. */
  private final Set<OutboxFile> stuck = new HashSet<>();

  /** Files go in the order of this count, so that unwanted ones cannot hold the others up. */
  private final Multiset<OutboxFile> failures = HashMultiset.create();

  private Set<String> complaints = Set.of();
  private Optional<Closeable> claim = Optional.empty();
  private @Nullable Job delivery;

  OutboxSender(Station station, ServerContext premises) {
    this.station = premises.logging(station, true, () -> true);
    this.premises = premises;
    scan = new Alarm(station.scheduler());
    jitter = new SplittableRandom(premises.mycall().hashCode());
  }

  /** {@code isConnected} names the stations that need no call just now, since they have called. */
  void start(Function<Route, Link> dialer, Predicate<Callsign> isConnected) {
    scan.set(SCAN_INTERVAL, () -> start(dialer, isConnected));
    List<OutboxFile> settled = settledParcels();
    if (delivery == null) {
      settled.stream()
          .map(OutboxFile::route)
          .filter(route -> isDue(route.destination()) && !isConnected.test(route.destination()))
          .findFirst()
          .filter(route -> claimOutbox())
          .ifPresent(route -> deliver(route, settled, () -> dialer.apply(route)));
    }
  }

  private boolean claimOutbox() {
    try {
      claim = premises.outbox().claim();
      return claim.isPresent();
    } catch (IOException noLocks) {
      // Better a file delivered twice than not at all.
      return true;
    }
  }

  private void releaseOutbox() {
    try {
      if (claim.isPresent()) {
        claim.get().close();
      }
    } catch (IOException failure) {
      premises.notice("Cannot unlock the outbox: " + IoErrors.reason(failure) + ".");
    }
  }

  void stop() {
    scan.cancel();
    if (delivery != null) {
      delivery.cancel();
    }
  }

  /** A station that has called us can evidently be reached. */
  void heardFrom(Callsign call) {
    setbacks.computeIfPresent(call, (key, setback) -> setback.unreachable() ? null : setback);
  }

  private boolean isDue(Callsign call) {
    Setback setback = setbacks.get(call);
    return setback == null || setback.until().compareTo(station.scheduler().now()) <= 0;
  }

  private List<OutboxFile> settledParcels() {
    Set<String> problems = new LinkedHashSet<>();
    List<OutboxFile> parcels = premises.outbox().parcels(problems::add);
    Sets.difference(problems, complaints).forEach(premises::notice);
    complaints = problems;
    Duration now = station.scheduler().now();
    Set<OutboxFile> present = Set.copyOf(parcels);
    unchangedSince.keySet().retainAll(present);
    stuck.retainAll(present);
    failures.retainAll(present);
    return parcels.stream()
        .filter(
            parcel ->
                now.minus(unchangedSince.computeIfAbsent(parcel, key -> now))
                        .compareTo(SETTLING_TIME)
                    >= 0)
        .filter(parcel -> !stuck.contains(parcel))
        .sorted(Comparator.comparingInt(failures::count))
        .toList();
  }

  private void deliver(Route route, List<OutboxFile> settled, Dialer dialer) {
    Map<OutboxFile, SourceFile> files = new LinkedHashMap<>();
    for (OutboxFile parcel : settled) {
      try {
        if (parcel.route().equals(route) && files.size() < MAX_FILES_PER_CALL) {
          files.put(parcel, new SourceFile(parcel.path()));
        }
      } catch (IOException failure) {
        stuck.add(parcel);
        premises.notice("Cannot read " + parcel.path() + ": " + IoErrors.reason(failure) + ".");
      }
    }
    if (files.isEmpty()) {
      releaseOutbox();
    } else {
      DialJob.Plan plan = new DialJob.Plan(dialer, List.of(), RETRIES);
      delivery = DialJob.sending(station, plan, List.copyOf(files.values()));
      delivery.start(result -> delivered(route.destination(), files, result));
    }
  }

  private void delivered(Callsign call, Map<OutboxFile, SourceFile> files, JobResult result) {
    delivery = null;
    Set<String> complete =
        result.files().stream()
            .filter(file -> file.outcome().isComplete())
            .map(TransferResult::name)
            .collect(Collectors.toSet());
    files.forEach(
        (parcel, file) -> {
          file.close();
          if (complete.contains(file.name())) {
            putAway(parcel);
          } else {
            failures.add(parcel);
          }
        });
    releaseOutbox();
    Setback last = setbacks.remove(call);
    if (!result.succeeded() && scan.isSet()) {
      Backoff pauses =
          last == null || !complete.isEmpty()
              ? new Backoff(FIRST_PAUSE, 2, LONGEST_PAUSE)
              : last.pauses();
      Duration pause = pauses.next();
      Duration until = station.scheduler().now().plus(pause).plusSeconds(jitter.nextInt(30));
      boolean unreachable = result.files().stream().allMatch(f -> f.outcome() == Outcome.BROKEN);
      setbacks.put(call, new Setback(pauses, until, unreachable));
      premises.notice("The next try for " + call + " is in " + pause.toMinutes() + " min.");
    }
  }

  private void putAway(OutboxFile parcel) {
    try {
      if (!premises.outbox().moveToSent(parcel)) {
        premises.notice(parcel.path() + " has changed since, and will be sent again.");
      }
    } catch (IOException failure) {
      stuck.add(parcel);
      premises.notice("Cannot move " + parcel.path() + ": " + IoErrors.reason(failure) + ".");
    }
  }
}
