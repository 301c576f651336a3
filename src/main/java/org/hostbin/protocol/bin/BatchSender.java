package org.hostbin.protocol.bin;

import com.google.common.primitives.ImmutableLongArray;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.AirBytesShare;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.FollowingFiles;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Sends a batch: the file of a header that a hostbin has accepted, and those that are queued behind
 * it. docs/formats/batches.md is the specification.
 *
 * <pre>
 * state            event                                    next
 * LISTED           the states of the files                  SENDING
 * SENDING          states with a new token                  SENDING, from where the receiver is
 * SENDING          no file is wanted any more               LISTED; after the last list, DONE
 * LISTED, SENDING  a request for the list                   LISTED
 * LISTED, SENDING  #ABORT#                                  ABORTED
 * ABORTED          the line with the reason, or a pause     DONE
 * any              timeout, cancel, or failure of the link  DONE
 * </pre>
 */
final class BatchSender implements Transfer {
  /** Listing a file means reading all of it, which holds up the station's other links. */
  private static final long LIST_IS_FULL_BYTES = 4 << 20;

  /**
   * A receiver says WAIT after half the timeout, and refuses a file that its operator has not
   * answered within the timeout. So it needs at most two for each file.
   */
  private static final int MAX_WAITS_PER_LIST = 2 * FileList.MAX_FILES;

  private enum State {
    LISTED,
    SENDING,
    ABORTED,
    DONE
  }

  /** Once the link has acknowledged {@code linkBytes}, the receiver has these of each file. */
  private record Checkpoint(long linkBytes, ImmutableLongArray positions) {}

  private final TransferContext context;
  private final FollowingFiles following;
  private final BatchFramer framer;
  private final LineBuffer lines = new LineBuffer();
  private final RepairLimit repairs = RepairLimit.ofSender();
  private final Deque<Checkpoint> unacknowledged = new ArrayDeque<>();
  private final Map<Integer, String> notes = new HashMap<>();
  private State state = State.LISTED;

  /** The latest list. Those from {@code resultsGiven} on have no result yet. */
  private List<ListedUpload> files;

  /** Taken from the queue, and waiting for the next list because it is in this one already. */
  private @Nullable ListedUpload postponed;

  private int resultsGiven;
  private StoredPaths storedPaths = new StoredPaths();
  private Bytes listLine = Bytes.EMPTY;
  private boolean isLastList;
  private boolean owesResult = true;
  private boolean hasReportedStart;
  private boolean hasUnreadableFile;
  private long progress;
  private int waits;
  private Bytes unread = Bytes.EMPTY;

  BatchSender(OutgoingFile first, ExtensionTag tag, BinProtocol options, TransferContext context)
      throws IOException {
    this.context = context;
    following = FollowingFiles.of(context);
    framer = new BatchFramer(tag, options, context);
    files = List.of(new ListedUpload(first));
  }

  @Override
  public void start() {
    following.notePathsAreKept();
    sendList(framer.tag());
  }

  /** Lists the files that have no result yet, and more from the queue. */
  private void sendList(ExtensionTag tag) {
    files = new ArrayList<>(files.subList(resultsGiven, files.size()));
    files.forEach(listedAgain -> listedAgain.state = FileState.WANTED);
    storedPaths = new StoredPaths();
    resultsGiven = 0;
    addFollowingFiles();
    isLastList = !hasMore();
    state = State.LISTED;
    waits = 0;
    notes.clear();
    unacknowledged.clear();
    try {
      FileList list = new FileList(files.stream().map(one -> one.entry).toList(), isLastList);
      listLine = framer.beginList(list, tag);
      sendWhileRoom();
    } catch (IOException failure) {
      abort(Outcome.FILE_ERROR, FailureReasons.unreadable(failure));
    }
  }

  /** A file that cannot be read ends the batch, and gets its result when its own turn comes. */
  private void addFollowingFiles() {
    while (files.size() < FileList.MAX_FILES
        && files.stream().mapToLong(one -> one.entry.length()).sum() < LIST_IS_FULL_BYTES
        && hasMore()) {
      try {
        ListedUpload next =
            postponed != null
                ? postponed
                : new ListedUpload(following.take().orElseThrow(IOException::new));
        postponed = files.stream().anyMatch(next::sharesFragmentWith) ? next : null;
        if (postponed != null) {
          return;
        }
        files.add(next);
      } catch (IOException unreadable) {
        hasUnreadableFile = true;
      }
    }
  }

  private boolean hasMore() {
    return postponed != null || (!hasUnreadableFile && following.hasMore());
  }

