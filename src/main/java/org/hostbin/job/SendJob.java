package org.hostbin.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Calls a station, sends it files one after another, and disconnects. */
public final class SendJob extends CallingJob {
  private static final int MAX_NAMED = 10;

  private final List<String> commands;
  private final List<OutgoingFile> files;

  /** Empty if the peer's dialect is to choose it, and the command before each file. */
  private final Optional<TransferProtocol> protocol;

  private final List<TransferResult> results = new ArrayList<>();

  /** The last attempt at the next file, if that was broken off. */
  private Optional<TransferResult> broken = Optional.empty();

  private boolean givenUp;

  /** {@code commands} are for a BBS or node, and go before the first file. */
  public SendJob(
      Call call,
      List<String> commands,
      List<? extends OutgoingFile> files,
      TransferProtocol protocol) {
    this(call, commands, files, Optional.of(protocol));
  }

  /** Uploads each file with the command and protocol of the peer's dialect. */
  public static SendJob byDialect(Call call, List<? extends OutgoingFile> files) {
    return new SendJob(call, List.of(), files, Optional.empty());
  }

  private SendJob(
      Call call,
      List<String> commands,
      List<? extends OutgoingFile> files,
      Optional<TransferProtocol> protocol) {
    super(call);
    this.commands = commands;
    this.files = List.copyOf(files);
    this.protocol = protocol;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The results come to the listener as well.
  void queueWork(Connection connection) {
    commands.forEach(connection::ask);
    files.forEach(
        file ->
            protocol.ifPresentOrElse(
                chosen -> connection.send(file, chosen), () -> connection.put(file)));
    connection.disconnectWhenIdle(Duration.ZERO);
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    if (!sending) {
      return;
    }
    Outcome outcome = result.outcome();
    broken = Optional.of(result).filter(any -> outcome == Outcome.BROKEN);
    if (broken.isEmpty()) {
      results.add(result);
      givenUp = !goesOnAfter(result);
    }
    if (givenUp && connection.status().state() == Connection.State.CONNECTED) {
      connection.disconnect();
    }
  }

  /**
   * After any other result the receiver wants no more, or would take the next header for data. A
   * file error without a length is that of a file which the receiver is not waiting for.
   */
  public static boolean goesOnAfter(TransferResult result) {
    Outcome outcome = result.outcome();
    return outcome.isComplete()
        || outcome == Outcome.REFUSED
        || outcome == Outcome.DAMAGED
        || (outcome == Outcome.FILE_ERROR && result.length() == Offer.UNKNOWN_LENGTH);
  }

  /** Files that were cancelled or left over have no result, and are named as not sent. */
  @Override
  public void skipped(Connection connection, TransferResult result, boolean sending) {
    if (result.outcome() == Outcome.FILE_ERROR || result.outcome() == Outcome.REFUSED) {
      finished(connection, result, sending);
    }
    if (result.outcome() == Outcome.FILE_ERROR && (protocol.isEmpty() || !commands.isEmpty())) {
      // A command has told the receiver to wait for this file.
      givenUp = true;
      connection.disconnect();
    }
    givenUp |= result.outcome() == Outcome.CANCELLED;
  }

  @Override
  public void corrected(Connection connection, TransferResult result) {
    results.set(results.size() - 1, result);
  }

  @Override
  public JobResult result() {
    List<TransferResult> tried = Stream.concat(results.stream(), broken.stream()).toList();
    boolean hasUnsent = results.size() < files.size();
    int unnamed = files.size() - tried.size() - MAX_NAMED;
    String untried =
        files.stream()
            .skip(tried.size())
            .limit(MAX_NAMED)
            .map(OutgoingFile::path)
            .collect(Collectors.joining(", ", "", unnamed > 0 ? " and " + unnamed + " more" : ""));
    return new JobResult(
        tried,
        Stream.of(
                hasUnsent ? linkProblem(!givenUp) : "",
                untried.isEmpty() ? "" : "not sent: " + untried)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("; ")));
  }
}
