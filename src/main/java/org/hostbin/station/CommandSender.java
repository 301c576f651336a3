package org.hostbin.station;

import java.util.Map;
import java.util.Optional;
import org.hostbin.bbs.AnswerText;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.BbsCommand.Kind;
import org.hostbin.bbs.CommandKind;
import org.hostbin.bbs.Cue;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.FileCommands;
import org.hostbin.bbs.PeerIdentity;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Gives the commands of one link, each when the peer is ready for it: those that lead through the
 * nodes, then those of the queue. It ends each with the peer's answer.
 */
final class CommandSender implements PeerText.Events {
  /** Why no command can be given on this link. */
  enum Obstacle {
    /** A node could not connect us on. Another call may get through. */
    NODE,
    /** The station does not let us in or cannot be used, and another call would change nothing. */
    LOGIN
  }

  /** What the session hears from the sender. */
  interface Events {
    /** The last node has connected us to the peer. */
    void reachedPeer();

    void disconnectNow();

    void blocked(Obstacle obstacle, String problem);

    void proceed();
  }

  final PeerText text;
  final LineSender lines;
  final TransferCommands forTransfers;

  private final TrackedLink link;
  private final TransferQueue queue;
  private final PathToPeer path;
  private final Events session;
  private final PromptWait wait;
  private final QuestionAnswerer questions;
  private int nodesPassed;
  private @Nullable PendingCommand sent;
  private boolean watching;

  /** The station has got past its questions, or a person has been left to answer them. */
  private Optional<PeerStation> loggedInAt = Optional.empty();

  /** A command that the peer has demanded, while we are leaving its file area to give it. */
  private Optional<String> demanded = Optional.empty();

  private Optional<Obstacle> obstacle = Optional.empty();

  CommandSender(
      TrackedLink link,
      TransferQueue queue,
      PathToPeer path,
      StationContext station,
      Events session) {
    this.link = link;
    this.queue = queue;
    this.path = path;
    this.session = session;
    text = new PeerText(link, path, queue, this);
    lines = new LineSender(link, queue, station.settings(), text);
    forTransfers = new TransferCommands(queue, station.settings().protocols(), text, lines.typed);
    wait = new PromptWait(link, text, station.scheduler(), session::proceed);
    questions = new QuestionAnswerer(link, text, station.settings().secrets());
  }

  /** Prompts are looked for only between transfers. */
  void setWatching(boolean watch) {
    if (watch && !watching) {
      wait.heard();
      wait.restart();
    } else if (!watch) {
      text.reader.forgetPrompt();
      wait.cancel();
    }
    watching = watch;
  }

  /** Text has come, or a frame that is passed over. */
  void heard(Bytes bytes) {
    wait.heard();
    text.add(bytes);
  }

  void acknowledged() {
    wait.acknowledged();
  }

  /** Sends the lines that may go, while the link has room or else {@code all}. True if any went. */
  boolean sendLines(boolean all) {
    boolean went = lines.send(all);
    if (went) {
      text.reader.forgetPrompt();
      wait.restart();
    }
    return went;
  }

  boolean hasNodesAhead() {
    return nodesPassed < path.nodes().size();
  }

  /** Whether the station may still ask questions, and would take a file's header for an answer. */
  boolean isLoggingIn() {
    PeerStation station = text.station();
    return station.login().areExpected()
        && !station.identity().hasPrompted()
        && !loggedInAt.equals(Optional.of(station));
  }

  /** The command that is to go next, apart from the one that has been sent. */
  private Optional<QueuedRequest.Command> nextRequest() {
    if (!hasNodesAhead()) {
      return queue.nextCommandAfter(Optional.ofNullable(sent).map(one -> one.request));
    }
    String target =
        nodesPassed + 1 < path.nodes().size()
            ? path.nodes().get(nodesPassed + 1).name()
            : link.peer();
    return Optional.of(new QueuedRequest.Command(BbsCommand.byDialect(Kind.CONNECT, target)));
  }

