package org.hostbin.protocol.bin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Receives a batch: lists of files, each followed by the wanted ones. Those come in runs, each of
 * which joins one or more files into one checked stream. docs/formats/batches.md is the
 * specification.
 *
 * <pre>
 * state      event                                      next
 * LIST_DUE   a list line with our token                 LIST
 * LIST       the list has ended, and its hash is right  DECIDING
 * DECIDING   each file is accepted or refused           RUNS; as below if none is wanted
 * RUNS       no file is wanted any more                 LIST_DUE; after the last list, ENDING
 * ENDING     the last line of the runs                  DONE
 * LIST_DUE,  damage, or a pause                         LIST_DUE, with a new token
 *   LIST
 * RUNS       damage, or a pause before the first run    RUNS, with a new token
 * any        abort, timeout, cancel or link failure     DONE
 * </pre>
 */
final class BatchStage implements ReceiverStage {
  /** A verdict takes about 80 bytes on the air, which is 1% of this. */
  private static final int BYTES_BETWEEN_VERDICTS = 8192;

  /** A sender whose files are all refused would go on listing them for hours. */
  private static final int MAX_REFUSALS_IN_A_ROW = 256;

  private enum State {
    LIST_DUE,
    LIST,
    DECIDING,
    RUNS,
    ENDING,
    DONE
  }

  private final ExtendedTransfer transfer;
  private final TransferContext context;
  private final ListInbox inbox;
  private ChatEscapes escapes = new ChatEscapes();
  private State state = State.LIST_DUE;
  private IncomingList list;
  private @Nullable ListDecoder listDecoder;

  /** The latest run that has our token. */
  private @Nullable IncomingRun run;

  private boolean isFirstList = true;
  private boolean hasAskedTwice;
  private long progressInEarlierLists;
  private long bytesSinceVerdict;
  private long passedOverBytes;
  private long acknowledgedAtTimer;
  private int refusalsInRow;

  private BatchStage(ExtendedTransfer transfer) {
    this.transfer = transfer;
    context = transfer.accepted.context();
    inbox = transfer.accepted.owner().listInbox().orElseThrow();
    list = new IncomingList(new FileList(List.of(), false), Bytes.EMPTY, start(), context);
  }

  /** The header's file comes again as the first of the list, so it is closed here. */
  static void begin(ExtendedTransfer transfer, ListLine line, Bytes rest) {
    BatchStage stage = new BatchStage(transfer);
    transfer.accepted.owner().enter(stage);
    transfer.accepted.file().keep();
    stage.beginList(line);
    stage.received(rest);
  }

  private Optional<TransferEvent.Started> start() {
    AcceptedOffer header = transfer.accepted;
    return Optional.of(new TransferEvent.Started(header.file().name(), header.length(), 0))
        .filter(any -> isFirstList);
  }

  /** Line by line, so that what follows the batch's last line can be handed on. */
  @Override
  public void received(Bytes frame) {
    if (isAwaitingSender() && BinProtocol.DEFAULT.isOffer(frame)) {
      // The sender had sent its last byte and was stopped before it read our request.
      stop(Outcome.ABORTED, FileStage.SENDER_ABORTED, frame);
      return;
    } else if (run != null) {
      run.stream.noteFrame(frame);
    }
    Bytes rest = frame;
    for (Bytes part : BinSyntax.splitAfterLineEnds(frame)) {
      Bytes after = rest.drop(part.size());
      if (state != State.DONE) {
        stopOnFileError(() -> read(part, after));
      }
      rest = after;
    }
  }

  private boolean isAwaitingSender() {
    return state == State.LIST_DUE || state == State.ENDING || (state == State.RUNS && run == null);
  }

  private void read(Bytes part, Bytes after) throws IOException {
    try {
      for (ChatEscapes.Piece piece : readPieces(part)) {
        if (!piece.isLine()) {
          readData(piece.bytes());
        } else if (piece.isAbort()) {
          Optional.ofNullable(run).ifPresent(broken -> broken.stream.trustRecentFrames());
          stop(Outcome.ABORTED, FileStage.SENDER_ABORTED, after);
        } else if (piece.bytes().equals(ChatEscapes.END_LINE)) {
          readEnd(after);
        } else if (piece.bytes().startsWith(OpeningLine.KEYWORD)) {
          readOpening(piece.bytes());
        } else {
          context.report(new TransferEvent.Chat(piece.bytes()));
        }
      }
    } catch (CorruptStreamException damage) {
      repair(String.valueOf(damage.getMessage()));
    }
  }

  private List<ChatEscapes.Piece> readPieces(Bytes part) throws CorruptStreamException {
    try {
      return escapes.read(part);
    } catch (CorruptStreamException endlessLine) {
      escapes = new ChatEscapes();
      throw endlessLine;
    }
  }

