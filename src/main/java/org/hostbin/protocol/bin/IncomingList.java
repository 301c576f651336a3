package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.AirBytesShare;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The files of one list on the receiving side. It tells the operator about them one at a time and
 * in order, and words the lines that tell the sender.
 */
final class IncomingList {
  final FileList list;

  /** Grows until each entry has been considered. */
  final List<ListedDownload> files = new ArrayList<>();

  private final Bytes listLine;
  private final TransferContext context;
  private final List<FileState> statesTold = new ArrayList<>();
  private int resultsGiven;
  private Optional<TransferEvent.Started> start;

  /** {@code start} is what has been reported of the first file already, from its header. */
  IncomingList(
      FileList list,
      Bytes listLine,
      Optional<TransferEvent.Started> start,
      TransferContext context) {
    this.list = list;
    this.listLine = listLine;
    this.start = start;
    this.context = context;
  }

  List<ListedDownload> wanted() {
    return files.stream().filter(ListedDownload::isWanted).toList();
  }

  /** Grows with each file and each byte that arrives. */
  long progress() {
    return files.stream().mapToLong(ListedDownload::position).sum();
  }

  /** The notes that ask for each wanted file from where we have it. */
  List<StatesLine.Note> listHeldBytes() throws IOException {
    List<StatesLine.Note> notes = new ArrayList<>();
    for (ListedDownload download : wanted()) {
      List<ExtensionTag.Held> held = download.listHeldBytes().list();
      if (!held.isEmpty()) {
        notes.add(new StatesLine.Note(files.indexOf(download), ExtensionTag.format(held)));
      }
    }
    return notes;
  }

  boolean hasNewsForSender() {
    return !statesTold.equals(states());
  }

  private List<FileState> states() {
    return files.stream().map(one -> one.state).toList();
  }

  /** Sends the state of each file, with {@code notes} and those on files whose state is new. */
  void tellSender(ExtensionTag tag, List<StatesLine.Note> notes) {
    List<StatesLine.Note> all = new ArrayList<>(notes);
    String lastReason = "";
    for (int i : IntStream.range(0, files.size()).filter(this::hasNewState).toArray()) {
      ListedDownload download = files.get(i);
      if (download.state == FileState.REFUSED && !download.detail.equals(lastReason)) {
        lastReason = download.detail;
        all.add(new StatesLine.Note(i, lastReason));
      } else if ((download.state == FileState.STORED || download.state == FileState.WAS_THERE)
          && !download.name.equals(download.entry.path())) {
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
    return file >= statesTold.size() || statesTold.get(file) != files.get(file).state;
  }

  /** Reports each result that is due, and then how far the file has come that is next. */
  void tellOperator() {
    while (resultsGiven < files.size()) {
      ListedDownload next = files.get(resultsGiven);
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
        context, files.stream().skip(resultsGiven).mapToLong(ListedDownload::receivedBytes));
    resultsGiven++;
    start = Optional.empty();
    context.report(new TransferEvent.Finished(result));
  }

  /**
   * Keeps the fragments. Only the first unfinished file gets a result, since the sender has not
   * begun the others. Returns whether there was one.
   */
  boolean stop(Outcome outcome, String reason) {
    tellOperator();
    Optional<TransferResult> failure =
        files.stream()
            .skip(resultsGiven)
            .findFirst()
            .map(first -> first.failure(outcome, reason))
            .or(
                () ->
                    start.map(
                        told ->
                            new TransferResult(told.name(), told.length(), 0, 0, outcome, reason)));
    files.forEach(ListedDownload::keep);
    // An empty file is stored as soon as it is accepted, and must not go unmentioned.
    files.stream()
        .skip(resultsGiven)
        .filter(later -> later.state == FileState.STORED)
        .forEach(later -> context.report(new TransferEvent.Finished(later.result())));
    failure.ifPresent(result -> context.report(new TransferEvent.Finished(result)));
    return failure.isPresent();
  }
}
