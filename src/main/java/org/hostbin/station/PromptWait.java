package org.hostbin.station;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Optional;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.bbs.AnswerText;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.Cue;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.Dialects;
import org.hostbin.bbs.LineKind;
import org.hostbin.bbs.PeerIdentity;

/**
 * Decides when the peer has finished speaking. A line that its dialect knows needs only a moment of
 * quiet behind it, and a long silence is the fallback.
 */
final class PromptWait {
  /** What we are waiting for. */
  record Situation(
      Optional<BbsCommand> sent,
      Optional<AnswerText> answer,
      Optional<BbsCommand> next,
      boolean fileCame) {}

  /** How long the peer must have been quiet. */
  private enum Quiet {
    /** After a line that only means one thing. */
    MOMENT(100, 50),
    /** After a line that may only happen to end as a prompt does. */
    SHORT(1000, 200),
    /** Longer than a full frame takes at 1200 baud, so that the rest of a text would have come. */
    ONE_FRAME(2500, 200),
    /** Long enough for the next window of frames, even if one of them must be repeated. */
    NEXT_WINDOW(10_000, 200),
    /** When nothing that the peer has said is of any help. */
    FALLBACK(20_000, 4000);

    private final int radioMillis;
    private final int cableMillis;

    Quiet(int radioMillis, int cableMillis) {
      this.radioMillis = radioMillis;
      this.cableMillis = cableMillis;
    }
  }

  /** A node's retries can take longer than one silence limit, above all on a path of several. */
  private static final int NODE_SILENCE_LIMITS = 3;

  private final TrackedLink link;
  private final PeerText text;
  private final Scheduler scheduler;
  private final Runnable proceed;
  private final Alarm alarm;
  private Duration startedAt = Duration.ZERO;
  private Duration heardAt = Duration.ZERO;

  /** When the peer had all that we have sent; empty until it has. */
  private Optional<Duration> acknowledgedAt = Optional.of(Duration.ZERO);

  /**
   * We have spoken before the station did, so its greeting may yet come and look like an answer.
   */
  private boolean spokeFirst;

  PromptWait(TrackedLink link, PeerText text, Scheduler scheduler, Runnable proceed) {
    this.link = link;
    this.text = text;
    this.scheduler = scheduler;
    this.proceed = proceed;
    alarm = new Alarm(scheduler);
  }

  /** We have sent a line, or a transfer has ended, and now it is the peer's turn. */
  void restart() {
    Duration now = scheduler.now();
    spokeFirst = !text.hasSpoken() && now.minus(heardAt).compareTo(timeOf(Quiet.FALLBACK)) < 0;
    startedAt = now;
    answeredQuestion();
  }

  /** Like {@link #restart}, but a peer that asks for ever is waited for no longer than others. */
  void answeredQuestion() {
    heard();
    acknowledgedAt = Optional.of(scheduler.now()).filter(any -> link.unacknowledgedBytes() == 0);
  }

  /** Any frame, even one that is passed over, shows that the peer has not finished. */
  void heard() {
    heardAt = scheduler.now();
  }

  void acknowledged() {
    if (acknowledgedAt.isEmpty() && link.unacknowledgedBytes() == 0) {
      acknowledgedAt = Optional.of(scheduler.now());
    }
  }

  void cancel() {
    alarm.cancel();
  }

  /** Whether this is the first prompt of a station whose greeting has crossed our command. */
  boolean takeIfGreeting(Cue cue, Situation now) {
    boolean isGreeting =
        spokeFirst
            && cue == Cue.Simple.PROMPT
            && now.sent().isPresent()
            && !now.fileCame()
            && !hasError(now);
    spokeFirst &= !isGreeting;
    return isGreeting;
  }

  /** Whether the cue has stood for long enough. If not, the session is woken when it will have. */
  boolean isOver(Cue cue, Situation now) {
    Duration due = dueTime(cue, now);
    Duration left = due.minus(scheduler.now());
    if (left.isNegative() || left.isZero()) {
      return true;
    }
    alarm.set(left, proceed);
    return false;
  }

