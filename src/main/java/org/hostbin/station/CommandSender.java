package org.hostbin.station;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.PromptReader;
import org.hostbin.bbs.SentCommands;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.radio.Answer;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Sends the text of one link: typed lines at once, and each queued command when the peer has
 * prompted or fallen quiet. It remembers which transfers those have asked for.
 */
final class CommandSender {
  private final TrackedLink link;
  private final TransferQueue queue;
  private final Scheduler scheduler;
  private final List<TransferProtocol> protocols;
  private final Runnable proceed;
  private final Alarm wait;
  private final PromptReader text = new PromptReader();
  private final SentCommands typed = new SentCommands();

  /** The command that has been sent and not yet answered. */
  private QueuedRequest.@Nullable Command sent;

  /** The outcome of the last download that this command started. */
  private Optional<Outcome> download = Optional.empty();

  private boolean offerCame;
  private boolean typedConnect;
  private boolean watching;
  private boolean peerIsReady;
  private Duration deadline = Duration.ZERO;

  /** The last command that was to start a transfer, and the answer by which the peer refused it. */
  private Optional<Map.Entry<BbsCommand, String>> refused = Optional.empty();

  private Bytes xmodemRequest = Bytes.EMPTY;

  CommandSender(TrackedLink link, TransferQueue queue, StationContext station, Runnable proceed) {
    this.link = link;
    this.queue = queue;
    scheduler = station.scheduler();
    protocols = station.settings().protocols();
    this.proceed = proceed;
    wait = new Alarm(scheduler);
  }

  /** Prompts are looked for only between transfers. */
  void setWatching(boolean watch) {
    boolean begins = watch && !watching;
    watching = watch;
    if (begins) {
      awaitPrompt();
    } else if (!watch) {
      peerIsReady = false;
      wait.cancel();
    }
  }

  private void awaitPrompt() {
    text.forgetPrompt();
    peerIsReady = true;
    heard(Bytes.EMPTY);
  }

  /** Any frame, even one that is passed over, shows that the peer has not finished. */
  void heard(Bytes bytes) {
    text.add(bytes);
    if (typedConnect && text.reportsConnection()) {
      queue.redial.noteTypedConnect();
    }
    if (!watching) {
      return;
    } else if (peerIsReady) {
      peerIsReady = false;
      deadline = scheduler.now().plus(link.silenceLimit());
    }
    boolean radio = link.isPacketRadio();
    // Even a prompt gets a moment, in case it was only a line that happened to end in ">".
    Duration pause =
        text.seemsReady()
            ? Duration.ofMillis(radio ? 1000 : 200)
            : Duration.ofSeconds(radio ? 20 : 4);
    wait.set(isOverdue() ? Duration.ZERO : pause, this::waited);
  }

  /** A peer that never stops talking is waited for only so long. */
  private boolean isOverdue() {
    return scheduler.now().compareTo(deadline) >= 0;
  }

  private void waited() {
    if (link.unacknowledgedBytes() > 0 && !isOverdue()) {
      // The peer has not even had our last line yet.
      heard(Bytes.EMPTY);
    } else {
      peerIsReady = true;
      proceed.run();
    }
  }

  /** If the peer is ready, ends the last command and sends the next. True if one was sent. */
  boolean sendCommandIfReady() {
    if (peerIsReady && sent != null) {
      answered(sent);
    }
    if (!peerIsReady || queue.nextCommand().isEmpty()) {
      return false;
    }
    sent = queue.nextCommand().orElseThrow();
    offerCame = false;
    download = Optional.empty();
    link.send(Bytes.ofUtf8(sent.command().line() + "\r"));
    text.commandSent();
    awaitPrompt();
    return true;
  }

  private void answered(QueuedRequest.Command request) {
    BbsCommand command = request.command();
    boolean isRefusal = command.startsTransfer() && !offerCame && text.endsInPrompt();
    if (command.startsTransfer()) {
      refused = Optional.of(Map.entry(command, text.answer())).filter(any -> isRefusal);
    }
    if (download.filter(Outcome::isComplete).isEmpty() && !(isRefusal && command.isDownload())) {
      queue.redial.add(command);
    }
    sent = null;
    xmodemRequest = text.xmodemRequest();
    queue.answered(
        request, new Answer(isRefusal ? Answer.Kind.REFUSED : Answer.Kind.ANSWERED, text.answer()));
  }

  void finished(TransferResult result, boolean sending) {
    offerCame |= !sending;
    download = sending ? download : Optional.of(result.outcome());
  }

  /**
   * A command whose file is done needs no prompt, and a BYE command is answered by the disconnect.
   */
  void linkEnded(boolean byPeer) {
    if (sent != null
        && download
            .map(outcome -> outcome != Outcome.BROKEN)
            .orElse(byPeer && !offerCame && queue.isLast(sent))) {
      answered(sent);
    }
  }

  /** Sends the lines that may go, while the link has room or else {@code all}. True if any went. */
  boolean sendLines(boolean all) {
    long before = link.sentBytes();
    while (queue.hasLinesToSend() && (all || !link.hasBacklog())) {
      List<LineQueue.Entry> entries = queue.takeLines(link.nextFrameBytes());
      entries.stream().filter(LineQueue.Entry::isLine).forEach(e -> noteTyped(e.withoutLineEnd()));
      link.send(entries.stream().map(LineQueue.Entry::bytes).reduce(Bytes.EMPTY, Bytes::concat));
      awaitPrompt();
    }
    return link.sentBytes() > before;
  }

  /** Sends the lines that the running transfer is willing to carry. */
  void sendChat(Predicate<Bytes> transfer) {
    queue.lines.sendAsChat(
        line -> {
          boolean said = !link.hasBacklog() && transfer.test(line);
          if (said) {
            noteTyped(line);
          }
          return said;
        });
  }

  private void noteTyped(Bytes line) {
    BbsCommand command = BbsCommand.parse(Text.decode(line), protocols);
    typed.add(command);
    typedConnect |= command.connectsOnward();
  }

  /** The peer offers a file. Returns whether a command of ours has asked for it. */
  boolean offerCame(String name) {
    offerCame = true;
    Optional<BbsCommand> request = typed.takeRequestFor(name);
    if (request.isPresent()) {
      queue.redial.transferFollows(request);
    }
    return request.isPresent()
        || (sent != null
            && sent.command().isDownload()
            && (name.isEmpty() || sent.command().asksFor(name)));
  }

  /** We start a transfer. Returns the words with which the peer has refused the command for it. */
  Optional<String> transferBegins(QueuedRequest.Move request) {
    Predicate<BbsCommand> isForIt =
        request instanceof QueuedRequest.Send ? BbsCommand::isUpload : BbsCommand::isDownload;
    queue.redial.transferFollows(typed.takeLastIf(isForIt));
    Optional<String> refusal =
        refused
            .filter(last -> isForIt.test(last.getKey()))
            .map(last -> BbsCommand.describeRefusal(last.getKey().line(), last.getValue()));
    refused = Optional.empty();
    return refusal;
  }

  /**
   * An XMODEM receiver may send its first C or NAK right after its text reply. The sender is given
   * that byte, or it would wait half a minute for the next.
   */
  Optional<Bytes> takeXmodemRequest(TransferProtocol protocol) {
    Bytes request = xmodemRequest;
    xmodemRequest = Bytes.EMPTY;
    return Optional.of(request).filter(any -> protocol.carriesOneFile() && !request.isEmpty());
  }
}
