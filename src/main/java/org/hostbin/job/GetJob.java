package org.hostbin.job;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Calls a station, downloads files with the commands of its dialect, and disconnects. */
public final class GetJob extends CallingJob {
  private final List<String> names;

  /** The last result for each name and length. */
  private final Map<List<Object>, TransferResult> results = new LinkedHashMap<>();

  /** The last attempt, while that is a broken one. */
  private Optional<TransferResult> broken = Optional.empty();

  private Optional<Answer> collected = Optional.empty();

  /** With no names, it collects whatever is waiting for us. */
  public GetJob(Call call, List<String> names) {
    super(call);
    this.names = List.copyOf(names);
  }

  @Override
  void queueWork(Connection connection) {
    for (String name : names) {
      CompletableFuture<?> unused = connection.get(name).thenAccept(this::requestEnded);
    }
    if (names.isEmpty()) {
      CompletableFuture<?> unused =
          connection.collect().thenAccept(answer -> collected = Optional.of(answer));
    }
    connection.disconnectWhenIdle(Duration.ZERO);
  }

  /** If the station was just calling us to deliver them, it offers the waiting files unasked. */
  @Override
  public void offered(Connection connection, FileOffer offer) {
    if (names.isEmpty()) {
      offer.accept();
    } else {
      offer.reject("it was not asked for");
    }
  }

  /**
   * A folder or a name with wildcards brings several files, and its request tells only of the last.
   */
  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    broken = Optional.of(result).filter(any -> result.outcome() == Outcome.BROKEN);
    if (broken.isEmpty()) {
      // After a break the request is repeated, and with it the files that had come before.
      keep(result);
    }
    // Several senders ignore an abort, and would send in vain all that we cannot write.
    if (result.outcome() == Outcome.FILE_ERROR) {
      connection.disconnect();
    }
  }

  private void requestEnded(TransferResult last) {
    if (!last.equals(results.get(keyOf(last)))) {
      keep(last);
    }
  }

  private void keep(TransferResult result) {
    results.remove(keyOf(result));
    results.put(keyOf(result), result);
  }

  private static List<Object> keyOf(TransferResult result) {
    return List.of(result.name(), result.length());
  }

  @Override
  public JobResult result() {
    if (collected.isPresent()) {
      return resultOfCollecting(collected.get());
    }
    // A file of unknown length was never offered, so the link's end says more than its result.
    List<TransferResult> tried =
        results.values().stream().filter(one -> one.length() >= 0 || !wasCutOff(one)).toList();
    boolean unfinished = results.values().stream().anyMatch(GetJob::wasCutOff);
    return new JobResult(tried, unfinished ? linkProblem(true) : "");
  }

  private JobResult resultOfCollecting(Answer answer) {
    List<TransferResult> tried = Stream.concat(results.values().stream(), broken.stream()).toList();
    return new JobResult(
        tried,
        switch (answer.kind()) {
          case ANSWERED -> "";
          case REFUSED ->
              causeOf(
                  "cannot collect: "
                      + (answer.text().isEmpty() ? "no answer came" : answer.text()));
          case UNANSWERED -> linkProblem(true);
        });
  }

  private static boolean wasCutOff(TransferResult result) {
    return result.outcome() == Outcome.BROKEN || result.outcome() == Outcome.CANCELLED;
  }
}
