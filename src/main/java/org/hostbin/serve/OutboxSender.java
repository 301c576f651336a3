package org.hostbin.serve;

import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.Scheduler;
import org.hostbin.files.OutboxFile;
import org.hostbin.job.Collector;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.SendJob;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.serve.StationStatus.Waiting;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Delivers the outbox, to one station at a time, with growing pauses after a failure. On the same
 * link it collects what that station holds for us.
 */
final class OutboxSender implements Listener {

  private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(2);
  private static final int RETRIES = 2;

  /** {@code unreachable}: the station did not answer, as opposed to not wanting the files. */
  private record Failure(Backoff pauses, Duration until, boolean unreachable, String reason) {}

  private final Scheduler scheduler;
  private final ServerContext context;
  private final Alarm scan;

  /** Keeps two stations with files for each other from calling in step for ever. */
  private final SplittableRandom jitter;

  private final Map<Callsign, Failure> lastFailure = new HashMap<>();
  private final Outbox outbox;
  private Optional<Route> deliveringTo = Optional.empty();
  private boolean wasStopped;
  private Predicate<Callsign> isConnected = any -> false;
  private Runnable scanAgain = () -> {};

  /** The files of the running call that have no result yet, in the order in which they go. */
  private final Deque<OutboxFile> outstanding = new ArrayDeque<>();

  private Optional<Connection> delivery = Optional.empty();

  OutboxSender(ServerContext context, Outbox outbox, Scheduler scheduler) {
    this.outbox = outbox;
    this.context = context;
    this.scheduler = scheduler;
    scan = new Alarm(scheduler);
    jitter = new SplittableRandom(context.mycall().hashCode());
  }

  /** {@code isConnected} names the stations that need no call just now, since they have called. */
  void start(Tnc tnc, Predicate<Callsign> isConnected) {
    List<OutboxFile> files = outbox.files();
    this.isConnected = isConnected;
    scanAgain = () -> start(tnc, isConnected);
    scan.set(outbox.scanInterval(), scanAgain);
    List<OutboxFile> ready =
        files.stream().filter(one -> outbox.timeUntilReady(one).isZero()).toList();
    if (deliveringTo.isEmpty()) {
      ready.stream()
          .map(OutboxFile::route)
          .filter(route -> isDue(route.destination()) && !isConnected.test(route.destination()))
          .findFirst()
          .filter(route -> outbox.claim(route.destination()))
          .ifPresent(route -> deliver(route, ready, tnc));
    }
  }

  void stop() {
    scan.cancel();
  }

  void tryNow(Callsign call) {
    lastFailure.remove(call);
    outbox.stopExpectingCallFrom(call);
    if (scan.isSet()) {
      scan.set(Duration.ZERO, scanAgain);
    }
  }

  /** Ends the running call if one of these files is in it. The others then go without a pause. */
  void stopDelivering(List<OutboxFile> files) {
    if (!Collections.disjoint(Set.copyOf(files), outstanding)) {
      wasStopped = true;
      delivery.ifPresent(Connection::disconnect);
    }
  }

  List<Waiting> queue() {
    return Multimaps.asMap(Multimaps.index(outbox.recentFiles(), OutboxFile::route))
        .entrySet()
        .stream()
        .map(files -> describe(files.getKey(), files.getValue()))
        .toList();
  }

  private Waiting describe(Route route, List<OutboxFile> files) {
    Callsign call = route.destination();
    Failure failure = lastFailure.get(call);
    Optional<Duration> nextTry = Optional.empty();
    String why = "About to call.";
    if (outbox.isBeingServed(call)) {
      why = "Being delivered.";
    } else if (files.stream().allMatch(outbox::isUnusable)) {
      why =
          "Left alone, as unreadable, never confirmed, or delivered and not movable. The logbook says which.";
    } else if (!scan.isSet()) {
      why = "Waiting for the TNC.";
    } else if (isConnected.test(call)) {
      why = "That station has called, and can collect them.";
    } else if (outbox.expectsCallFrom(call)) {
      why = "Its link broke while it was collecting, so it is likely to call again.";
      nextTry = Optional.of(outbox.timeLeftForCallFrom(call));
    } else if (failure != null && !isDue(call)) {
      why = "The last try failed: " + failure.reason();
      nextTry = Optional.of(failure.until().minus(scheduler.now()));
    } else if (outbox.isLockedByAnother()) {
      why = "Another program is delivering from this outbox.";
    } else if (deliveringTo.isPresent()) {
      why = "Waiting for the delivery to " + deliveringTo.get().destination() + ".";
    } else if (files.stream().noneMatch(file -> outbox.timeUntilReady(file).isZero())) {
      why = "Waiting to see that they are no longer being written.";
    }
    return new Waiting(route, files, why, nextTry);
  }