  private PromptWait.Situation situation() {
    Optional<PendingCommand> last = Optional.ofNullable(sent);
    return new PromptWait.Situation(
        last.map(one -> one.command),
        last.map(one -> one.answer),
        nextRequest().map(request -> request.command),
        last.filter(one -> one.offerCame).isPresent());
  }

  /** If the peer is ready, ends the last command and sends the next. True if one was sent. */
  boolean sendCommandIfReady() {
    PromptWait.Situation now = situation();
    if (now.sent().or(now::next).isEmpty() && !isLoggingIn()) {
      return false;
    }
    Optional<String> owedLine = forTransfers.takeOwedLine();
    if (owedLine.isPresent()) {
      link.sendLine(owedLine.get());
      text.reader.forgetPrompt();
      wait.restart();
    }
    Cue cue =
        text.reader
            .backAtNode()
            .filter(any -> text.hasPassedNode())
            .orElseGet(() -> text.reader.cue(questions.kindsToAnswer(now)));
    if (sent != null && wait.takeIfGreeting(cue, now)) {
      text.reader.accept(cue);
      sent.answer = text.reader.commandSent(sent.command);
      return sendCommandIfReady();
    }
    boolean isEndless = now.answer().filter(AnswerText::isEndlessListing).isPresent();
    if (isEndless) {
      session.blocked(
          Obstacle.LOGIN, "its listing has over " + AnswerText.MAX_LISTING_LINES + " lines");
      return false;
    } else if (!wait.isOver(cue, now) || !isReadyForCommand(cue, now)) {
      return false;
    }
    loggedInAt = Optional.of(text.station());
    if (meetDemand()) {
      return true;
    } else if (sent != null && sent.command.connectsOnward() && hasNodesAhead()) {
      // Without a verdict the path is no shorter, and the command would be given for ever.
      nodeFailed(sent.answer.summary());
      return false;
    } else if (sent != null) {
      answered(sent, cue, wait.awaitsKnownEnding(cue, now));
    }
    return sendNext();
  }

  /**
   * The command that was turned down stays in the queue, and is given again after the demanded one.
   */
  private boolean meetDemand() {
    PeerStation station = text.station();
    Optional<String> wayOut = station.files().wayOut(text.reader.ending());
    // Only for our own commands is it known how to get back into the file area.
    if (demanded.isEmpty() && sent != null && (wayOut.isEmpty() || sent.command.byDialect())) {
      demanded =
          sent.answer.demand(station.identity().dialect()).flatMap(station.login()::commandFor);
      if (demanded.isPresent() && wayOut.isPresent()) {
        return sendOwn(wayOut.get());
      }
    }
    Optional<String> line = demanded;
    demanded = Optional.empty();
    line.ifPresent(any -> station.files().startOver());
    return line.isPresent() && sendOwn(line.get());
  }

  /** Deals with all that a peer can stop at, other than the end of an answer. */
  private boolean isReadyForCommand(Cue cue, PromptWait.Situation now) {
    if (wait.awaitsNode(cue, now)) {
      nodeFailed(now.answer().map(AnswerText::summary).orElse(""));
      return false;
    }
    text.reader.accept(cue);
    if (sent == null && !text.hasPassedNode() && questions.logInUnasked()) {
      awaitNextWords(now);
      return false;
    } else if (cue instanceof Cue.Asked asked) {
      return answer(asked, now);
    } else if (cue instanceof Cue.LoginRefused refusal) {
      cannotLogIn(text.describeRefusedLogin(refusal.words()));
      return false;
    } else if (cue instanceof Cue.BackAtNode back && !path.nodes().isEmpty()) {
      linkEnded(true);
      link.setFailure(LinkEvent.Cause.FAILED, "the node says '" + back.words() + "'");
      session.disconnectNow();
      return false;
    } else if (cue instanceof Cue.BackAtNode) {
      text.returnToNode();
    }
    return true;
  }

