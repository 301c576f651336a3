package org.hostbin.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Accepts the files of a receiving job, and keeps the result of the last attempt at each. */
public final class ReceivedFiles implements Listener {
  /** A peer that keeps offering what cannot be taken must not keep the job running. */
  private static final int MAX_FAILED_FILES = 100;

  /** {@code offeredName} is the name before a number was added to make it unique. */
  private record Entry(String offeredName, TransferResult result) {}

  private final TransferProtocol protocol;
  private final String nameToUse;
  private final List<Entry> entries = new ArrayList<>();

  /** Those of the entries that a later result may replace. */
  private final List<Entry> failures = new ArrayList<>();

  private Predicate<Connection> mayOffer = any -> true;
  private @Nullable String startedName;
  private boolean wasStopped;
  private boolean wasDisturbed;
  private int failedFiles;

  /**
   * Prepares to receive.
   *
   * @param protocol is started at once if its receiver speaks first, as in XMODEM
   * @param nameToUse replaces the sender's name for each file, unless it is empty
   */
  public ReceivedFiles(TransferProtocol protocol, String nameToUse) {
    this.protocol = protocol;
    this.nameToUse = nameToUse;
  }

  void takeFrom(Connection connection, Predicate<Connection> mayOffer) {
    this.mayOffer = mayOffer;
    connection.addListener(this);
    if (receiverSpeaksFirst()) {
      CompletableFuture<?> unused = connection.receive(protocol, nameToUse);
      connection.disconnectWhenIdle(Duration.ZERO);
    }
  }

  @Override
  public void connected(Connection connection) {
    wasStopped = false;
    wasDisturbed = false;
    failedFiles = 0;
  }

  @Override
  public void offered(Connection connection, FileOffer offer) {
    if (mayOffer.test(connection)) {
      offer.acceptAs(nameToUse);
    } else {
      offer.reject("this station is busy");
    }
  }

  @Override
  public void started(Connection connection, Progress progress) {
    startedName = progress.name();
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    if (!mayOffer.test(connection)) {
      return;
    }
    String name = receiverSpeaksFirst() ? "" : startedName == null ? result.name() : startedName;
    startedName = null;
    for (Entry old : List.copyOf(failures)) {
      if (replaces(name, result, old)) {
        failures.remove(old);
        entries.remove(entries.lastIndexOf(old));
      }
    }
    entries.add(new Entry(name, result));
    if (!result.outcome().isComplete()) {
      failures.add(new Entry(name, result));
    }
    wasStopped = !result.outcome().isComplete() && result.outcome() != Outcome.BROKEN;
    wasDisturbed &= !result.outcome().isComplete();
    failedFiles += result.outcome().isComplete() ? 0 : 1;
    // Several senders ignore an abort, and would send in vain all that we cannot write.
    if (failedFiles >= MAX_FAILED_FILES || result.outcome() == Outcome.FILE_ERROR) {
      connection.disconnect();
    }
  }

  @Override
  public void disturbed(Connection connection, LinkEvent.Disturbed event) {
    wasDisturbed = true;
  }

  /** A file that never had an attempt has no result of its own. */
  @Override
  public void skipped(Connection connection, TransferResult result, boolean sending) {}

  /**
   * A result always replaces a broken attempt of the same name, since the file may have changed
   * meanwhile. It replaces another failure only if the length is the same. An attempt that broke
   * off before a hostbin sender gave the whole name has only the header's, and one between two
   * lists has none.
   */
  private static boolean replaces(String name, TransferResult later, Entry earlier) {
    boolean hasSameLength = earlier.result().length() == later.length();
    if (earlier.result().outcome() != Outcome.BROKEN) {
      return hasSameLength && earlier.offeredName().equals(name);
    }
    return earlier.offeredName().equals(name)
        || (earlier.offeredName().isEmpty() && earlier.result().length() < 0)
        || (hasSameLength && BinProtocol.mayBeHeaderNameOf(earlier.offeredName(), name));
  }

  boolean receiverSpeaksFirst() {
    return protocol.carriesOneFile();
  }

  /** Whether the last file on this link failed in a way that another link would not mend. */
  boolean wasStopped() {
    return wasStopped;
  }

  /** Whether an offer may have been lost since the last complete file. */
  boolean mayBeMissing() {
    return wasDisturbed;
  }

  boolean hasBrokenFile() {
    return failures.stream().anyMatch(entry -> entry.result().outcome() == Outcome.BROKEN);
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  JobResult result(String problem) {
    String ownProblem =
        isEmpty()
            ? "no file was offered"
            : failedFiles >= MAX_FAILED_FILES
                ? "disconnected after " + failedFiles + " failed files"
                : "";
    return new JobResult(
        entries.stream().map(Entry::result).toList(), problem.isEmpty() ? ownProblem : problem);
  }
}
