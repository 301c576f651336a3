package org.hostbin.station;

import java.util.Optional;
import org.hostbin.bbs.AnswerText;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.Cue;
import org.hostbin.bbs.PeerIdentity;
import org.hostbin.bbs.WaitingNotice;
import org.hostbin.transfer.TransferResult.Outcome;

/** A command that has been sent and not yet answered, and what has come of it so far. */
final class PendingCommand {
  final QueuedRequest.Command request;

  /** The request's command, in the words that were sent. */
  final BbsCommand command;

  AnswerText answer;
  boolean offerCame;

  /** The outcome of the last download that this command started. */
  Optional<Outcome> download = Optional.empty();

  PendingCommand(QueuedRequest.Command request, BbsCommand command, AnswerText answer) {
    this.request = request;
    this.command = command;
    this.answer = answer;
  }

  /** Whether it is a download that the program has asked for by name. */
  boolean isGetting() {
    return command.byDialect() && command.isDownload();
  }

  boolean bringsSeveralFiles() {
    return request.bringsSeveralFiles();
  }

  boolean hasError(Cue ending, PeerIdentity peer) {
    // Of the files for a wildcard, some may come and another be reported as unreadable.
    return (!offerCame || (isGetting() && bringsSeveralFiles()))
        && ending != Cue.Simple.READY
        && answer.error(peer).isPresent();
  }

  /** Words for the operator, if the answer that has ended so is a refusal. */
  Optional<String> refusal(Cue ending, PeerStation peer) {
    boolean isAtPrompt =
        ending == Cue.Simple.PROMPT
            || ending == Cue.Simple.LIKE_PROMPT
            || ending instanceof Cue.BackAtNode;
    String advice =
        answer.demand(peer.identity().dialect()).map(peer.login()::adviceFor).orElse("");
    return Optional.of(BbsCommand.describeRefusal(command.line(), answer.summary()) + advice)
        .filter(
            any ->
                hasError(ending, peer.identity())
                    || (command.startsTransfer() && !offerCame && isAtPrompt)
                    || (command.isCollecting() && !offerCame))
        .filter(any -> !(command.isCollecting() && answer.lines().contains(WaitingNotice.NONE)));
  }

  /** Whether a redial must repeat it, to get back to where the link broke. */
  boolean mayBeNeededAgain(boolean isRefused, boolean isCertain) {
    return download.filter(Outcome::isComplete).isEmpty()
        && (!isRefused || (command.isUpload() && !isCertain))
        && (!command.byDialect() || command.isUpload());
  }
}
