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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.IoErrors;
import org.hostbin.base.Scheduler;
import org.hostbin.files.OutboxFile;
import org.hostbin.files.SourceFile;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.SendJob;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Call;
import org.hostbin.radio.Tnc;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Delivers the outbox, to one station at a time, with growing pauses after a failure. */
final class OutboxSender {
  private static final Duration SCAN_INTERVAL = Duration.ofSeconds(5);

  /** A file that has changed more recently may still be being written. */
  private static final Duration UNCHANGED_TIME = Duration.ofSeconds(15);

  private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(2);
  private static final int RETRIES = 2;
  private static final int MAX_FILES_PER_CALL = 20;

  /** {@code unreachable}: the station did not answer, as opposed to not wanting the files. */
  private record Failure(Backoff pauses, Duration until, boolean unreachable) {}

  private final Scheduler scheduler;
  private final ServerContext context;
  private final Alarm scan;

  /** Keeps two stations with files for each other from calling in step for ever. */
  private final SplittableRandom jitter;

  private final Map<Callsign, Failure> lastFailure = new HashMap<>();
  private final Map<OutboxFile, Duration> unchangedSince = new HashMap<>();

  /** Files that cannot be read, or were delivered and cannot be moved; a change frees them. */
  private final Set<OutboxFile> unusable = new HashSet<>();

  /** Files go in the order of this count, so that unwanted ones cannot hold the others up. */
  private final Multiset<OutboxFile> failures = HashMultiset.create();

  private Set<String> reportedProblems = Set.of();
  private Optional<Closeable> claim = Optional.empty();
  private boolean isDelivering;

  OutboxSender(ServerContext context, Scheduler scheduler) {
    this.context = context;
    this.scheduler = scheduler;
    scan = new Alarm(scheduler);
    jitter = new SplittableRandom(context.mycall().hashCode());
  }

  /** {@code isConnected} names the stations that need no call just now, since they have called. */
  void start(Tnc tnc, Predicate<Callsign> isConnected) {
    scan.set(SCAN_INTERVAL, () -> start(tnc, isConnected));
    List<OutboxFile> ready = readyFiles();
    if (!isDelivering) {
      ready.stream()
          .map(OutboxFile::route)
          .filter(route -> isDue(route.destination()) && !isConnected.test(route.destination()))
          .findFirst()
          .filter(route -> claimOutbox())
          .ifPresent(route -> deliver(route, ready, tnc));
    }
  }

  private boolean claimOutbox() {
    try {
      claim = context.outbox().claim();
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
      context.notice("Cannot unlock the outbox: " + IoErrors.reason(failure) + ".");
    }
  }

  void stop() {
    scan.cancel();
  }

  /** A station that has called us can evidently be reached. */
  void heardFrom(Callsign call) {
    lastFailure.computeIfPresent(call, (key, failure) -> failure.unreachable() ? null : failure);
  }

  private boolean isDue(Callsign call) {
    Failure failure = lastFailure.get(call);
    return failure == null || failure.until().compareTo(scheduler.now()) <= 0;
  }

  private List<OutboxFile> readyFiles() {
    Set<String> problems = new LinkedHashSet<>();
    List<OutboxFile> files = context.outbox().files(problems::add);
    Sets.difference(problems, reportedProblems).forEach(context::notice);
    reportedProblems = problems;
    Duration now = scheduler.now();
    Set<OutboxFile> present = Set.copyOf(files);
    unchangedSince.keySet().retainAll(present);
    unusable.retainAll(present);
    failures.retainAll(present);
    return files.stream()
        .filter(
            entry ->
                now.minus(unchangedSince.computeIfAbsent(entry, key -> now))
                        .compareTo(UNCHANGED_TIME)
                    >= 0)
        .filter(entry -> !unusable.contains(entry))
        .sorted(Comparator.comparingInt(failures::count))
        .toList();
  }

  private void deliver(Route route, List<OutboxFile> ready, Tnc tnc) {
    Map<OutboxFile, SourceFile> files = new LinkedHashMap<>();
    for (OutboxFile entry : ready) {
      try {
        if (entry.route().equals(route) && files.size() < MAX_FILES_PER_CALL) {
          files.put(entry, new SourceFile(entry.path()));
        }
      } catch (IOException failure) {
        unusable.add(entry);
        context.notice("Cannot read " + entry.path() + ": " + IoErrors.reason(failure) + ".");
      }
    }
    if (files.isEmpty()) {
      releaseOutbox();
    } else {
      Call call = Call.to(route).withRetries(RETRIES);
      Job job = new SendJob(call, List.of(), List.copyOf(files.values()), BinProtocol.DEFAULT);
      isDelivering = true;
      job.start(tnc, List.of(), () -> delivered(route.destination(), files, job.result()));
    }
  }

  private void delivered(Callsign call, Map<OutboxFile, SourceFile> files, JobResult result) {
    isDelivering = false;
    Set<String> complete =
        result.files().stream()
            .filter(file -> file.outcome().isComplete())
            .map(TransferResult::name)
            .collect(Collectors.toSet());
    files.forEach(
        (entry, file) -> {
          file.close();
          if (complete.contains(file.name())) {
            moveToSent(entry);
          } else {
            failures.add(entry);
          }
        });
    releaseOutbox();
    Failure last = lastFailure.remove(call);
    if (!result.succeeded() && scan.isSet()) {
      Backoff pauses =
          last == null || !complete.isEmpty()
              ? new Backoff(FIRST_PAUSE, 2, LONGEST_PAUSE)
              : last.pauses();
      Duration pause = pauses.next();
      Duration until = scheduler.now().plus(pause).plusSeconds(jitter.nextInt(30));
      boolean unreachable = result.files().stream().allMatch(f -> f.outcome() == Outcome.BROKEN);
      lastFailure.put(call, new Failure(pauses, until, unreachable));
      context.notice("The next try for " + call + " is in " + pause.toMinutes() + " min.");
    }
  }

  private void moveToSent(OutboxFile entry) {
    try {
      if (!context.outbox().moveToSent(entry)) {
        context.notice(entry.path() + " has changed since, and will be sent again.");
      }
    } catch (IOException failure) {
      unusable.add(entry);
      context.notice("Cannot move " + entry.path() + ": " + IoErrors.reason(failure) + ".");
    }
  }
}