  private void sendWhileRoom() {
    while (!framer.isAtEnd() && context.hasRoom()) {
      context.send(framer.next(context.maxFrameBytes()));
      ImmutableLongArray positions =
          ImmutableLongArray.copyOf(files.stream().mapToLong(one -> one.framedPosition));
      unacknowledged.add(new Checkpoint(context.sentBytes(), positions));
    }
    context.setTimer(context.silenceLimit());
    reportStart();
  }

  @Override
  public void acknowledged() {
    boolean isFurther = false;
    while (!unacknowledged.isEmpty()
        && unacknowledged.element().linkBytes() <= context.acknowledgedBytes()) {
      ImmutableLongArray positions = unacknowledged.remove().positions();
      for (int i = 0; i < positions.length(); i++) {
        ListedUpload upload = files.get(i);
        upload.acknowledgedPosition = Math.max(upload.acknowledgedPosition, positions.get(i));
      }
      isFurther = true;
    }
    if (state != State.ABORTED && (isFurther || !framer.isAtEnd())) {
      sendWhileRoom();
      if (hasReportedStart) {
        context.report(new TransferEvent.Progress(files.get(resultsGiven).acknowledgedPosition));
      }
    }
  }

  @Override
  public void received(Bytes frame) {
    unread = frame;
    for (Bytes piece : BinSyntax.splitAfterLineEnds(frame)) {
      if (state != State.DONE) {
        unread = unread.drop(piece.size());
        lines.add(piece).forEach(this::handleLine);
      }
    }
  }

  private void handleLine(Bytes bytes) {
    String line = Text.decode(bytes).strip();
    Optional<StatesLine> states =
        StatesLine.parse(line, listLine).filter(told -> told.states().size() == files.size());
    Optional<StatesLine.Note> note =
        StatesLine.Note.parse(line).filter(told -> told.file() < files.size());
    Optional<ExtensionTag> listAgain = ExtensionTag.inRepairRequest(line);
    if (line.isEmpty() || state == State.DONE) {
      return;
    } else if (line.equals("#ABORT#")) {
      state = State.ABORTED;
      context.setTimer(BinSyntax.shortPause(context));
    } else if (state == State.ABORTED) {
      finishAborted(BinSyntax.reasonIn(line));
    } else if (states.isPresent()) {
      handleStates(states.get());
    } else if (note.isPresent()) {
      if (notes.put(note.get().file(), note.get().text()) == null && state == State.LISTED) {
        // On a slow link a long answer can take longer than the timeout.
        context.setTimer(context.silenceLimit());
      }
    } else if (listAgain.isPresent()) {
      if (mayRepair()) {
        sendList(listAgain.get());
      }
    } else if (line.equals(StatesLine.WAIT) && waits++ < MAX_WAITS_PER_LIST) {
      context.setTimer(context.silenceLimit());
    } else {
      handleOtherLine(bytes, line);
    }
  }

  private void handleOtherLine(Bytes bytes, String line) {
    if (Verdict.read(line, 0, false, PeerWording.NONE).isPresent()) {
      // A verdict on a single file means that the receiver has lost its place.
      finish(Outcome.BROKEN, ReceiverVerdict.LOST_DATA);
    } else if (!line.startsWith("BIN-RX")) {
      context.report(new TransferEvent.Said(bytes.concat(BinSyntax.CR)));
      if (PeerWording.of(context).isNodeReturn(line)) {
        finish(Outcome.BROKEN, "a node says '" + line + "'");
      }
    }
  }

  private void handleStates(StatesLine told) {
    boolean isRepair = state == State.SENDING && !told.tag().token().equals(framer.tag().token());
    boolean isRequest = isRepair || state == State.LISTED;
    int resultsBefore = resultsGiven;
    takeStates(told.states(), isRequest);
    if (isRequest) {
      unacknowledged.clear();
      framer.beginRuns(files, told.tag());
      state = State.SENDING;
    }
    giveResults();
    if (state == State.DONE) {
      return;
    } else if (resultsGiven < files.size()) {
      if (isRepair ? mayRepair() : isRequest || resultsGiven > resultsBefore) {
        sendWhileRoom();
      }
    } else if (isLastList) {
      sendRest(framer.finish());
      release();
    } else {
      sendList(framer.tag());
    }
  }

  private void takeStates(List<FileState> states, boolean isRequest) {
    String lastReason = "";
    for (int i = resultsGiven; i < files.size(); i++) {
      ListedUpload upload = files.get(i);
      FileState now = states.get(i);
      if (upload.state == FileState.WANTED && (isRequest || now != FileState.WANTED)) {
        upload.state = now;
        upload.note = notes.getOrDefault(i, now == FileState.REFUSED ? lastReason : "");
        lastReason = now == FileState.REFUSED ? upload.note : lastReason;
        if (now == FileState.STORED || now == FileState.WAS_THERE) {
          String path = upload.entry.path();
          String stored = upload.note.isEmpty() ? storedPaths.expected(path) : upload.note;
          storedPaths.learn(path, stored);
          upload.note = stored.equals(path) ? "" : stored;
        }
      }
    }
    notes.clear();
  }

