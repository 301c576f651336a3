package org.hostbin.serve;

import static com.google.common.base.Preconditions.checkState;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.hostbin.files.OutboxFile;
import org.hostbin.job.GetJob;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.ListJob;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listing;
import org.hostbin.radio.Tnc;
import org.hostbin.serve.StationStatus.Fetch;
import org.hostbin.serve.StationStatus.FetchKind;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/**
 * Lets an operator watch and direct a running {@link Server}. Use it on the station's thread. A
 * request that cannot be met just now throws {@link IllegalStateException}, with words for the
 * operator.
 */
public final class StationControl {
  private static final int RETRIES = 3;

  private final Outbox outbox;
  private final OutboxSender sender;
  private final LinkRecords links;
  private final HeardList heard;
  private Optional<String> tncProblem = Optional.of("it is being opened.");
  private @Nullable Tnc tnc;
  private Optional<Fetch> fetch = Optional.empty();

  StationControl(Outbox outbox, OutboxSender sender, LinkRecords links, HeardList heard) {
    this.outbox = outbox;
    this.sender = sender;
    this.links = links;
    this.heard = heard;
  }

  void tncReady(Tnc opened) {
    tnc = opened;
    tncProblem = Optional.empty();
  }

  void tncLost(String message) {
    tnc = null;
    tncProblem = Optional.of(message);
  }

  public StationStatus status() {
    return new StationStatus(tncProblem, links.status(), sender.queue(), heard.entries(), fetch);
  }

  /** These files have been put into the outbox whole, so they need not be watched for changes. */
  public void deliverNow(Route route, List<Path> files) {
    outbox.markReady(Set.copyOf(files));
    tryNow(route);
  }

  /** Ends the pause after a failed delivery. */
  public void tryNow(Route route) {
    sender.tryNow(route.destination());
  }

  /**
   * Stops a route's files from being sent, even if they are on their way. The caller must then move
   * them out of the outbox. A link that carries one is given up, and its other files go again.
   */
  public List<OutboxFile> withdraw(Route route, Predicate<String> hasPath) {
    List<OutboxFile> files =
        outbox.recentFiles().stream()
            .filter(file -> file.route().equals(route) && hasPath.test(file.pathOnAir()))
            .toList();
    checkState(!files.isEmpty(), "That is no longer in the outbox.");
    sender.stopDelivering(files);
    outbox.collectorOf(files).ifPresent(Connection::abort);
    outbox.withdraw(files);
    return files;
  }

  public void disconnect(long linkId) {
    links.open().stream()
        .filter(link -> link.id == linkId)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("That link has ended."))
        .connection
        .disconnect();
  }

  /** {@code folder} is empty for the top one. */
  public void list(Route route, String folder) {
    ListJob job = new ListJob(Call.to(route).withRetries(RETRIES), folder);
    start(job, new Fetch(route, FetchKind.LIST, folder, true, "", 0, Optional.empty()));
  }

  /** With no names, it collects whatever is waiting there. */
  public void get(Route route, List<String> names) {
    Optional<Fetch> earlier = fetch.filter(last -> last.route().equals(route));
    start(
        new GetJob(Call.to(route).withRetries(RETRIES), names),
        new Fetch(
            route,
            names.isEmpty() ? FetchKind.COLLECT : FetchKind.GET,
            earlier.map(Fetch::folder).orElse(""),
            true,
            "",
            0,
            earlier.flatMap(Fetch::listing)));
  }

  private void start(Job job, Fetch begun) {
    checkState(fetch.filter(Fetch::isRunning).isEmpty(), "Another fetch is still running.");
    Tnc working =
        Optional.ofNullable(tnc).orElseThrow(() -> new IllegalStateException("There is no TNC."));
    job.start(working, List.of(), () -> fetch = Optional.of(ended(begun, job)));
    fetch = Optional.of(begun);
  }

  private static Fetch ended(Fetch begun, Job job) {
    JobResult result = job.result();
    List<TransferResult> failed =
        result.files().stream().filter(file -> !file.outcome().isComplete()).toList();
    String problem = failed.isEmpty() ? result.problem() : failed.get(0).inWords(false);
    Optional<Listing> listing = job instanceof ListJob list ? list.listing() : begun.listing();
    return new Fetch(
        begun.route(),
        begun.kind(),
        begun.folder(),
        false,
        problem,
        result.files().size() - failed.size(),
        listing);
  }
}