  private boolean answer(Cue.Asked asked, PromptWait.Situation now) {
    QuestionAnswerer.Result result = questions.answer(asked, now);
    if (result == QuestionAnswerer.Result.ANSWERED) {
      awaitNextWords(now);
    } else if (result == QuestionAnswerer.Result.UNANSWERABLE) {
      cannotLogIn(questions.problem());
    }
    return result == QuestionAnswerer.Result.LEFT_TO_COMMAND;
  }

  private void awaitNextWords(PromptWait.Situation now) {
    text.reader.forgetPrompt();
    wait.answeredQuestion();
    wait.setTimer(now);
  }

  private void cannotLogIn(String problem) {
    sent = null;
    loggedInAt = Optional.of(text.station());
    session.blocked(Obstacle.LOGIN, problem);
  }

  /** A command that the peer's dialect cannot word, or that needs no words, ends here. */
  private boolean sendNext() {
    for (Optional<QueuedRequest.Command> next = nextRequest();
        next.isPresent();
        next = nextRequest()) {
      QueuedRequest.Command request = next.get();
      BbsCommand command = request.command;
      FileCommands files = text.station().files();
      if (!command.byDialect()) {
        files.forgetPlace();
        return send(request, command);
      } else if (command.connectsOnward()) {
        return send(request, command.worded(connectLine(command.argument())));
      }
      Optional<String> obstacle = text.obstacleTo(command);
      Optional<String> wayIn =
          obstacle.isPresent() ? Optional.empty() : files.nextOnTheWayIn(text.reader.ending());
      if (wayIn.isPresent()) {
        return sendOwn(wayIn.get());
      } else if (obstacle.isEmpty() && !files.wordsFor(command).orElseThrow().isEmpty()) {
        return send(request, command.worded(files.wordsFor(command).orElseThrow()));
      }
      forTransfers.answered(command, obstacle, true);
      if (obstacle.isEmpty()) {
        queue.redial.add(command);
      }
      queue.answered(request, CommandResult.withoutAnswer(obstacle));
    }
    return false;
  }

  /** Sends a command that the dialect calls for, and that is not in the queue. */
  private boolean sendOwn(String line) {
    BbsCommand command = BbsCommand.byDialect(Kind.OTHER, "").worded(line);
    return send(new QueuedRequest.Command(command), command);
  }

  private String connectLine(String target) {
    PeerIdentity node = text.station().identity();
    Map<String, String> values =
        Map.of("call", target, "port", path.nodes().get(nodesPassed).port());
    return node.dialect()
        .command(CommandKind.CONNECT, values)
        .or(() -> node.dialects().general().command(CommandKind.CONNECT, values))
        .orElseThrow();
  }

  private boolean send(QueuedRequest.Command request, BbsCommand command) {
    Dialect dialect = text.station().identity().dialect();
    String endMark =
        dialect
            .command(CommandKind.LISTING_END, Map.of())
            .filter(any -> command.kind() == Kind.LIST)
            .map(line -> "\r" + line)
            .orElse("");
    link.sendLine(command.line() + endMark);
    sent = new PendingCommand(request, command, text.reader.commandSent(command));
    text.stopAwaitingVerdict();
    text.commandSent(command);
    wait.restart();
    wait.setTimer(situation());
    return true;
  }

  /** {@code isBrokenOff}: the peer has fallen silent before the end that its dialect promises. */
  private void answered(PendingCommand last, Cue cue, boolean isBrokenOff) {
    BbsCommand command = last.command;
    PeerIdentity peer = text.station().identity();
    boolean isCertain =
        last.hasError(cue, peer) || (peer.isRecognised() && cue == Cue.Simple.PROMPT);
    Optional<String> problem =
        isBrokenOff
            ? Optional.of(text.station().name() + " fell silent after '" + command.line() + "'")
            : last.refusal(cue, text.station());
    forTransfers.answered(command, problem, isCertain || isBrokenOff);
    if (last.mayBeNeededAgain(problem.isPresent(), isCertain)) {
      queue.redial.add(last.request.command);
    }
    sent = null;

    queue.answered(last.request, CommandResult.of(last.answer, peer, problem));
    if (problem.isPresent() && !command.startsTransfer() && command.kind() != Kind.LIST) {
      // What follows was meant for the place to which this command should have led.
      queue.failWaiting(Outcome.REFUSED, problem.get());
    }
  }

