package org.hostbin.station;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.hostbin.base.Secrets;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.Cue;
import org.hostbin.bbs.FileCommands;
import org.hostbin.bbs.LoginAnswers;
import org.hostbin.bbs.Question;
import org.hostbin.data.Bytes;

/** Answers the pagers and questions with which a peer stops on its way to a prompt. */
final class QuestionAnswerer {
  /** What has become of a question. */
  enum Result {
    ANSWERED,
    /** The operator's next command is taken to be the answer. */
    LEFT_TO_COMMAND,
    UNANSWERABLE
  }

  private final TrackedLink link;
  private final PeerText text;
  private final Secrets secrets;
  private String problem = "";

  QuestionAnswerer(TrackedLink link, PeerText text, Secrets secrets) {
    this.link = link;
    this.text = text;
    this.secrets = secrets;
  }

  /** With nothing queued, a person is reading and turns the pages. */
  Set<Question.Kind> kindsToAnswer(PromptWait.Situation now) {
    Set<Question.Kind> kinds = EnumSet.noneOf(Question.Kind.class);
    if (now.sent().or(now::next).isPresent()) {
      kinds.add(Question.Kind.PAGER);
    }
    // A challenge is the whole answer to a command such as SYS. One in a longer text is quoted.
    if (!text.station().identity().hasPrompted()
        || now.answer().filter(one -> one.lines().size() <= 1).isPresent()) {
      kinds.add(Question.Kind.LOGIN);
    }
    if (now.sent().filter(BbsCommand::isUpload).isPresent()) {
      kinds.add(Question.Kind.UPLOAD);
    }
    return kinds;
  }

  Result answer(Cue.Asked asked, PromptWait.Situation now) {
    boolean operatorIsNext =
        now.next()
            .filter(next -> !next.byDialect() && next.kind() == BbsCommand.Kind.OTHER)
            .isPresent();
    Question question = asked.question();
    if (question.kind() == Question.Kind.PAGER) {
      return send(question.answer());
    } else if (question.kind() == Question.Kind.UPLOAD) {
      BbsCommand upload = now.sent().orElseThrow();
      return operatorIsNext && !upload.byDialect()
          ? Result.LEFT_TO_COMMAND
          : send(FileCommands.answerTo(question, upload));
    }
    LoginAnswers.Reply reply = text.station().login().replyTo(asked);
    if (reply instanceof LoginAnswers.Send answer) {
      if (question.endsTelnet()) {
        link.stopTelnetEscaping();
      }
      return send(answer);
    }
    LoginAnswers.Cannot cannot = (LoginAnswers.Cannot) reply;
    problem = cannot.problem();
    return cannot.operatorCan() && operatorIsNext ? Result.LEFT_TO_COMMAND : Result.UNANSWERABLE;
  }

  /** Logs in at a socket that has said nothing. Returns whether the settings allowed that. */
  boolean logInUnasked() {
    List<LoginAnswers.Send> lines = text.hasSpoken() ? List.of() : text.station().login().unasked();
    lines.forEach(this::send);
    return !lines.isEmpty();
  }

  /** Why the last question could not be answered. */
  String problem() {
    return problem;
  }

  private Result send(LoginAnswers.Send answer) {
    if (answer.isSecret()) {
      secrets.add(Bytes.ofUtf8(answer.line()));
    }
    return send(answer.line());
  }

  private Result send(String line) {
    link.sendLine(line);
    return Result.ANSWERED;
  }
}
