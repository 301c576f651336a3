package org.hostbin.job;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listing;

/** Calls a station, has it list a folder, and disconnects. */
public final class ListJob extends CallingJob {
  private final String folder;
  private Optional<Listing> listing = Optional.empty();

  /** {@code folder} is empty for the top one. */
  public ListJob(Call call, String folder) {
    super(call);
    this.folder = folder;
  }

  @Override
  void queueWork(Connection connection) {
    CompletableFuture<?> unused =
        connection.list(folder).thenAccept(came -> listing = Optional.of(came));
    connection.disconnectWhenIdle(Duration.ZERO);
  }

  /** As much as has come, even if the job has failed. */
  public Optional<Listing> listing() {
    return listing;
  }

  @Override
  public JobResult result() {
    String problem = listing.map(Listing::problem).orElse("no listing came");
    return new JobResult(List.of(), problem.isEmpty() ? "" : causeOf(problem));
  }
}
