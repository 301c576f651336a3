package org.hostbin.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Calls a station, downloads files with the commands of its dialect, and disconnects. */
public final class GetJob extends CallingJob {
  private final List<String> names;
  private final List<TransferResult> results = new ArrayList<>();

  public GetJob(Call call, List<String> names) {
    super(call);
    this.names = List.copyOf(names);
  }

  @Override
  void queueWork(Connection connection) {
    for (String name : names) {
      CompletableFuture<?> unused = connection.get(name).thenAccept(this::requestEnded);
    }
    connection.disconnectWhenIdle(Duration.ZERO);
  }

  /** A name with wildcards brings several files, and its request tells only of the last. */
  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    if (result.outcome() != Outcome.BROKEN && result.outcome() != Outcome.REFUSED) {
      results.add(result);
    }
    // Several senders ignore an abort, and would send in vain all that we cannot write.
    if (result.outcome() == Outcome.FILE_ERROR) {
      connection.disconnect();
    }
  }

  private void requestEnded(TransferResult last) {
    if (!results.contains(last)) {
      results.add(last);
    }
  }

  @Override
  public JobResult result() {
    // A file of unknown length was never offered, so the link's end says more than its result.
    List<TransferResult> tried =
        results.stream().filter(one -> one.length() >= 0 || !wasCutOff(one)).toList();
    boolean unfinished = results.stream().anyMatch(GetJob::wasCutOff);
    return new JobResult(tried, unfinished ? linkProblem(true) : "");
  }

  private static boolean wasCutOff(TransferResult result) {
    return result.outcome() == Outcome.BROKEN || result.outcome() == Outcome.CANCELLED;
  }
}
