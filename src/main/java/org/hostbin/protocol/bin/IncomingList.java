package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.AirBytesShare;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The files of one list on the receiving side. It tells the operator about them one at a time and
 * in order, and words the lines that tell the sender.
 */
final class IncomingList {
  final FileList offered;

  /** Grows until each entry has been considered. */
  final List<ListedDownload> downloads = new ArrayList<>();

  private final Bytes listLine;
  private final TransferContext context;
  private final List<FileState> statesTold = new ArrayList<>();
  private final StoredPaths storedPaths = new StoredPaths();
  private int resultsGiven;
  private Optional<TransferEvent.Started> start;

  /** {@code start} is what has been reported of the first file already, from its header. */
  IncomingList(
      FileList offered,
      Bytes listLine,
      Optional<TransferEvent.Started> start,
      TransferContext context) {
    this.offered = offered;
    this.listLine = listLine;
    this.start = start;
    this.context = context;
  }

  /** The files that runs have to bring. */
  List<ListedDownload> wanted() {
    return downloads.stream().filter(one -> one.isWanted() && one.entry.length() > 0).toList();
  }

  /** An empty file waits for those before it, so that results come in the order of the list. */
  void commitDueEmptyFiles() throws IOException {
    for (ListedDownload download : downloads) {
      if (download.isWanted() && (download.entry.length() > 0 || !download.commitIfRight())) {
        return;
      }
    }
  }

  /** Grows with each file and each byte that arrives. */
  long progress() {
    return downloads.stream().mapToLong(ListedDownload::position).sum();
  }

  /** The notes that ask for each wanted file from where we have it. */
  List<StatesLine.Note> listHeldBytes() throws IOException {
    List<StatesLine.Note> notes = new ArrayList<>();
    for (ListedDownload download : wanted()) {
      List<ExtensionTag.Held> held = download.listHeldBytes().list();
      if (!held.isEmpty()) {
        notes.add(new StatesLine.Note(downloads.indexOf(download), ExtensionTag.format(held)));
      }
    }
    return notes;
  }

  boolean hasNewsForSender() {
    return !statesTold.equals(states());
  }

  private List<FileState> states() {
    return downloads.stream().map(one -> one.state).toList();
  }

  /** Sends the state of each file, with {@code notes} and those on files whose state is new. */
  void tellSender(ExtensionTag tag, List<StatesLine.Note> notes) {
    List<StatesLine.Note> all = new ArrayList<>(notes);
    String lastReason = "";
    for (int i : IntStream.range(0, downloads.size()).filter(this::hasNewState).toArray()) {
      ListedDownload download = downloads.get(i);
      if (download.state == FileState.REFUSED && !download.detail.equals(lastReason)) {
        lastReason = download.detail;
        all.add(new StatesLine.Note(i, lastReason));
      } else if ((download.state == FileState.STORED || download.state == FileState.WAS_THERE)
          && storedPaths.learn(download.entry.path(), download.name)) {
        all.add(new StatesLine.Note(i, download.name));
      }
    }
    statesTold.clear();
    statesTold.addAll(states());
    // The CR ends whatever our operator may have left unfinished.
    Bytes before = all.stream().map(StatesLine.Note::format).reduce(BinSyntax.CR, Bytes::concat);
    context.send(before.concat(new StatesLine(tag, states()).format(listLine)));
  }

  private boolean hasNewState(int file) {
    return file >= statesTold.size() || statesTold.get(file) != downloads.get(file).state;
  }

  /** Reports each result that is due, and then how far the file has come that is next. */
  void tellOperator() {
    while (resultsGiven < downloads.size()) {
      ListedDownload next = downloads.get(resultsGiven);
      boolean hasBegun = next.offset < next.entry.length();
      if (next.isWanted() ? hasBegun : next.result().outcome().isComplete()) {
        reportStart(next);
      }
      if (next.isWanted()) {
        start.ifPresent(any -> context.report(new TransferEvent.Progress(next.position())));
        return;
      }
      reportResult(next.result());
    }
  }

  private void reportStart(ListedDownload download) {
    String name = download.file().name();
    long offset = download.offset < download.entry.length() ? download.offset : 0;
    // A repair may lower the offset, which is no new start.
    if (start.filter(told -> told.name().equals(name) && told.offset() >= offset).isEmpty()) {
      start = Optional.of(new TransferEvent.Started(name, download.entry.length(), offset));
      context.report(start.get());
    }
  }

  private void reportResult(TransferResult result) {
    AirBytesShare.apportion(
        context, downloads.stream().skip(resultsGiven).mapToLong(ListedDownload::receivedBytes));
    resultsGiven++;
    start = Optional.empty();
    context.report(new TransferEvent.Finished(result));
  }

  /**
   * Keeps the fragments, and gives one result for all that has not arrived: that of the first
   * unfinished file, or one without a name if only further lists are missing.
   */
  void stop(Outcome outcome, String reason) {
    tellOperator();
    Optional<TransferResult> failure = Optional.empty();
    if (resultsGiven < downloads.size()) {
      failure = Optional.of(downloads.get(resultsGiven).failure(outcome, reason));
    } else if (start.isPresent()) {
      TransferEvent.Started header = start.get();
      failure =
          Optional.of(new TransferResult(header.name(), header.length(), 0, 0, outcome, reason));
    } else if (!offered.isLast() || downloads.size() < offered.entries().size()) {
      String detail = reason + ", and more files were to come";
      failure = Optional.of(new TransferResult("", Offer.UNKNOWN_LENGTH, 0, 0, outcome, detail));
    }
    downloads.forEach(ListedDownload::keep);
    failure.ifPresent(result -> context.report(new TransferEvent.Finished(result)));
  }
}