  /** Ends the batch if the receiver keeps asking and gets no further. */
  private boolean mayRepair() {
    long held =
        files.stream()
            .skip(resultsGiven)
            .limit(1)
            // Only what we have really sent counts, whatever the receiver claims to hold.
            .flatMapToLong(
                one ->
                    one.held().stream().mapToLong(at -> Math.min(at.length(), one.framedPosition)))
            .max()
            .orElse(0);
    boolean isAllowed = repairs.allows(progress + held);
    if (isAllowed) {
      context.report(new TransferEvent.Notice("The receiver asks for a part of the files again."));
    } else {
      abort(Outcome.BROKEN, RepairLimit.NO_PROGRESS);
    }
    return isAllowed;
  }

  private void giveResults() {
    while (beginNext() && files.get(resultsGiven).state != FileState.WANTED) {
      ListedUpload done = files.get(resultsGiven);
      TransferResult result = done.result();
      if (result.outcome().isComplete()) {
        reportStart(done, result.offset());
      }
      AirBytesShare.apportion(
          context, files.stream().skip(resultsGiven).mapToLong(ListedUpload::sentBytes));
      progress += done.framedPosition + RepairLimit.MIN_PROGRESS_BYTES;
      resultsGiven++;
      reportResult(result);
    }
  }

  /**
   * Tells the queue that the next file has its turn. False if there is none, or it is cancelled.
   */
  private boolean beginNext() {
    if (!owesResult && resultsGiven < files.size()) {
      owesResult = following.beginNext();
      if (!owesResult) {
        abort(Outcome.CANCELLED, FailureReasons.STOPPED);
      }
    }
    return owesResult;
  }

  private void reportStart() {
    if (state == State.SENDING && owesResult && files.get(resultsGiven).hasBegun()) {
      reportStart(files.get(resultsGiven), files.get(resultsGiven).offset);
    }
  }

  private void reportStart(ListedUpload upload, long offset) {
    if (!hasReportedStart) {
      hasReportedStart = true;
      context.report(new TransferEvent.Started(upload.entry.path(), upload.entry.length(), offset));
    }
  }

  private void reportResult(TransferResult result) {
    owesResult = false;
    hasReportedStart = false;
    context.report(new TransferEvent.Finished(result));
  }

  @Override
  public void timedOut() {
    if (state == State.ABORTED) {
      finishAborted("");
    } else if (context.acknowledgedBytes() < context.sentBytes()) {
      finish(Outcome.BROKEN, FailureReasons.nothingAcknowledged(context));
    } else {
      finish(Outcome.BROKEN, ReceiverVerdict.NO_VERDICT);
    }
  }

  /** After the last byte a line waits, since the receiver may have ended the batch already. */
  @Override
  public boolean say(Bytes line) {
    boolean maySend = state == State.SENDING && !framer.isAtEnd() && context.allowsChat(true);
    if (maySend) {
      framer.addChat(line);
    }
    return maySend;
  }

  @Override
  public void cancel() {
    if (state == State.ABORTED) {
      finishAborted("");
    } else if (state == State.SENDING && isLastList && framer.isAtEnd()) {
      // An abort after the last byte would arrive as text.
      finish(Outcome.CANCELLED, FailureReasons.STOPPED);
    } else {
      abort(Outcome.CANCELLED, FailureReasons.STOPPED);
    }
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    if (state == State.ABORTED) {
      finishAborted("");
    } else {
      finish(Outcome.BROKEN, reason);
    }
  }

  private void finishAborted(String reason) {
    finish(Outcome.ABORTED, ReceiverVerdict.describeStop(false, reason));
  }

  private void abort(Outcome outcome, String detail) {
    context.send(framer.abort());
    finish(outcome, detail);
  }

  private void sendRest(Bytes rest) {
    if (!rest.isEmpty()) {
      context.send(rest);
    }
  }

  /** Only the first unfinished file gets a result. The others stay in the queue. */
  private void finish(Outcome outcome, String detail) {
    if (owesResult || (resultsGiven < files.size() && following.beginNext())) {
      reportResult(files.get(resultsGiven).failure(outcome, detail));
    }
    release();
  }

  private void release() {
    state = State.DONE;
    context.release(lines.takeUnfinished().concat(unread));
  }
}