  /** For just after we have sent a line, when nothing has been heard yet. */
  void setTimer(Situation now) {
    alarm.set(
        Comparators.max(Duration.ZERO, dueTime(Cue.Simple.NONE, now).minus(scheduler.now())),
        proceed);
  }

  private Duration dueTime(Cue cue, Situation now) {
    if (awaitsNode(cue, now)) {
      return startedAt.plus(link.silenceLimit().multipliedBy(NODE_SILENCE_LIMITS));
    }
    // A listing takes as long as it takes. Any other peer that never stops is cut short.
    boolean isListing = now.sent().filter(one -> one.kind() == BbsCommand.Kind.LIST).isPresent();
    Duration deadline = (isListing ? heardAt : startedAt).plus(link.silenceLimit());
    if (awaitsKnownEnding(cue, now)) {
      return deadline;
    }
    Duration quiet = timeOf(quietFor(cue, now));
    Duration due = heardAt.plus(quiet);
    if (acknowledgedAt.isEmpty()) {
      // The peer has not even had our line yet, unless the TNC's counters are stuck.
      due = cue == Cue.Simple.NONE ? deadline : heardAt.plus(timeOf(Quiet.FALLBACK));
    } else if (acknowledgedAt.get().compareTo(heardAt) > 0) {
      due = acknowledgedAt.get().plus(Comparators.max(quiet, timeOf(Quiet.SHORT)));
    }
    return Comparators.min(due, deadline);
  }

  /** Whether only the node's verdict will do. A node that hostbin does not know may give none. */
  boolean awaitsNode(Cue cue, Situation now) {
    Optional<BbsCommand> connect = now.sent().filter(BbsCommand::connectsOnward);
    if (connect.isEmpty() || text.nodeCall().isEmpty() || cue instanceof Cue.Asked) {
      return false;
    }
    PeerIdentity node = text.station().identity();
    boolean hasAnswered =
        (text.reader.endsInMidLine()
                || now.answer().filter(one -> !one.lines().isEmpty()).isPresent())
            && !(spokeFirst && acknowledgedAt.filter(at -> at.compareTo(heardAt) <= 0).isEmpty());
    return !node.is(Dialect.Kind.BBS)
        && (connect.get().byDialect()
            || node.is(Dialect.Kind.NODE)
            || text.nodeCall().get().isTrying()
            || !hasAnswered);
  }

  /**
   * Whether the dialect promises an end to this answer that has not come. A pause is then only a
   * poor link, and ending there would cut a listing short.
   */
  boolean awaitsKnownEnding(Cue cue, Situation now) {
    PeerIdentity peer = text.station().identity();
    Optional<BbsCommand> sent = now.sent().filter(BbsCommand::byDialect);
    boolean endsInMark =
        sent.filter(one -> one.kind() == BbsCommand.Kind.LIST).isPresent()
            && !peer.dialect().lines(LineKind.LISTING_END).isEmpty();
    return cue == Cue.Simple.NONE
        && sent.isPresent()
        && peer.isRecognised()
        && (peer.hasPrompted() || endsInMark)
        && !hasError(now)
        && !startsUnannounced(sent.get());
  }

  /** Whether it is an upload to a program that says nothing when it is ready for the file. */
  private boolean startsUnannounced(BbsCommand command) {
    return command.isUpload()
        && text.station().identity().dialect().lines(LineKind.READY).isEmpty();
  }

  private boolean hasError(Situation now) {
    return now.answer().flatMap(one -> one.error(text.station().identity())).isPresent();
  }

