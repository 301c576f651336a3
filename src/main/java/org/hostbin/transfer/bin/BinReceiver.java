package org.hostbin.transfer.bin;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.bytes.Bytes;
import org.hostbin.bytes.Crc16;
import org.hostbin.bytes.IoErrors;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Waits for a header, answers it, and takes the file. */
final class BinReceiver implements Transfer {
  /** Enough for two aborts and a header. */
  private static final int OPENING_BYTES = 128;

  private static final int REPLY_NAME_BYTES = 40;

  /** What a sender writes when our fragment does not fit its file, if it arrives run together. */
  private static final Pattern ABORT_THEN_HEADER =
      Pattern.compile("(?s)\\r?(?:#ABORT#\\r\\r?)+(#BIN#[^\\r]*)\\r.*");

  private final Inbox inbox;
  private final TransferContext context;
  private final HeaderScanner scanner = new HeaderScanner();

  /** Present while data is being taken. */
  private @Nullable Assembly assembly;

  /** Present while the data of a refused file is being passed over. */
  private @Nullable Discard discard;

  /** The result to give if a sender that rejected our fragment does not offer again. */
  private @Nullable TransferResult unlessOfferedAgain;

  private Bytes opening = Bytes.EMPTY;
  private boolean pausedOnce;

  BinReceiver(Inbox inbox, TransferContext context) {
    this.inbox = inbox;
    this.context = context;
  }

  @Override
  public void start() {}

  @Override
  public void received(Bytes frame) {
    if (discard != null) {
      discard.received(frame);
    } else if (assembly != null) {
      Assembly current = assembly;
      guarded(current, () -> take(current, frame));
    } else if (!Elements.ABORTS.contains(frame)) {
      HeaderScanner.Scan scan = scanner.scan(frame);
      if (!scan.text().isEmpty()) {
        context.report(new TransferEvent.Said(scan.text()));
      }
      scan.header().ifPresent(header -> answer(header, scan.rest()));
    }
  }

  private void answer(BinHeader header, Bytes pushed) {
    unlessOfferedAgain = null;
    if (header.offer().length() == Offer.UNKNOWN_LENGTH) {
      refuse(header, "the header gives no usable length", pushed);
      return;
    }
    IncomingFile file = null;
    Assembly opened;
    Bytes reply;
    try {
      file = inbox.open(header.offer());
      opened = new Assembly(header, file, context);
      reply = acceptance(opened);
    } catch (IOException failure) {
      if (file != null) {
        file.keep();
      }
      refuse(header, IoErrors.reason(failure), pushed);
      return;
    }
    assembly = opened;
    opening = Bytes.EMPTY;
    context.send(reply);
    context.report(new TransferEvent.Started(file.name(), header.offer().length(), opened.offset));
    guarded(opened, () -> take(opened, pushed));
  }

  /** Several senders ignore anything but the bare form, and F6FBB cancels on a CR before it. */
  private static Bytes acceptance(Assembly opened) throws IOException {
    if (opened.offset == 0) {
      return Elements.line("#OK#");
    }
    String name = BinHeader.nameOnAir(opened.file.name(), REPLY_NAME_BYTES);
    int crc = opened.file.checksum(Crc16.BIN, opened.offset);
    return Elements.line("#OK#" + name + "#$" + opened.offset + "#" + crc);
  }

  /** Some senders stop only on the bare {@code #NO#}, others only on {@code #ABORT#}. */
  private void refuse(BinHeader header, String reason, Bytes pushed) {
    context.send(Elements.line("#NO#"));
    if (!context.peerIsBbs()) {
      context.send(Elements.BARE_ABORT);
      context.send(Elements.line("Refused: " + reason));
    }
    Offer offer = header.offer();
    report(
        new TransferResult(
            offer.name(), Math.max(0, offer.length()), 0, 0, Outcome.REFUSED, reason));
    if (header.waitsForReply() && pushed.isEmpty()) {
      context.release(Bytes.EMPTY);
    } else {
      long expected = offer.length() == Offer.UNKNOWN_LENGTH ? Long.MAX_VALUE : offer.length();
      discard = new Discard(context, expected, pushed.isEmpty());
      discard.received(pushed);
    }
  }

