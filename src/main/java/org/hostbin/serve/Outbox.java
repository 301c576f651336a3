package org.hostbin.serve;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hostbin.base.IoErrors;
import org.hostbin.base.Scheduler;
import org.hostbin.files.OutboxFile;
import org.hostbin.link.Callsign;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Knows which files of the outbox may go. They go when we call their station or when it collects
 * them, but never in both ways at once.
 */
final class Outbox {
  /** A file that has changed more recently may still be being written. */
  static final Duration UNCHANGED_TIME = Duration.ofSeconds(15);

  /** Long enough for a caller's redials. A call of ours could cross them, and reset the link. */
  private static final Duration REDIAL_TIME = Duration.ofMinutes(10);

  private static final Duration SCAN_INTERVAL = Duration.ofSeconds(5);
  private static final Duration SCAN_INTERVAL_PER_FILE = Duration.ofMillis(5);

  /** Some programs never confirm a file, and would be sent the same one for ever. */
  private static final int MAX_UNCONFIRMED_DELIVERIES = 3;

  private final ServerContext context;
  private final Scheduler scheduler;
  private final Map<OutboxFile, Duration> unchangedSince = new HashMap<>();

  /**
   * Files that cannot be read, are never confirmed, or were delivered and cannot be moved. They are
   * left alone until they change.
   */
  private final Set<OutboxFile> unusable = new HashSet<>();

  /** Files go in the order of this count, so that unwanted ones cannot hold the others up. */
  private final Multiset<OutboxFile> failures = HashMultiset.create();

  /** With {@code verified-only}, how often each file has gone without being confirmed. */
  private final Multiset<OutboxFile> unconfirmed = HashMultiset.create();

  private final Set<Callsign> beingServed = new HashSet<>();
  private final Map<Callsign, Duration> expectedUntil = new HashMap<>();
  private Set<String> reportedProblems = Set.of();

  /** Cancelled by the operator, and about to be moved away. */
  private final Set<OutboxFile> withdrawn = new HashSet<>();

  private final Set<Path> knownWhole = new HashSet<>();
  private final Map<OutboxFile, Connection> collectors = new HashMap<>();
  private boolean isLockedByAnother;
  private boolean hasLookedForUnmoved;
  private List<OutboxFile> lastSeen = List.of();
  private Optional<Duration> lastSeenAt = Optional.empty();
  private Optional<Closeable> lock = Optional.empty();

  Outbox(ServerContext context, Scheduler scheduler) {
    this.context = context;
    this.scheduler = scheduler;
  }

  /** Looks into the folder. Some of these files may not be {@linkplain #timeUntilReady ready}. */
  List<OutboxFile> files() {
    Set<String> problems = new LinkedHashSet<>();
    List<OutboxFile> files = context.outbox().files(problems::add);
    Sets.difference(problems, reportedProblems).forEach(context::notice);
    reportedProblems = problems;

    Set<OutboxFile> present = Set.copyOf(files);
    unchangedSince.keySet().retainAll(present);
    unusable.retainAll(present);
    failures.retainAll(present);
    unconfirmed.retainAll(present);
    if (!hasLookedForUnmoved) {
      hasLookedForUnmoved = true;
      moveDeliveredEarlier(files);
    }
    files.forEach(entry -> unchangedSince.putIfAbsent(entry, scheduler.now()));
    withdrawn.retainAll(present);
    files.stream()
        .filter(entry -> knownWhole.contains(entry.path()))
        .forEach(entry -> unchangedSince.put(entry, scheduler.now().minus(UNCHANGED_TIME)));
    knownWhole.clear();
    lastSeen = files.stream().sorted(Comparator.comparingInt(failures::count)).toList();
    lastSeenAt = Optional.of(scheduler.now());
    return lastSeen.stream()
        .filter(entry -> !isUnusable(entry) && !withdrawn.contains(entry))
        .toList();
  }

  /**
   * How long to wait before looking again. A large outbox thus takes a steady share of the time.
   */
  Duration scanInterval() {
    return SCAN_INTERVAL.plus(SCAN_INTERVAL_PER_FILE.multipliedBy(lastSeen.size()));
  }

  /** For showing, so with the unusable files. It looks into the folder only if that is overdue. */
  List<OutboxFile> recentFiles() {
    if (lastSeenAt
        .filter(at -> scheduler.now().minus(at).compareTo(scanInterval()) <= 0)
        .isEmpty()) {
      files();
    }
    return lastSeen.stream()
        .filter(entry -> unchangedSince.containsKey(entry) && !withdrawn.contains(entry))
        .toList();
  }

  boolean isUnusable(OutboxFile entry) {
    return unusable.contains(entry);
  }

  /** These files need not be watched for changes. The next look into the folder finds them. */
  void markReady(Set<Path> paths) {
    knownWhole.addAll(paths);
    lastSeenAt = lastSeenAt.filter(any -> paths.isEmpty());
  }

  void withdraw(List<OutboxFile> files) {
    withdrawn.addAll(files);
    context.notice(
        "Taken out of the outbox: "
            + files.get(0).pathOnAir()
            + (files.size() > 1 ? " and " + (files.size() - 1) + " more." : "."));
  }