  private void readData(Bytes data) throws IOException, CorruptStreamException {
    if (data.isEmpty() || state == State.DONE || state == State.DECIDING) {
      return;
    } else if (state == State.LIST) {
      requireNonNull(listDecoder).decode(data);
    } else if (state == State.RUNS && run != null) {
      bytesSinceVerdict += data.size();
      run.decode(data);
      giveResults();
    } else {
      passedOverBytes += data.size();
      if (passedOverBytes > RepairStage.maxPassedOverBytes(context)) {
        throw new CorruptStreamException("the sender has not gone back");
      }
    }
    restartTimer();
  }

  /** A line with an earlier token belongs to a stream that we have asked to have again. */
  private void readOpening(Bytes line) throws IOException, CorruptStreamException {
    Optional<RunLine> runLine = RunLine.parse(line, transfer.tag);
    if (state == State.LIST_DUE) {
      ListLine.parse(line, transfer.tag).ifPresent(this::beginList);
    } else if (state == State.RUNS && runLine.isPresent()) {
      beginRun(runLine.get());
    } else if (state == State.RUNS && run != null) {
      throw new CorruptStreamException();
    }
  }

  private void readEnd(Bytes after) throws CorruptStreamException {
    if (state == State.LIST) {
      ListDecoder decoder = requireNonNull(listDecoder);
      FileList offered = decoder.finish();
      progressInEarlierLists += list.progress() + RepairLimit.MIN_PROGRESS_BYTES;
      list = new IncomingList(offered, decoder.line.format(transfer.tag), start(), context);
      state = State.DECIDING;
      restartTimer();
      considerNext();
    } else if (state == State.ENDING) {
      release(after);
    } else if (state == State.RUNS && run != null) {
      throw new CorruptStreamException();
    }
  }

  private void beginList(ListLine line) {
    listDecoder = new ListDecoder(line);
    state = State.LIST;
    hasAskedTwice = false;
    restartTimer();
  }

  private void considerNext() {
    List<FileList.Entry> entries = list.offered.entries();
    if (list.downloads.size() == entries.size()) {
      isFirstList &= entries.isEmpty();
      state = State.RUNS;
      stopOnFileError(this::askForWantedFiles);
      return;
    }
    FileList.Entry entry = entries.get(list.downloads.size());
    inbox.considerListed(
        entry.asOffer(),
        entry.path(),
        isFirstList && list.downloads.isEmpty() && isFileOfHeader(entry.asOffer()),
        () -> {
          ListedDownload download = ListedDownload.open(entry, inbox);
          refusalsInRow = download.state == FileState.REFUSED ? refusalsInRow + 1 : 0;
          list.downloads.add(download);
          considerNext();
        });
  }

  private boolean isFileOfHeader(Offer listed) {
    Offer header = transfer.accepted.header().offer();
    return listed.name().equals(header.name())
        && listed.length() == header.length()
        && listed.checksum().equals(header.checksum());
  }

  private void askForWantedFiles() throws IOException {
    run = null;
    passedOverBytes = 0;
    list.commitDueEmptyFiles();
    List<StatesLine.Note> held = list.listHeldBytes();
    transfer.renewToken(!held.isEmpty());
    list.tellSender(transfer.tag, held);
    giveResults();
    restartTimer();
  }

  private void beginRun(RunLine line) throws IOException, CorruptStreamException {
    List<ListedDownload> wanted = list.wanted();
    List<ListedDownload> members = wanted.subList(0, Math.min(line.count(), wanted.size()));
    long joinedBytes = members.stream().mapToLong(one -> one.entry.length()).sum();
    if (line.first() != list.downloads.indexOf(wanted.get(0))
        || line.count() > wanted.size()
        || (line.count() > 1 && (line.offset() > 0 || joinedBytes > RunLine.MAX_JOINED_BYTES))
        || (line.count() > 0 && run != null && !run.stream.isComplete())) {
      throw new CorruptStreamException();
    } else if (members.isEmpty()) {
      truncateRunToSound();
      wanted.get(0).skip();
    }
    for (ListedDownload member : members) {
      if (!member.beginRun(line, transfer.tag)) {
        throw new CorruptStreamException();
      }
    }
    run = new IncomingRun(members, ModelSupply.of(context));
    hasAskedTwice = false;
    giveResults();
    restartTimer();
  }

