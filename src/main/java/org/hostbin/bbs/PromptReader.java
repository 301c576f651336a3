package org.hostbin.bbs;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/**
 * Reads what a BBS or node says, to tell what it is waiting for and what it has answered. Only the
 * last thing said can be a prompt or a question: one with text behind it was part of that text.
 */
public final class PromptReader {
  /** Colour codes, bells and the like, which are no part of the wording. */
  private static final Pattern DISPLAY_CONTROL =
      Pattern.compile("\\x1b\\[[0-9;]{0,20}[A-Za-z]|[\\x00-\\x08\\x0b-\\x1f\\x7f]");

  /** The C, CK or NAK with which an XMODEM receiver asks for the first block. */
  private static final Pattern XMODEM_REQUEST = Pattern.compile("(?:CK?){1,100}|(?s).*\\x15");

  private final LineBuffer buffer = new LineBuffer();
  private final Consumer<String> onLine;
  private PeerIdentity peer;
  private Optional<AnswerText> answer = Optional.empty();
  private String lastLine = "";
  private String lineBeforeLast = "";

  /** {@code onLine} sees each line first, and may call {@link #beginStation} for it. */
  public PromptReader(PeerIdentity peer, Consumer<String> onLine) {
    this.peer = peer;
    this.onLine = onLine;
  }

  /** A line as the patterns see it. */
  public static String plain(String line) {
    return DISPLAY_CONTROL.matcher(line).replaceAll("").strip();
  }

  public PeerIdentity peer() {
    return peer;
  }

  /** What follows comes from another station, because a node has connected us on or back. */
  public void beginStation(PeerIdentity next) {
    peer = next;
    answer = Optional.empty();
    lastLine = "";
    lineBeforeLast = "";
  }

  public void add(Bytes text) {
    for (Bytes bytes : buffer.add(text)) {
      String line = DISPLAY_CONTROL.matcher(Text.decode(bytes)).replaceAll("").stripTrailing();
      answer.ifPresent(lines -> lines.add(line));
      if (!line.isEmpty()) {
        lineBeforeLast = lastLine;
        lastLine = line.strip();
        peer.read(lastLine);
        onLine.accept(lastLine);
      }
    }
  }

  /** What follows is the answer to this command. */
  public AnswerText commandSent(BbsCommand command) {
    forgetPrompt();
    answer = Optional.of(new AnswerText(command));
    return answer.get();
  }

  /** A prompt that has been seen no longer counts, because we have sent something since. */
  public void forgetPrompt() {
    buffer.takeUnfinished();
    lastLine = "";
    lineBeforeLast = "";
  }

  private String unfinished() {
    return plain(Text.decode(buffer.unfinished()));
  }

  /** The last thing said, with or without its line end. It is empty after {@link #forgetPrompt}. */
  public String ending() {
    return endsInMidLine() ? unfinished() : lastLine;
  }

  public boolean endsInMidLine() {
    return !unfinished().isEmpty();
  }

  /**
   * What the text so far asks for.
   *
   * @param questions the kinds of question that the peer could be asking just now
   */
  public Cue cue(Set<Question.Kind> questions) {
    String ending = ending();
    if (endsInMidLine()) {
      peer.read(ending);
    }
    if (!xmodemRequest().isEmpty()) {
      return Cue.Simple.READY;
    } else if (ending.isEmpty()) {
      return Cue.Simple.NONE;
    }
    // A question may be followed by a bare ">" on a line of its own.
    String before = endsInMidLine() ? lastLine : lineBeforeLast;
    return question(ending, questions)
        .or(() -> ending.equals(">") ? question(before, questions) : Optional.empty())
        .or(() -> refusedLogin(ending))
        .orElseGet(() -> simpleCue(ending));
  }

  /** After the first prompt, the only question about our login is a challenge that we asked for. */
  private Optional<Cue> question(String ending, Set<Question.Kind> kinds) {
    return peer.questions()
        .filter(question -> kinds.contains(question.kind()))
        .<Cue>flatMap(
            question ->
                question
                    .patterns()
                    .match(ending)
                    .filter(
                        match ->
                            question.kind() != Question.Kind.LOGIN
                                || !peer.hasPrompted()
                                || Login.isChallenge(match))
                    .map(match -> new Cue.Asked(question, match))
                    .stream())
        .findFirst();
  }

  /** What stands before a pager at the end of the line; empty if the line has no pager. */
  public Optional<String> beforePager(String line) {
    return question(line, Set.of(Question.Kind.PAGER))
        .map(cue -> ((Cue.Asked) cue).match().group("text").orElse(""));
  }

  private Optional<Cue> refusedLogin(String ending) {
    return Optional.of(ending).filter(this::refusesLogin).map(Cue.LoginRefused::new);
  }

  /** Whether the line says that we are not let in. After the first prompt no line does. */
  public boolean refusesLogin(String line) {
    return !peer.hasPrompted() && peer.dialects().any(LineKind.LOGIN_ERROR).matches(line);
  }

  private Cue simpleCue(String ending) {
    if (peer.dialects().any(LineKind.READY).matches(ending)) {
      return Cue.Simple.READY;
    } else if (peer.isPrompt(ending)
        || peer.dialect().lines(LineKind.LISTING_END).matches(ending)) {
      return Cue.Simple.PROMPT;
    }
    return isLikePrompt(ending) ? Cue.Simple.LIKE_PROMPT : Cue.Simple.NONE;
  }

  private boolean isLikePrompt(String line) {
    return peer.dialects().general().lines(LineKind.PROMPT).matches(line);
  }

  /** A node's word that we are back with it, if nothing but the node's prompt has followed. */
  public Optional<Cue> backAtNode() {
    String before = endsInMidLine() ? lastLine : lineBeforeLast;
    boolean endsInNodesPrompt =
        !(peer.isRecognised() && peer.isPrompt(ending()))
            && peer.dialects().any(LineKind.PROMPT).matches(ending());
    return Stream.of(ending(), endsInNodesPrompt ? before : "")
        .filter(peer.dialects().any(LineKind.NODE_RETURNED)::matches)
        .findFirst()
        .map(Cue.BackAtNode::new);
  }

  /** We act on the cue. Its line is no part of the answer, and a line that is no cue is. */
  public void accept(Cue cue) {
    String ending = ending();
    if (cue == Cue.Simple.PROMPT && peer.isPrompt(ending)) {
      peer.promptedWith(ending);
    }
    boolean isText = cue == Cue.Simple.NONE || cue == Cue.Simple.READY;
    if (isText && endsInMidLine()) {
      answer.ifPresent(lines -> lines.add(ending));
    }
    answer.ifPresent(lines -> lines.dropEnding(isText || endsInMidLine() ? "" : ending));
    if (cue instanceof Cue.Asked asked) {
      asked
          .match()
          .group("text")
          .ifPresent(line -> answer.ifPresent(all -> all.addBeforePager(line)));
    }
  }

  /** The request with which an XMODEM receiver has ended its answer, or nothing. */
  public Bytes xmodemRequest() {
    String unfinished = buffer.unfinished().latin1();
    return XMODEM_REQUEST.matcher(unfinished).matches()
        ? Bytes.ofLatin1(
            unfinished.substring(unfinished.length() - (unfinished.endsWith("K") ? 2 : 1)))
        : Bytes.EMPTY;
  }
}
