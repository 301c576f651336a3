package org.hostbin.station;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.hostbin.base.Alarm;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.CommandKind;
import org.hostbin.bbs.SentCommands;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Carries over to a transfer what came of the command before it: a refusal, the protocol, and the
 * line that is owed after it.
 */
final class TransferCommands {
  /** {@code isCertain}: the dialect says so, as opposed to a line that only looks like a prompt. */
  record Refusal(BbsCommand command, String problem, boolean isCertain) {}

  /** How long an offer waits when the peer seems to have refused the upload command. */
  private static final Duration WAIT_AFTER_REFUSAL = Duration.ofSeconds(30);

  private final TransferQueue queue;
  private final List<TransferProtocol> protocols;
  private final PeerText text;
  private final SentCommands typed;

  /** The last command that was to start a transfer, if the peer refused it. */
  private Optional<Refusal> refused = Optional.empty();

  /** The line that the peer waits for after an upload, before it prompts again. */
  private Optional<String> owedLine = Optional.empty();

  private boolean sendsInDialectsProtocol;
  private Bytes xmodemRequest = Bytes.EMPTY;

  TransferCommands(
      TransferQueue queue, List<TransferProtocol> protocols, PeerText text, SentCommands typed) {
    this.queue = queue;
    this.protocols = protocols;
    this.text = text;
    this.typed = typed;
  }

  /** The peer has answered a command, or it could not be given. */
  void answered(BbsCommand command, Optional<String> problem, boolean isCertain) {
    if (command.startsTransfer()) {
      refused = problem.map(words -> new Refusal(command, words, isCertain));
    }
    xmodemRequest = text.reader.xmodemRequest();
  }

  /**
   * The transfer is next in the queue. Returns how the peer has refused the command for it, if it
   * has.
   */
  Optional<Refusal> begin(QueuedRequest.Move request) {
    Predicate<BbsCommand> isForIt =
        request instanceof QueuedRequest.Send ? BbsCommand::isUpload : BbsCommand::isDownload;
    queue.redial.transferFollows(typed.takeLastIf(isForIt));
    Optional<Refusal> refusal = refused.filter(last -> isForIt.test(last.command()));
    refused = Optional.empty();
    return refusal;
  }

  /**
   * If the offer stays unanswered, the peer has taken it for a command, and would do so with the
   * next.
   */
  void giveUpLater(Refusal refusal, Alarm timer, Runnable disconnect) {
    timer.set(
        WAIT_AFTER_REFUSAL,
        () -> {
          queue.overrideNextResult(refusal.problem());
          disconnect.run();
        });
  }

  void skip(QueuedRequest.Move request, Refusal refusal) {
    queue.skip(request, Outcome.REFUSED, refusal.problem());
    if (queue.nextTransfer().isPresent()) {
      // No command has prepared the peer for those, so it would take their headers for commands.
      queue.failWaiting(Outcome.CANCELLED, refusal.problem());
    }
  }

  TransferProtocol protocolFor(QueuedRequest.Send send) {
    String label = text.station().identity().dialect().files().protocol();
    TransferProtocol protocol =
        protocols.stream()
            .filter(one -> send.byDialect() && one.label().equals(label))
            .findFirst()
            .orElse(send.protocol());
    sendsInDialectsProtocol = protocol.label().equals(label);
    return protocol;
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

  void uploadEnded(Outcome outcome) {
    if (sendsInDialectsProtocol && (outcome.isComplete() || outcome == Outcome.DAMAGED)) {
      owedLine = text.station().identity().dialect().command(CommandKind.AFTER_UPLOAD, Map.of());
    }
  }

  Optional<String> takeOwedLine() {
    Optional<String> line = owedLine;
    owedLine = Optional.empty();
    return line;
  }
}