  private static String reasonFor(JobResult result) {
    return result.files().stream()
        .filter(file -> !file.outcome().isComplete())
        .findFirst()
        .map(file -> file.inWords(true))
        .orElse(result.problem().replaceFirst("(?s); not sent: .*", "") + ".");
  }

  @Override
  public void calling(Connection connection) {
    delivery = Optional.of(connection);
  }

  /** A confirmed file moves at once, since the call may go on for hours. */
  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    if (sending && result.outcome() != Outcome.BROKEN && !outstanding.isEmpty()) {
      OutboxFile file = outstanding.remove();
      if (result.outcome() == Outcome.VERIFIED) {
        outbox.attempted(file, Outcome.VERIFIED);
      }
    }
  }

  /** A station that has called us can evidently be reached, and may want to collect its files. */
  void heardFrom(Callsign call) {
    delivery
        .filter(ours -> ours.route().map(Route::destination).equals(Optional.of(call)))
        .filter(ours -> ours.status().state() == Connection.State.CALLING)
        .ifPresent(Connection::disconnect);
    lastFailure.computeIfPresent(call, (key, failure) -> failure.unreachable() ? null : failure);
  }

  private boolean isDue(Callsign call) {
    Failure failure = lastFailure.get(call);
    return !outbox.expectsCallFrom(call)
        && (failure == null || failure.until().compareTo(scheduler.now()) <= 0);
  }

  private void deliver(Route route, List<OutboxFile> ready, Tnc tnc) {
    List<OutboxFile> files =
        ready.stream()
            .filter(entry -> entry.route().equals(route) && outbox.isReadable(entry))
            .toList();
    if (files.isEmpty()) {
      outbox.release(route.destination());
    } else {
      Call call = Call.to(route).withRetries(RETRIES);
      Job job =
          new SendJob(
              call, List.of(), Lists.transform(files, OutboxFile::toSend), BinProtocol.DEFAULT);
      deliveringTo = Optional.of(route);
      wasStopped = false;
      outstanding.addAll(files);
      List<Listener> observers =
          context.policy().admits(Optional.of(route.destination()))
              ? List.of(this, new Collector())
              : List.of(this);
      job.start(tnc, observers, () -> delivered(route.destination(), files, job.result()));
    }
  }

  private void delivered(Callsign call, List<OutboxFile> files, JobResult asSent) {
    JobResult result = context.policy().verifiedOnly() ? asSent.requiringConfirmation() : asSent;
    deliveringTo = Optional.empty();
    delivery = Optional.empty();
    outstanding.clear();
    // By position, since two folders for one station may hold files of the same name.
    Iterator<TransferResult> results = result.files().iterator();
    for (OutboxFile entry : files) {
      Outcome outcome = results.hasNext() ? results.next().outcome() : Outcome.BROKEN;
      if (outcome != Outcome.VERIFIED) {
        outbox.attempted(entry, outcome);
      }
    }
    outbox.release(call);
    Failure last = lastFailure.remove(call);
    if (!result.succeeded() && scan.isSet() && !wasStopped) {
      Backoff pauses =
          last == null
                  || result.files().stream()
                      .map(TransferResult::outcome)
                      .anyMatch(outbox::countsAsDelivered)
              ? new Backoff(FIRST_PAUSE, 2, LONGEST_PAUSE)
              : last.pauses();
      Duration pause = pauses.next();
      Duration until = scheduler.now().plus(pause).plusSeconds(jitter.nextInt(30));
      boolean unreachable = result.files().stream().allMatch(f -> f.outcome() == Outcome.BROKEN);
      lastFailure.put(call, new Failure(pauses, until, unreachable, reasonFor(result)));
      context.notice("The next try for " + call + " is in " + pause.toMinutes() + " min.");
    }
  }
}