  void noteCollected(OutboxFile entry, Connection caller) {
    collectors.put(entry, caller);
  }

  /** The caller who is collecting one of these files just now. */
  Optional<Connection> collectorOf(List<OutboxFile> files) {
    return files.stream().flatMap(entry -> Stream.ofNullable(collectors.get(entry))).findFirst();
  }

  /** Whether the last attempt to deliver found another program doing that. */
  boolean isLockedByAnother() {
    return isLockedByAnother;
  }

  boolean isBeingServed(Callsign station) {
    return beingServed.contains(station);
  }

  private void moveDeliveredEarlier(List<OutboxFile> files) {
    try {
      for (OutboxFile entry : context.outbox().unmoved().among(files)) {
        unusable.add(entry);
        moveToSent(entry);
      }
    } catch (IOException failure) {
      context.notice("Cannot tell which files were delivered: " + IoErrors.reason(failure) + ".");
    }
  }

  List<OutboxFile> filesFor(Callsign station) {
    return files().stream().filter(entry -> entry.route().destination().equals(station)).toList();
  }

  /** Zero for a file that has stayed the same for long enough. */
  Duration timeUntilReady(OutboxFile entry) {
    Duration since = unchangedSince.getOrDefault(entry, scheduler.now());
    Duration left = since.plus(UNCHANGED_TIME).minus(scheduler.now());
    return left.isNegative() ? Duration.ZERO : left;
  }

  /** False if this station's files are on their way already, or another program has the outbox. */
  boolean claim(Callsign station) {
    return (!beingServed.isEmpty() || takeLock()) && beingServed.add(station);
  }

  private boolean takeLock() {
    try {
      lock = context.outbox().claim();
      isLockedByAnother = lock.isEmpty();
      return lock.isPresent();
    } catch (IOException noLocks) {
      // Better a file delivered twice than not at all.
      return true;
    }
  }

  void release(Callsign station) {
    collectors.keySet().removeIf(entry -> entry.route().destination().equals(station));
    try {
      if (beingServed.remove(station) && beingServed.isEmpty() && lock.isPresent()) {
        lock.get().close();
      }
    } catch (IOException failure) {
      context.notice("Cannot unlock the outbox: " + IoErrors.reason(failure) + ".");
    }
  }

  /** The station's link broke while it was collecting. */
  void expectCallFrom(Callsign station) {
    expectedUntil.put(station, scheduler.now().plus(REDIAL_TIME));
  }

  void stopExpectingCallFrom(Callsign station) {
    expectedUntil.remove(station);
  }

  /** Zero unless a call from the station is expected. */
  Duration timeLeftForCallFrom(Callsign station) {
    return expectsCallFrom(station)
        ? requireNonNull(expectedUntil.get(station)).minus(scheduler.now())
        : Duration.ZERO;
  }

  boolean expectsCallFrom(Callsign station) {
    expectedUntil.values().removeIf(until -> until.compareTo(scheduler.now()) <= 0);
    return expectedUntil.containsKey(station);
  }

  /** A file that cannot be read is logged, and left alone until it changes. */
  boolean isReadable(OutboxFile entry) {
    try {
      entry.toSend().refresh();
      return true;
    } catch (IOException failure) {
      unusable.add(entry);
      context.notice("Cannot read " + entry.path() + ": " + IoErrors.reason(failure) + ".");
      return false;
    }
  }

  boolean countsAsDelivered(Outcome outcome) {
    return context.policy().verifiedOnly() ? outcome == Outcome.VERIFIED : outcome.isComplete();
  }

  /** A delivered file moves to {@code sent}. Any other goes behind the rest next time. */
  void attempted(OutboxFile entry, Outcome outcome) {
    collectors.remove(entry);
    try {
      if (!countsAsDelivered(outcome)) {
        failures.add(entry);
        if (outcome == Outcome.UNVERIFIED) {
          noteUnconfirmed(entry);
        }
      } else if (!moveToSent(entry)) {
        context.outbox().unmoved().add(entry);
      }
    } catch (IOException failure) {
      context.notice(
          entry.path() + " will go again after a restart: " + IoErrors.reason(failure) + ".");
    }
  }

  private void noteUnconfirmed(OutboxFile entry) {
    unconfirmed.add(entry);
    String stays =
        entry.pathOnAir() + " stays in the outbox, since the receiver did not confirm it.";
    if (unconfirmed.count(entry) < MAX_UNCONFIRMED_DELIVERIES) {
      context.notice(stays);
    } else {
      unusable.add(entry);
      context.notice(stays + " It is not sent again until it changes or hostbin is restarted.");
    }
  }

  /** False if the delivered file is still in the outbox. */
  private boolean moveToSent(OutboxFile entry) {
    try {
      if (!context.outbox().moveToSent(entry)) {
        context.notice(entry.path() + " has changed since, and will be sent again.");
      }
      unchangedSince.remove(entry);
      return true;
    } catch (IOException failure) {
      unusable.add(entry);
      context.notice("Cannot move " + entry.path() + ": " + IoErrors.reason(failure) + ".");
      return false;
    }
  }
}