  private void take(Assembly current, Bytes frame) throws IOException {
    long before = current.file.size();
    boolean isOpening = opening.size() < OPENING_BYTES;
    opening = isOpening ? opening.concat(frame) : opening;
    current.add(frame);
    Optional<Crc16> match = current.isFull() ? current.matchingChecksum() : Optional.empty();
    if (match.isPresent()) {
      complete(current, match);
    } else if (context.isPacketRadio() && Elements.ABORTS.contains(frame)) {
      current.file.truncate(before);
      aborted(current, Bytes.EMPTY);
    } else if (isOpening && current.offset > 0 && openingRejectsFragment(current)) {
      current.file.truncate(current.offset);
      aborted(
          current,
          opening.drop(opening.latin1().lastIndexOf("#ABORT#\r") + Elements.BARE_ABORT.size()));
    } else if (current.isFull()) {
      fullWithoutMatch(current);
    } else {
      context.report(new TransferEvent.Progress(current.file.size()));
      pausedOnce = false;
      context.setTimer(Elements.longPause(context));
    }
  }

  /** No file holds its own header, so an abort followed by that is not data. */
  private boolean openingRejectsFragment(Assembly current) {
    Matcher again = ABORT_THEN_HEADER.matcher(opening.latin1());
    return again.matches()
        ? BinHeader.parse(Bytes.ofLatin1(again.group(1)))
            .filter(header -> header.offer().equals(current.header.offer()))
            .isPresent()
        : current.isFull() && opening.startsWith(Elements.ABORT);
  }

  private void fullWithoutMatch(Assembly current) throws IOException {
    long length = current.header.offer().length();
    boolean checked = current.header.promisesChecksum();
    // With no CRC to show that something is wrong, only text that runs over the end is suspect.
    Optional<Intrusion> intrusion =
        Intrusion.find(current.file, current.surplus())
            .filter(any -> checked || !current.surplus().isEmpty());
    if (intrusion.isPresent()) {
      current.file.truncate(Math.max(current.offset, intrusion.get().start()));
      stopAt(current, intrusion.get());
    } else if (checked) {
      int crc = current.file.checksum(Crc16.BIN, length);
      int expected = current.header.offer().checksum().orElseThrow();
      current.file.discard();
      closeWith(Report.damage(crc, expected));
      String detail = "the CRC is " + crc + ", not the announced " + expected;
      finish(result(current, 0, Outcome.DAMAGED, detail), current.surplus());
    } else {
      complete(current, Optional.empty());
    }
  }

  private void complete(Assembly current, Optional<Crc16> match) throws IOException {
    long length = current.header.offer().length();
    int crc = current.file.checksum(match.orElse(Crc16.BIN), length);
    String name = current.file.commit();
    closeWith(Report.success(crc));
    String remark =
        match
            .map(kind -> kind == Crc16.BIN ? "" : "the sender uses the " + kind.label() + " CRC")
            .orElse("the sender gave no checksum");
    Outcome outcome = match.isPresent() ? Outcome.VERIFIED : Outcome.UNVERIFIED;
    finish(
        new TransferResult(name, length, current.offset, length, outcome, remark),
        current.surplus());
  }

  /** A BBS would take a report for a command, but F6FBB needs some line before it prompts again. */
  private void closeWith(Bytes report) {
    context.send(context.peerIsBbs() ? Elements.CR : report);
  }

  private void stopAt(Assembly current, Intrusion intrusion) {
    if (intrusion.isAbort()) {
      aborted(current, Bytes.EMPTY);
    } else {
      stop(current, Outcome.BROKEN, "a node reported that it lost the sender");
    }
  }

  private void aborted(Assembly current, Bytes unread) {
    String reason = "the sender aborted";
    if (current.offset == 0 || current.file.size() > current.offset) {
      stop(current, Outcome.ABORTED, reason);
      return;
    }
    // An abort in answer to our resume reply means that the fragment is not from this file.
    current.file.discard();
    assembly = null;
    unlessOfferedAgain = result(current, 0, Outcome.ABORTED, reason);
    context.report(new TransferEvent.Notice("The sender rejected our fragment; it is deleted."));
    context.setTimer(context.silenceLimit());
    received(unread);
  }