  private Quiet quietFor(Cue cue, Situation now) {
    if (cue == Cue.Simple.NONE) {
      return quietWithoutCue(now);
    } else if (cue == Cue.Simple.LIKE_PROMPT && !text.reader.endsInMidLine()) {
      return Quiet.FALLBACK;
    } else if (mayBeSparePrompt(cue, now)) {
      // An empty folder may be listed so, but no program refuses a file without a word.
      return now.sent().orElseThrow().startsTransfer() ? Quiet.FALLBACK : Quiet.ONE_FRAME;
    } else if (text.lastFrameWasFull()) {
      // Only the operator's command can fetch a mail, which may quote a prompt where a frame ends.
      boolean isSafe =
          cue != Cue.Simple.LIKE_PROMPT
              && text.station().identity().isRecognised()
              && now.sent().map(one -> one.byDialect() || one.startsTransfer()).orElse(true);
      return isSafe ? Quiet.ONE_FRAME : Quiet.NEXT_WINDOW;
    } else if (cue == Cue.Simple.LIKE_PROMPT || cue instanceof Cue.BackAtNode) {
      return Quiet.ONE_FRAME;
    } else if (!text.station().identity().isRecognised()) {
      return cue == Cue.Simple.PROMPT || cue == Cue.Simple.READY ? Quiet.SHORT : Quiet.MOMENT;
    }
    // The operator's command may have fetched a mail, which may quote this very prompt.
    boolean mayBeMail =
        now.sent().filter(one -> !one.byDialect() && !one.startsTransfer()).isPresent()
            && now.answer().filter(AnswerText::isLong).isPresent();
    return mayBeMail ? Quiet.ONE_FRAME : Quiet.MOMENT;
  }

  /**
   * Whether a command of ours that must be answered with something has got only a prompt. That may
   * belong to an earlier line, such as one that a node has put in, and the answer is yet to come.
   */
  private boolean mayBeSparePrompt(Cue cue, Situation now) {
    return cue == Cue.Simple.PROMPT
        && !now.fileCame()
        && now.sent()
            .filter(BbsCommand::byDialect)
            .filter(one -> one.startsTransfer() || one.kind() == BbsCommand.Kind.LIST)
            .isPresent()
        && now.answer().filter(one -> one.hasOnly(text.station().identity()::isPrompt)).isPresent();
  }

  private Quiet quietWithoutCue(Situation now) {
    PeerIdentity peer = text.station().identity();
    if (text.isReadyUnprompted()) {
      return Quiet.MOMENT;
    }
    boolean neverPrompts =
        peer.is(Dialect.Kind.NODE)
            || (peer.isRecognised() && peer.dialect().lines(LineKind.PROMPT).isEmpty());
    if (now.sent().isEmpty()) {
      // Nodes and terminal programs ask nothing first, so their commands need not wait for a
      // prompt.
      boolean mayGoFirst =
          !peer.isBbs()
              && !text.station().login().areExpected()
              && now.next().filter(this::isForNodeOrTerminal).isPresent();
      return neverPrompts || mayGoFirst ? Quiet.SHORT : Quiet.FALLBACK;
    }
    BbsCommand sent = now.sent().get();
    boolean hasText = now.answer().filter(one -> !one.lines().isEmpty()).isPresent();
    boolean isAnswered =
        hasError(now)
            || (peer.isRecognised() && sent.byDialect() && startsUnannounced(sent))
            || (neverPrompts && (sent.startsTransfer() ? now.fileCame() : hasText));
    if (isAnswered && text.lastFrameWasFull()) {
      return Quiet.NEXT_WINDOW;
    }
    return isAnswered ? Quiet.ONE_FRAME : Quiet.FALLBACK;
  }

  private boolean isForNodeOrTerminal(BbsCommand command) {
    Dialects dialects = text.station().identity().dialects();
    return link.isPacketRadio()
        && (command.connectsOnward()
            || dialects.any(LineKind.REMOTE_COMMAND).matches(command.line()));
  }

  private Duration timeOf(Quiet quiet) {
    return Duration.ofMillis(link.isPacketRadio() ? quiet.radioMillis : quiet.cableMillis);
  }
}