  private void giveResults() throws IOException {
    list.commitDueEmptyFiles();
    boolean isListDone = list.wanted().isEmpty();
    if (list.hasNewsForSender() && (isListDone || bytesSinceVerdict >= BYTES_BETWEEN_VERDICTS)) {
      bytesSinceVerdict = 0;
      list.tellSender(transfer.tag, List.of());
    }
    list.tellOperator();
    if (isListDone && list.offered.isLast() && run == null) {
      stop(Outcome.ABORTED, "the sender did not list it", Bytes.EMPTY);
    } else if (isListDone && !list.offered.isLast() && refusalsInRow >= MAX_REFUSALS_IN_A_ROW) {
      abort(Outcome.CANCELLED, refusalsInRow + " files in a row were refused");
    } else if (isListDone) {
      state = list.offered.isLast() ? State.ENDING : State.LIST_DUE;
      run = null;
    }
  }

  private void truncateRunToSound() throws IOException {
    if (run != null) {
      run.truncateToSound();
      run = null;
    }
  }

  private void repair(String cause) throws IOException {
    truncateRunToSound();
    if (state == State.ENDING) {
      release(Bytes.EMPTY);
    } else if (state == State.DECIDING) {
      restartTimer();
    } else if (transfer.repairs.allows(progressInEarlierLists + list.progress())) {
      String what = state == State.RUNS ? "the rest of the files" : "the list of files";
      context.report(new TransferEvent.Notice("Asking for " + what + " again: " + cause + "."));
      askAgain();
    } else {
      context.send(Verdict.interruption());
      stop(Outcome.BROKEN, cause + ", again and again", Bytes.EMPTY);
    }
  }

  private void askAgain() throws IOException {
    if (state == State.RUNS) {
      askForWantedFiles();
      return;
    }
    state = State.LIST_DUE;
    passedOverBytes = 0;
    transfer.renewToken(false);
    context.send(transfer.tag.repairRequest());
    restartTimer();
  }

  private void restartTimer() {
    acknowledgedAtTimer = context.acknowledgedBytes();
    if (state == State.DECIDING) {
      context.setTimer(context.silenceLimit().dividedBy(2));
    } else if (state != State.DONE) {
      boolean mayAskAgain = run == null && !hasAskedTwice;
      context.setTimer(mayAskAgain ? BinSyntax.longPause(context) : context.silenceLimit());
    }
  }

  /** Our request, or the line that answers it, may have been damaged. So it is made once more. */
  @Override
  public void timedOut() {
    if (state == State.DECIDING) {
      context.send(BinSyntax.line(StatesLine.WAIT));
      restartTimer();
    } else if (state == State.ENDING) {
      release(Bytes.EMPTY);
    } else if (run == null
        && context.acknowledgedBytes() > acknowledgedAtTimer
        && context.acknowledgedBytes() < context.sentBytes()) {
      // A long answer is still going out.
      restartTimer();
    } else if (hasAskedTwice || run != null) {
      stop(Outcome.BROKEN, FailureReasons.nothingCame(context), Bytes.EMPTY);
    } else {
      hasAskedTwice = true;
      restartTimer();
      if (context.acknowledgedBytes() == context.sentBytes()) {
        stopOnFileError(this::askAgain);
      }
    }
  }

  /** While an offer awaits its answer, this only means that the sender or the link has gone. */
  @Override
  public void cancel() {
    if (state == State.DECIDING) {
      stop(Outcome.BROKEN, "the sender did not wait for the answer", Bytes.EMPTY);
      return;
    } else if (state != State.ENDING) {
      giveLastVerdicts();
      BinSyntax.sendAbort(context);
    }
    stop(Outcome.CANCELLED, FailureReasons.STOPPED, Bytes.EMPTY);
  }

  private void giveLastVerdicts() {
    if (state == State.RUNS && list.hasNewsForSender()) {
      list.tellSender(transfer.tag, List.of());
    }
  }

  @Override
  public void interrupted(Transfer.Interruption kind, String reason) {
    stop(Outcome.BROKEN, reason, Bytes.EMPTY);
  }

  private void stopOnFileError(FileStage.FileWork work) {
    try {
      work.run();
    } catch (IOException failure) {
      run = null;
      abort(Outcome.FILE_ERROR, FailureReasons.unwritable(failure));
    }
  }

  private void abort(Outcome outcome, String reason) {
    giveLastVerdicts();
    BinSyntax.sendAbort(context);
    context.send(BinSyntax.abortReason(reason));
    stop(outcome, reason, Bytes.EMPTY);
  }

  private void stop(Outcome outcome, String reason, Bytes unread) {
    try {
      if (run != null) {
        run.breakOff(context);
        list.commitDueEmptyFiles();
      }
    } catch (IOException failure) {
      // Any wrong bytes that remain will fail the hash comparison of the next resume.
    }
    list.stop(outcome, reason);
    release(unread);
  }

  private void release(Bytes unread) {
    state = State.DONE;
    context.release(unread);
  }
}