  @Override
  public void acknowledged() {}

  @Override
  public void timedOut() {
    Assembly current = assembly;
    if (current == null) {
      leaveWithoutFile();
    } else {
      guarded(current, () -> silence(current));
    }
  }

  private void silence(Assembly current) throws IOException {
    if (pausedOnce || !context.isPacketRadio()) {
      current.settle();
    }
    if (current.isFull()) {
      take(current, Bytes.EMPTY);
      return;
    }
    // On a busy radio channel a pause proves little, and the file may well contain such text.
    Optional<Intrusion> intrusion =
        Intrusion.find(current.file, Bytes.EMPTY)
            .filter(found -> found.end() > current.offset)
            .filter(found -> pausedOnce || !context.isPacketRadio());
    if (intrusion.isPresent()) {
      current.file.truncate(Math.max(current.offset, intrusion.get().start()));
      stopAt(current, intrusion.get());
    } else if (!pausedOnce) {
      pausedOnce = true;
      context.setTimer(context.silenceLimit().minus(Elements.longPause(context)));
    } else if (current.offset > 0
        && opening.isEmpty()
        && context.acknowledgedBytes() == context.sentBytes()) {
      current.file.noteResumeIgnored();
      stop(current, Outcome.BROKEN, "the sender ignored the request to resume");
    } else {
      stop(
          current, Outcome.BROKEN, "nothing came for " + context.silenceLimit().toSeconds() + " s");
    }
  }

  @Override
  public boolean say(Bytes line) {
    // A BBS would store the line as its next command.
    boolean harmless = assembly == null || !context.peerIsBbs();
    if (harmless) {
      context.send(line.concat(Elements.CR));
    }
    return harmless;
  }

  @Override
  public void cancel() {
    if (assembly == null) {
      leaveWithoutFile();
    } else {
      Elements.sendAbort(context);
      stop(assembly, Outcome.CANCELLED, "stopped by the operator");
    }
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    // The sender's TNC may have every byte acknowledged, so it must be told that some are missing.
    if (kind == Interruption.DISTURBED && !context.peerIsBbs()) {
      context.send(Report.interruption());
    }
    Assembly current = assembly;
    if (current == null) {
      leaveWithoutFile();
    } else if (!context.isPacketRadio() && endsInAbort(current)) {
      stop(current, Outcome.ABORTED, "the sender aborted");
    } else {
      stop(current, Outcome.BROKEN, reason);
    }
  }

  private static boolean endsInAbort(Assembly current) {
    try {
      return Intrusion.find(current.file, Bytes.EMPTY).filter(Intrusion::isAbort).isPresent();
    } catch (IOException unreadable) {
      return false;
    }
  }

  private void leaveWithoutFile() {
    if (unlessOfferedAgain != null) {
      report(unlessOfferedAgain);
    }
    context.release(scanner.takeHeldBack());
  }

  private interface FileWork {
    void run() throws IOException;
  }

  private void guarded(Assembly current, FileWork work) {
    try {
      work.run();
    } catch (IOException failure) {
      String reason = "cannot write the file: " + IoErrors.reason(failure);
      long missing = current.missingBytes();
      Elements.sendAbort(context);
      if (!context.peerIsBbs()) {
        context.send(Elements.line("Stopped: " + reason));
      }
      assembly = null;
      report(result(current, current.keep(), Outcome.FILE_ERROR, reason));
      // Several senders do not notice an abort.
      discard = new Discard(context, missing, false);
      discard.received(Bytes.EMPTY);
    }
  }

  private void stop(Assembly current, Outcome outcome, String detail) {
    finish(result(current, current.keep(), outcome, detail), Bytes.EMPTY);
  }

  private static TransferResult result(
      Assembly current, long position, Outcome outcome, String detail) {
    long length = current.header.offer().length();
    return new TransferResult(
        current.file.name(), length, current.offset, position, outcome, detail);
  }

  private void finish(TransferResult result, Bytes unread) {
    assembly = null;
    report(result);
    context.release(unread);
  }

  private void report(TransferResult result) {
    context.report(new TransferEvent.Finished(result));
  }
}