  @Override
  public void nodeConnected() {
    wait.restart();
    PendingCommand connect = sent;
    if (connect == null || !connect.command.connectsOnward()) {
      queue.redial.noteTypedConnect();
    } else if (!hasNodesAhead()) {
      answered(connect, Cue.Simple.NONE, false);
    } else {
      sent = null;
      if (++nodesPassed == path.nodes().size()) {
        session.reachedPeer();
      }
    }
  }

  @Override
  public void nodeFailed(String words) {
    if (sent != null && sent.command.connectsOnward()) {
      String line = sent.command.line();
      sent = null;
      session.blocked(
          Obstacle.NODE,
          words.isEmpty()
              ? text.station().name() + " did not answer '" + line + "'"
              : BbsCommand.describeRefusal(line, words));
    }
  }

  void finished(TransferResult result, boolean sending) {
    if (sending) {
      forTransfers.uploadEnded(result.outcome());
      // A verdict proves that the file has arrived, but not a line that was typed behind it.
      if (result.outcome() == Outcome.VERIFIED && !lines.endedWithChat()) {
        link.confirmAllSent();
      }
      return;
    }
    text.downloadEnded();
    if (sent != null) {
      sent.offerCame = true;
      sent.download = Optional.of(result.outcome());
      sent.request.lastFile = Optional.of(result);
      // With its one file done, it need not wait for the prompt.
      if (sent.isGetting() && !sent.bringsSeveralFiles() && result.outcome() != Outcome.BROKEN) {
        answered(sent, Cue.Simple.NONE, false);
      }
    }
  }

  /**
   * A command whose file is done needs no prompt, and a BYE command is answered by the disconnect.
   */
  void linkEnded(boolean byPeer) {
    Optional<String> failedLogin = text.failedLogin().filter(any -> byPeer);
    failedLogin.ifPresent(problem -> giveUpLink(Obstacle.LOGIN, problem));
    // A link may end between the files of a wildcard. Only a prompt shows that all have come.
    boolean mayHaveMore =
        sent != null
            && sent.bringsSeveralFiles()
            && (!byPeer || (sent.isGetting() && text.station().identity().hasPrompted()));
    if (sent != null
        && sent.download
            .map(outcome -> outcome != Outcome.BROKEN && !mayHaveMore)
            .orElse(
                byPeer
                    && failedLogin.isEmpty()
                    && !sent.offerCame
                    && !sent.command.byDialect()
                    && queue.isLast(sent.request))) {
      answered(sent, Cue.Simple.NONE, false);
    }
  }

  /** Notes that the link is ending because of what the peer has said. */
  void giveUpLink(Obstacle kind, String problem) {
    obstacle = Optional.of(kind);
    link.setFailure(LinkEvent.Cause.REFUSED, problem);
  }

  Optional<Obstacle> obstacle() {
    return obstacle;
  }

  /** The program has cancelled all that it had asked for. */
  void abandonCommand() {
    sent = hasNodesAhead() ? sent : null;
  }

  /**
   * Present if the file on offer is one that the program is getting: the name that it asked for.
   */
  Optional<String> nameBeingFetched() {
    return Optional.ofNullable(sent)
        .filter(PendingCommand::isGetting)
        .map(one -> one.command.hasWildcard() ? "" : one.command.argument());
  }

  void listedFileCame(String path) {
    if (sent != null && path.contains("/")) {
      sent.request.isFolder = true;
    }
  }

  /** The peer offers a file. Returns whether a command of ours has asked for it. */
  boolean offerCame(String name) {
    if (sent != null) {
      sent.offerCame = true;
    }
    Optional<BbsCommand> request = lines.typed.takeRequestFor(name);
    if (request.isPresent()) {
      queue.redial.transferFollows(request);
    }
    return request.isPresent()
        || (sent != null
            && sent.command.isDownload()
            && (name.isEmpty() || sent.command.asksFor(name)));
  }
}
