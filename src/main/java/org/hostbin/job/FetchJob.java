package org.hostbin.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferResult;

/** Calls a station, gives it commands, and takes every file that it offers. */
public final class FetchJob extends CallingJob {
  /** A cable never hangs up, so the job ends when no further file has begun for this long. */
  private static final Duration CABLE_LINGER = Duration.ofSeconds(5);

  private final List<String> commands;
  private final ReceivedFiles files;
  private final Duration silenceLimit;
  private final List<Answer> answers = new ArrayList<>();
  private final Collector collector = new Collector();

  /**
   * With no commands, the job collects what the peer announces, or else lasts until the peer
   * disconnects.
   */
  public FetchJob(Call call, List<String> commands, ReceivedFiles files, Duration silenceLimit) {
    super(call);
    this.commands = commands;
    this.files = files;
    this.silenceLimit = silenceLimit;
  }

  @Override
  void queueWork(Connection connection) {
    for (String command : commands) {
      CompletableFuture<?> unused =
          connection.ask(command).thenAccept(answer -> answered(connection, answer));
    }
    if (waitsForOffers()) {
      connection.addListener(collector);
    }
    files.takeFrom(connection, any -> true);
  }

  private void answered(Connection connection, Answer answer) {
    answers.add(answer);
    if (answers.size() == commands.size()) {
      connection.disconnectWhenIdle(Duration.ZERO);
    }
  }

  private boolean waitsForOffers() {
    return commands.isEmpty() && !files.receiverSpeaksFirst();
  }

  @Override
  public void connected(Connection connection) {
    super.connected(connection);
    if (waitsForOffers() && !files.isEmpty() && !collector.isUnfinished()) {
      // Nothing asks the peer to offer the broken file again, so it may never do so.
      connection.disconnectWhenIdle(silenceLimit);
    }
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    if (waitsForOffers() && connection.route().isEmpty()) {
      connection.disconnectWhenIdle(CABLE_LINGER);
    }
  }

  @Override
  public JobResult result() {
    String refusal =
        IntStream.range(0, answers.size())
            .filter(i -> answers.get(i).kind() == Answer.Kind.REFUSED)
            .mapToObj(i -> BbsCommand.describeRefusal(commands.get(i), answers.get(i).text()))
            .findFirst()
            .orElse("");
    boolean owesAnswers =
        collector.isUnfinished()
            || answers.stream().anyMatch(one -> one.kind() == Answer.Kind.UNANSWERED);
    boolean owesFile = files.receiverSpeaksFirst() && files.isEmpty() && refusal.isEmpty();
    boolean unfinished = !files.wasStopped() && (files.hasBrokenFile() || owesAnswers || owesFile);
    String problem = unfinished || files.isEmpty() ? linkProblem(unfinished) : "";
    String lastAnswer = answers.isEmpty() ? "" : answers.get(answers.size() - 1).text();
    if (problem.isEmpty() && refusal.isEmpty() && files.isEmpty() && !lastAnswer.isEmpty()) {
      return files.result("no file was offered; the last answer was '" + lastAnswer + "'");
    }
    return files.result(problem.isEmpty() ? refusal : problem);
  }
}
